using ExcelDataReader.Exceptions;

namespace ForecastDashboard.Files.Reading.Cells;

internal sealed record SheetInfo(string Name, bool IsHidden);

/// <summary>The sheets of an xlsx or xls file.</summary>
internal abstract class Workbook(ReadLimits limits) : IDisposable
{
    private const int RowsBetweenReports = 1024;

    /// <summary>How many times the limit on cells a sheet's rows times its columns may be, blanks included.</summary>
    private const int MaxSpanRatio = 4;

    public abstract IReadOnlyList<SheetInfo> Sheets { get; }

    protected ReadLimits Limits { get; } = limits;

    /// <summary>The workbook in a stream, or null where its first bytes are not those of one.</summary>
    public static Workbook? From(Stream stream, ReadLimits limits)
    {
        var signature = new byte[4];
        stream.Position = 0;
        stream.ReadAtLeast(signature, signature.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return signature switch
        {
            [0x50, 0x4B, 3, 4] => Guarded<Workbook>(() => new XlsxWorkbook(stream, limits)),
            [0xD0, 0xCF, 0x11, 0xE0] => Guarded<Workbook>(() => new XlsWorkbook(stream, limits)),
            _ => null,
        };
    }

    /// <param name="sheet">Its place among the sheets.</param>
    /// <param name="progress">Told the share of the sheet that is loaded.</param>
    /// <param name="cancellation">Stops the loading.</param>
    /// <param name="maxRows">How many rows to load, for a glance at the top of the sheet.</param>
    public Grid Load(int sheet, IProgress<double>? progress, CancellationToken cancellation, int maxRows = int.MaxValue)
    {
        var grid = new Grid(Sheets[sheet].Name, Limits);
        bool WantsMore(double share)
        {
            if (grid.Rows % RowsBetweenReports == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(share);
            }

            return grid.Rows < maxRows;
        }

        Guarded(() => Fill(grid, sheet, WantsMore));
        if ((long)grid.Rows * grid.Columns > MaxSpanRatio * Limits.Cells)
            throw ReadLimits.Beyond(
                $"The sheet \"{grid.Name}\" spans far more than the limit of {Limits.Cells:N0} cells.",
                nameof(Limits.Cells),
                "Delete its empty rows and columns"
            );
        return grid;
    }

    public abstract void Dispose();

    /// <summary>Adds the rows of a sheet to a grid, and after each asks whether more are wanted.</summary>
    protected abstract Grid Fill(Grid grid, int sheet, Func<double, bool> wantsMore);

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
                "The file is damaged, or is not an Excel workbook. "
                    + "Open it in your spreadsheet program and save it as xlsx or CSV."
            );
        }
    }
}
