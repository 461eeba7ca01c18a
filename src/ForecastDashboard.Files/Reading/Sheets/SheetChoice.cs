using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Sheets;

/// <summary>What the name and the first rows of a sheet show.</summary>
/// <param name="Place">Its place in the workbook.</param>
/// <param name="Name">Its name.</param>
/// <param name="Periods">About how many periods its table has.</param>
/// <param name="IsAside">Whether it is hidden, or is a cover, an index or a footnote.</param>
/// <param name="HasCells">Whether it has more than a row or a column.</param>
internal sealed record GlancedSheet(int Place, string Name, int Periods, bool IsAside, bool HasCells)
{
    public bool IsPlan => Lexicon.MentionsPlan(Name) && !Lexicon.MentionsActual(Name);

    /// <summary>Whether it is named as the income statement, or as the actuals.</summary>
    public bool IsMain => !IsPlan && (Lexicon.IsIncomeStatement(Name) || Lexicon.MentionsActual(Name));
}

/// <summary>
/// Chooses the sheet to read from a glance at each: the main statement and the actuals before plans and footnotes.
/// </summary>
internal sealed class SheetChoice
{
    private const int MinPeriodsOfASeries = 4;

    /// <summary>An annual report gives three years.</summary>
    private const int MinPeriodsOfAStatement = 3;

    public SheetChoice(Workbook workbook, ReadOptions options, CancellationToken cancellation)
    {
        var rows = (int)Math.Min(int.MaxValue, (long)(options.HeaderRow ?? 1) + Glance.Rows);
        foreach (var (place, sheet) in workbook.Sheets.Index())
        {
            // A name is cut off at 31 characters, so the sheet's title is heard too.
            var top = workbook.Load(place, null, cancellation, rows);
            var title = top.Rows > 0 ? top.Label(0, 0) : "";
            var isAside =
                sheet.IsHidden || Lexicon.IsAside(sheet.Name) || (title.Contains(' ') && Lexicon.IsAside(title));
            Sheets.Add(
                new(place, sheet.Name, Glance.CountPeriods(top, options), isAside, top is { Columns: > 1, Rows: > 1 })
            );
        }

        Best = Sheets.MaxBy(Merit)!;
    }

    public List<GlancedSheet> Sheets { get; } = [];

    public GlancedSheet Best { get; }

    /// <summary>Names the other sheets that hold tables, since any of them may be the one that she wants.</summary>
    public void ReportOthers(List<string> read, FindingList findings)
    {
        var tables = Sheets.Where(sheet => sheet.Periods > 0 && !read.Contains(sheet.Name));
        if (tables.OrderByDescending(Merit).Select(sheet => sheet.Name).ToList() is not [var next, ..] others)
            return;
        findings.Add(
            new(
                FindingKind.SetAside,
                $"The sheet {Words.Quote(read[0])} was read, and not {Words.List(others, 6)}.",
                null
            )
            {
                Remedy = Advice.ToSet("To read another, name it", nameof(ReadOptions.Sheet)),
                Fix = Answer.ReadSheet($"Read {Words.Quote(next)}", next),
                Stake = 0,
            }
        );
    }

    /// <summary>
    /// Each test counts only among sheets that the tests before it leave equal. The first sheet wins a tie.
    /// </summary>
    private static (bool, bool, bool, bool, bool, bool) Merit(GlancedSheet sheet) =>
        (
            sheet.Periods > 0,
            sheet is { IsAside: false, IsPlan: false } && (sheet.Periods > 1 || sheet.IsMain),
            sheet.Periods >= (sheet.IsMain ? MinPeriodsOfAStatement : MinPeriodsOfASeries),
            sheet.IsMain,
            sheet.Periods >= MinPeriodsOfASeries,
            sheet.HasCells
        );
}
