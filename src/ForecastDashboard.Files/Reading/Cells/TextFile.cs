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
    private const int SampleRows = 500;
    private const int BufferSize = 1 << 16;
    private const int MaxFieldSize = 1 << 20;
    private const int RowsBetweenReports = 1 << 14;

    /// <summary>Commas lose a near tie for separator, since numbers and labels hold them too.</summary>
    private const double CommaHandicap = 0.8;

    private static readonly string[] MarkupStarts = ["<?xml", "<!doctype", "<html", "<table"];

    public static Grid Load(
        Stream stream,
        string? encodingName,
        ReadLimits limits,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var (encoding, isGuess) = encodingName is null
            ? TextEncoding.Detect(stream)
            : (TextEncoding.Named(encodingName), false);
        var sample = Sample(stream, encoding);
        RequireText(sample);
        var separator = DeclaredSeparator(sample) ?? DetectSeparator(sample);
        var grid = new Grid(null, limits) { Separator = separator };

        using var reader = Open(stream, encoding);
        using var parser = new CsvParser(reader, Configure(separator));
        try
        {
            while (parser.Read())
            {
                for (var i = 0; i < parser.Count; i++)
                    grid.Add(Field(parser, i, grid));
                grid.EndRow();
                if (grid.Rows % RowsBetweenReports != 0)
                    continue;
                cancellation.ThrowIfCancellationRequested();
                progress?.Report((double)stream.Position / stream.Length);
            }
        }
        catch (CsvHelperException)
        {
            throw OpenQuote(grid.At(grid.Rows, 0));
        }

        if (isGuess)
            ReportEncoding(grid, encoding);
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

        // Exports write ="007" to keep a spreadsheet from taking the text for a number.
        if (field is ['=', '"', .. var kept, '"'])
            return kept;
        return field is [' ', ..] && field.TrimStart(' ') is ['"', .. var quoted, '"'] ? quoted : field;
    }

    /// <summary>A quotation mark that is never closed takes the rows after it into one field.</summary>
    private static bool SwallowsRows(ReadOnlySpan<char> field, CsvParser parser, Grid grid)
    {
        if (parser.RawRecord.AsSpan().Count('"') % 2 == 1)
            return true;
        var separatorsInARow = grid.Rows > 0 ? grid.Width(grid.Rows - 1) - 1 : 0;
        var lineEnds = field.Count('\n');
        return separatorsInARow > 0
            && lineEnds > 1
            && field.Count(grid.Separator!.Value) >= lineEnds * separatorsInARow;
    }

    private static ReadException OpenQuote(CellAddress cell) =>
        new(
            "a quotation mark opens here and is not closed, or the field is over a million characters long. "
                + "Close the mark or remove it.",
            cell
        );

    private static CsvConfiguration Configure(char separator) =>
        new(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            BadDataFound = null,
            IgnoreBlankLines = false,
            MaxFieldSize = MaxFieldSize,
            BufferSize = BufferSize,
        };

    private static StreamReader Open(Stream stream, Encoding encoding)
    {
        stream.Position = 0;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferSize, leaveOpen: true);
    }

    private static string Sample(Stream stream, Encoding encoding)
    {
        using var reader = Open(stream, encoding);
        var buffer = new char[SampleSize];
        return new string(buffer, 0, reader.ReadBlock(buffer));
    }

    private static void RequireText(string sample)
    {
        var text = sample.Trim('\uFEFF', '\u001A', '\0').Trim();
        if (text == "")
            throw new ReadException("The file is empty. Give a file with a row of headings and rows of actuals.");

        var corner = new CellAddress(null, 0, 0);
        var controls = sample.TrimEnd('\0').Count(IsBinary);
        if (controls > sample.Length / 100 || text.StartsWith("%PDF", StringComparison.Ordinal))
            throw new ReadException(
                "this is a binary file, not a table. Save the data as CSV or as an Excel workbook.",
                corner
            );
        if (MarkupStarts.Any(start => text.StartsWith(start, StringComparison.OrdinalIgnoreCase)))
            throw new ReadException(
                "this is a web page or an XML file, whatever its name says. "
                    + "Open it in Excel and save it as CSV or xlsx.",
                corner
            );
    }

    private static bool IsBinary(char character) =>
        character is < ' ' and not ('\t' or '\n' or '\r' or '\f' or '\v' or '\u001A');

    /// <summary>The separator that a first line such as "sep=;" gives.</summary>
    private static char? DeclaredSeparator(string sample)
    {
        const string Prefix = "sep=";
        var text = sample.AsSpan().TrimStart('"');
        if (text.Length <= Prefix.Length || !text.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
            return null;
        return text[Prefix.Length] is '\r' or '\n' or '"' or ' ' ? null : text[Prefix.Length];
    }

    /// <summary>The separator that gives the most rows the same number of fields.</summary>
    private static char DetectSeparator(string sample)
    {
        double Score(char separator)
        {
            using var parser = new CsvParser(new StringReader(sample), Configure(separator));
            var rowsOfWidth = new Dictionary<int, int>();
            for (var row = 0; row < SampleRows && parser.Read(); row++)
            {
                if (parser.Count > 1)
                    rowsOfWidth[parser.Count] = rowsOfWidth.GetValueOrDefault(parser.Count) + 1;
            }

            return rowsOfWidth.Values.DefaultIfEmpty().Max() * (separator == ',' ? CommaHandicap : 1);
        }

        var present = Separators.Where(sample.Contains).ToList();
        return present.Count == 0 ? ',' : present.MaxBy(Score);
    }

    /// <summary>Points at the first cell that the guess bears on.</summary>
    private static void ReportEncoding(Grid grid, Encoding encoding)
    {
        for (var row = 0; row < grid.Rows; row++)
        {
            foreach (var column in grid.FilledColumns(row))
            {
                var text = grid[row, column];
                var isAffected = encoding is UTF8Encoding ? text.Contains('\uFFFD') : !Ascii.IsValid(text);
                if (!isAffected)
                    continue;
                Phrase cause =
                    $"the file does not keep to Unicode, and was read as {encoding.WebName}, "
                    + $"which gives {Words.Quote(text)}.";
                var remedy = Advice.ToSet("If that is garbled, name the encoding", nameof(ReadOptions.Encoding));
                grid.Findings.Add(
                    new(FindingKind.Assumption, cause, grid.At(row, column)) { Remedy = remedy, Stake = 0 }
                );
                return;
            }
        }
    }
}
