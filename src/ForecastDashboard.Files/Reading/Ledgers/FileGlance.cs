using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>What the top of a dropped file, or of one of its sheets, looks like.</summary>
internal sealed partial class FileGlance
{
    private const int RowsSearched = 50;

    /// <summary>The sheets of a workbook beyond these are left to its reader.</summary>
    private const int MaxSheets = 20;

    private FileGlance(CompanyFile file, Grid grid)
    {
        File = file;
        Rows = grid.Rows;
        var top = grid.FilledRows().Take(Glance.Rows).ToList();
        var header = HeaderAmong([.. top.Take(RowsSearched)], grid);
        var body = top.FindAll(row => row > header);
        var columns = Enumerable.Range(0, grid.Columns).Where(column => grid.StampAt(header, column) is null).ToList();
        var named = columns.FindAll(column => !CalendarWords.IsPeriodHeading(grid.Label(header, column)));
        Headings = [.. named.Select(column => grid.Label(header, column)).Where(heading => heading != "")];
        LabelSets = named.ConvertAll(column =>
            body.Select(row => grid.Label(row, column)).Where(label => label != "").ToHashSet()
        );

        // A map's codes may look like years, so it takes a heading to make periods of them.
        var startsWithCodes = named.Count == grid.Columns && Headings is [var first, ..] && Lexicon.IsCode(first);
        HasPeriods = !startsWithCodes && Glance.CountPeriods(grid, new()) > 0;
        IsAcross = columns.Count < grid.Columns;

        var lines = top.Select(row => string.Join(' ', grid.LabelsIn(row)))
            .Where(line => !line.StartsWith('#'))
            .ToList();
        if (
            lines.Count > 0
            && lines.TrueForAll(line =>
                line.Contains('=') || line.Contains(" follows ", StringComparison.OrdinalIgnoreCase)
            )
        )
            WrittenRole = lines.Exists(RuleSign().IsMatch) ? FileRole.Rules : FileRole.Formulas;
    }

    public CompanyFile File { get; }

    public int Rows { get; }

    /// <summary>The headings that are not periods, and are not over periods.</summary>
    public IReadOnlyList<string> Headings { get; }

    /// <summary>What the first rows hold in each column that is not of periods.</summary>
    public IReadOnlyList<HashSet<string>> LabelSets { get; }

    /// <summary>Whether it is what the reader takes from its file where no sheet is named.</summary>
    public bool IsReadUnasked { get; private init; } = true;

    public bool HasPeriods { get; }

    public bool IsAcross { get; }

    /// <summary>Formulas or rules, where every line is one; otherwise null.</summary>
    public FileRole? WrittenRole { get; }

    public string Title => File.Sheet ?? Path.GetFileNameWithoutExtension(File.Name);

    /// <summary>Whether it has the totals that this product writes, and so is a result.</summary>
    public bool HasTotals => LabelSets.Any(labels => labels.Contains(Series.All));

    public bool IsPlan =>
        new[] { File.Name, Title }.Any(name => Lexicon.MentionsPlan(name) && !Lexicon.MentionsActual(name));

    public bool IsRates
    {
        get
        {
            static bool IsCurrency(string label) => CurrencyCodes.IsCommon(CurrencyCodes.PairIn(label).Currency);
            static bool SaysRate(string text) =>
                Labels.PlainWords(text).Any(word => word is "rate" or "rates" or "fx" or "kurs");
            var hasCurrencies = LabelSets.Any(labels =>
                labels.Count > 0 && labels.Count(IsCurrency) * 2 > labels.Count
            );
            var isWide = !IsAcross && Headings.Count > 0 && Headings.Count(IsCurrency) * 2 > Headings.Count;
            var isLong = hasCurrencies && LabelSets.Count <= 3 && Headings.Append(Title).Any(SaysRate);
            return HasPeriods && (isWide || isLong);
        }
    }

    /// <summary>One for a text file, and one for each sheet of a workbook that has cells.</summary>
    /// <exception cref="InputException">It is neither.</exception>
    public static List<FileGlance> Of(CompanyFile file, DataFile data)
    {
        if (data.Sheets.Count <= 1)
            return [new(file, data.LoadTop(null))];
        var best = data.BestSheet();
        List<FileGlance> glances = [];
        foreach (var sheet in data.Sheets.Take(MaxSheets).Union([best]))
        {
            if (data.LoadTop(sheet) is { Columns: > 0 } top)
                glances.Add(new(file with { Sheet = sheet }, top) { IsReadUnasked = sheet == best });
        }

        return glances;
    }

    public bool HasHeading(string heading) => Headings.Any(own => Spelling.Same(own, heading));

    /// <summary>Whether most of the labels in one of its columns are among these.</summary>
    public bool HasLabelsOf(IEnumerable<string> labels)
    {
        var known = labels.Select(Spelling.Of).ToHashSet();
        return LabelSets.Any(own => own.Count(label => known.Contains(Spelling.Of(label))) * 2 > own.Count);
    }

    /// <summary>The first full row that reaches furthest. It need not be the fullest: its corner may be blank.</summary>
    private static int HeaderAmong(List<int> rows, Grid grid)
    {
        var fullest = rows.Select(row => grid.FilledColumns(row).Count()).DefaultIfEmpty().Max();
        var full = rows.Where(row => 2 * grid.FilledColumns(row).Count() >= fullest);
        return full.OrderByDescending(row => grid.FilledColumns(row).Max()).FirstOrDefault();
    }

    [GeneratedRegex(@" follows | [*/^] |\b(lag|min|max|if)\(", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RuleSign();
}
