using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>Loads separated text, finding its encoding and its separator.</summary>
internal static class TextFile
{
    private const string Separators = "\t;,|";
    private const int SampleSize = 1 << 18;
    private const int LongestField = 1 << 20;

    public static Grid Load(
        Stream stream,
        string? encodingName,
        ReadLimits limits,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var (encoding, guessed) = encodingName is null
            ? TextEncoding.Detect(stream)
            : (TextEncoding.Named(encodingName), false);
        var sample = Sample(stream, encoding);
        RequireText(sample);
        var declared = sample.TrimStart('"')
            is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var mark and not ('\r' or '\n' or '"' or ' '), ..]
            ? mark
            : (char?)null;
        var grid = new Grid(null, limits) { Separator = declared ?? DetectSeparator(sample) };

        using var reader = Open(stream, encoding);
        using var parser = new CsvParser(reader, Configure(grid.Separator.Value));
        try
        {
            while (parser.Read())
            {
                for (var i = 0; i < parser.Count; i++)
                    grid.Add(Field(parser, i, grid));
                grid.EndRow();
                if (grid.Rows % 16384 != 0)
                    continue;
                cancellation.ThrowIfCancellationRequested();
                progress?.Report((double)stream.Position / stream.Length);
            }
        }
        catch (CsvHelperException)
        {
            throw OpenQuote(grid.At(grid.Rows, 0));
        }

        if (guessed)
            NoteEncoding(grid, encoding);
        return grid;
    }

    /// <summary>Reads a small text file whole, such as a list of formulas.</summary>
    public static string ReadAll(Stream stream)
    {
        using var reader = Open(stream, TextEncoding.Detect(stream).Encoding);
        return reader.ReadToEnd();
    }

    private static ReadOnlySpan<char> Field(CsvParser parser, int index, Grid grid)
    {
        var field = parser[index].AsSpan().TrimStart('\uFEFF').TrimEnd("\u001A\0");
        if (field.ContainsAny('\n', '\r') && SwallowsRows(field, parser, grid))
            throw OpenQuote(grid.At(grid.Rows, index));
        if (field is ['=', '"', .. var kept, '"'])
            return kept;
        return field.TrimStart(' ') is ['"', .. var inner, '"'] && field[0] == ' ' ? inner : field;
    }

    /// <summary>A quotation mark that is never closed takes the rows after it into one field.</summary>
    private static bool SwallowsRows(ReadOnlySpan<char> field, CsvParser parser, Grid grid) =>
        parser.RawRecord.AsSpan().Count('"') % 2 == 1
        || (
            grid.Rows > 0
            && grid.Width(grid.Rows - 1) > 1
            && field.Count(grid.Separator!.Value) >= Math.Max(2, field.Count('\n')) * (grid.Width(grid.Rows - 1) - 1)
            && field.Count('\n') > 1
        );

    private static ReadException OpenQuote(CellAddress cell) =>
        new(
            "a quotation mark opens here and is not closed, or the field is over a million characters long. Close the mark or remove it.",
            cell
        );

    private static CsvConfiguration Configure(char separator) =>
        new(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            BadDataFound = null,
            IgnoreBlankLines = false,
            MaxFieldSize = LongestField,
            BufferSize = 1 << 16,
        };

    private static StreamReader Open(Stream stream, Encoding encoding)
    {
        stream.Position = 0;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16, leaveOpen: true);
    }

    private static string Sample(Stream stream, Encoding encoding)
    {
        using var reader = Open(stream, encoding);
        var buffer = new char[SampleSize];
        return new string(buffer, 0, reader.ReadBlock(buffer));
    }

    private static void RequireText(string sample)
    {
        var text = sample.AsSpan().Trim("\uFEFF\u001A\0").Trim();
        if (text.IsEmpty)
            throw new ReadException("The file is empty. Give a file with a row of headings and rows of actuals.");
        var controls = sample
            .TrimEnd('\0')
            .Count(c => c < ' ' && c is not ('\t' or '\n' or '\r' or '\f' or '\v' or '\u001A'));
        if (controls > sample.Length / 100 || text.StartsWith("%PDF"))
            throw new ReadException(
                "this is a binary file, not a table. Save the data as CSV or as an Excel workbook.",
                new CellAddress(null, 0, 0)
            );
        if (
            text.StartsWith("<?xml")
            || text.StartsWith("<!doctype", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("<html", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("<table", StringComparison.OrdinalIgnoreCase)
        )
            throw new ReadException(
                "this is a web page or an XML file, whatever its name says. Open it in Excel and save it as CSV or xlsx.",
                new CellAddress(null, 0, 0)
            );
    }

    /// <summary>The separator that gives the most rows the same number of fields. Commas lose a near tie, since numbers and labels hold them too.</summary>
    private static char DetectSeparator(string sample)
    {
        double Score(char separator)
        {
            using var parser = new CsvParser(new StringReader(sample), Configure(separator));
            var widths = new List<int>();
            while (widths.Count < 500 && parser.Read())
                widths.Add(parser.Count);
            return widths
                    .Where(width => width > 1)
                    .CountBy(width => width)
                    .Select(count => count.Value)
                    .DefaultIfEmpty()
                    .Max() * (separator == ',' ? 0.8 : 1);
        }

        return Separators.Where(sample.Contains).DefaultIfEmpty(',').MaxBy(Score);
    }

    private static void NoteEncoding(Grid grid, Encoding encoding)
    {
        for (var row = 0; row < grid.Rows; row++)
        {
            for (var column = 0; column < grid.Width(row); column++)
            {
                if (encoding is UTF8Encoding ? !grid[row, column].Contains('\uFFFD') : Ascii.IsValid(grid[row, column]))
                    continue;
                Phrase cause =
                    $"the file does not keep to Unicode, and was read as {encoding.WebName}, which gives {Words.Quote(grid[row, column])}.";
                grid.Findings.Add(
                    new(FindingKind.Assumption, cause, grid.At(row, column))
                    {
                        Remedy = Advice.ToSet("If that is garbled, name the encoding", nameof(ReadOptions.Encoding)),
                    }
                );
                return;
            }
        }
    }
}
