using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>Loads the sheets of an xlsx or xls file.</summary>
internal sealed class Workbook
{
    private const int SpacesInAnIndent = 2;
    private readonly Stream _stream;
    private readonly ReadLimits _limits;
    private readonly bool _isZip;

    private Workbook(Stream stream, ReadLimits limits, bool isZip)
    {
        (_stream, _limits, _isZip) = (stream, limits, isZip);
        Sheets = Guarded(() =>
        {
            if (isZip)
                RequireBounded();
            using var reader = Open();
            var sheets = new List<(string Name, bool IsHidden)>();
            do sheets.Add((reader.Name ?? "", reader.VisibleState is "hidden" or "veryhidden"));
            while (reader.NextResult());
            return reader.ResultsCount > 0 ? sheets : throw new InvalidDataException();
        });
    }

    public IReadOnlyList<(string Name, bool IsHidden)> Sheets { get; }

    /// <summary>The workbook in a stream, or null where its first bytes are not those of one.</summary>
    public static Workbook? From(Stream stream, ReadLimits limits)
    {
        Span<byte> head = stackalloc byte[4];
        stream.Position = 0;
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head is [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0]
            ? new Workbook(stream, limits, head[0] == 0x50)
            : null;
    }

    public Grid Load(int sheet, IProgress<double>? progress, CancellationToken cancellation) =>
        Guarded(() =>
        {
            var grid = new Grid(Sheets[sheet].Name, _limits)
            {
                Markup = _isZip ? SheetMarkup.Load(_stream, Sheets[sheet].Name, cancellation) : new(),
            };
            using (var reader = Open())
            {
                for (var i = 0; i < sheet; i++)
                    reader.NextResult();
                for (var visited = 0L; reader.Read(); visited += reader.FieldCount)
                {
                    for (var column = 0; column < reader.FieldCount; column++)
                        AddCell(grid, reader, column);
                    grid.EndRow();
                    if (visited > 4 * _limits.Cells)
                        throw ReadLimits.Beyond(
                            $"The sheet \"{grid.Name}\" spans far more than the limit of {_limits.Cells:N0} cells.",
                            nameof(_limits.Cells),
                            "Delete its empty rows and columns"
                        );
                    if (grid.Rows % 1024 != 0)
                        continue;
                    cancellation.ThrowIfCancellationRequested();
                    progress?.Report((double)grid.Rows / Math.Max(grid.Rows, reader.RowCount));
                }

                foreach (
                    var merged in (reader.MergeCells ?? []).Where(merged =>
                        merged.FromRow < grid.Rows && grid.Kind(merged.FromRow, merged.FromColumn) == CellKind.Text
                    )
                )
                    grid.RepeatDown(merged.FromRow, merged.ToRow, merged.FromColumn);
            }

            return grid;
        });

    private static void AddCell(Grid grid, IExcelDataReader reader, int column)
    {
        var invariant = CultureInfo.InvariantCulture;
        switch (reader.GetValue(column))
        {
            case null:
                grid.Add(grid.Markup.Errors.GetValueOrDefault((grid.Rows, column)));
                break;
            case string text:
                grid.Add(
                    new string(
                        ' ',
                        Math.Clamp(grid.Markup.Indents.GetValueOrDefault((grid.Rows, column)), 0, 250)
                            * SpacesInAnIndent
                    ) + text
                );
                break;
            case DateTime date:
                grid.Add(date.AddSeconds(0.5).ToString("yyyy-MM-dd", invariant));
                break;
            case bool flag:
                grid.Add(flag ? "TRUE" : "FALSE");
                break;
            case TimeSpan time:
                grid.Add(time.ToString("c", invariant));
                break;
            case var number:
                grid.Add(
                    Convert.ToString(number, invariant),
                    reader.GetNumberFormatString(column)?.Contains('%') == true ? CellKind.Percent : CellKind.Number
                );
                break;
        }
    }

    /// <summary>The libraries under this class report damage with exceptions of many kinds.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException)
        {
            throw new ReadException("The workbook is protected by a password. Save a copy without one.");
        }
        catch (Exception failure)
            when (failure is not (InputException or OperationCanceledException or OutOfMemoryException))
        {
            throw new ReadException(
                "The file is damaged, or is not an Excel workbook. Open it in your spreadsheet program and save it as xlsx or CSV."
            );
        }
    }

    private IExcelDataReader Open()
    {
        _stream.Position = 0;
        return ExcelReaderFactory.CreateReader(_stream, new ExcelReaderConfiguration { LeaveOpen = true });
    }

    /// <summary>An entry is never unpacked past the length it declares, so the declared lengths bound the work.</summary>
    private void RequireBounded()
    {
        const int MostCompression = 200;
        const long Harmless = 32L << 20;
        using var zip = new ZipArchive(_stream, ZipArchiveMode.Read, leaveOpen: true);
        var size = zip.Entries.Sum(entry => (double)entry.Length);
        if (size > _limits.UnpackedBytes)
            throw ReadLimits.Beyond(
                $"The workbook unpacks to {size / 1048576:N0} MB, beyond the limit of {_limits.UnpackedBytes >> 20:N0} MB.",
                nameof(_limits.UnpackedBytes),
                "Save the sheet you need as CSV"
            );
        if (size > Harmless && size > MostCompression * _stream.Length)
            throw new ReadException(
                $"The workbook unpacks to {Words.Number(Math.Round(size / _stream.Length))} times its size, beyond the limit of {MostCompression} times. Save the sheet you need as CSV."
            );
    }
}
