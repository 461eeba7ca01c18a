using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>A column of amounts: its place in the table, and what it reads from a row.</summary>
internal sealed record LineColumn(int Place, Func<StatementRow, double> Read);

/// <summary>Gathers the columns of a table that has lines down its side, and then fills it.</summary>
internal sealed class LineColumns(PackFacts facts)
{
    public const string VarianceKey = "Green is favourable, and red in brackets is adverse.";
    public const string RoundingNote = "Rounded figures may not add up in the last digit.";

    private readonly List<PackColumn> _columns = [new(facts.Money.Units.Capitalised()) { IsText = true }];
    private readonly List<Func<LineCells, PackCell>> _fills = [];

    private StatementSource Source => facts.Source;

    /// <summary>Returns the column's place.</summary>
    public int Add(PackColumn column, Func<LineCells, PackCell> fill)
    {
        _columns.Add(column);
        _fills.Add(fill);
        return _fills.Count;
    }

    public LineColumn AddAmounts(PackColumn column, Func<StatementRow, double> read)
    {
        var place = _columns.Count;
        return new(Add(column, cells => cells.Value(place, read)), read);
    }

    public void AddVariance(string group, LineColumn actual, LineColumn compared) =>
        Add(new("Variance") { Group = group }, cells => cells.Variance(actual, compared));

    /// <summary>What the statement is measured against, and the variance, if it has figures for the span.</summary>
    public void AddAgainst(StatementSpan span, string group, LineColumn actual)
    {
        if (!Source.HasAgainst(span))
            return;
        var against = AddAmounts(new(facts.HeadingOfAgainst) { Group = group }, row => row[span].Against);
        AddVariance(group, actual, against);
    }

    /// <summary>The period, the year to date and the full year.</summary>
    /// <param name="inFull">Whether the year also has its range, its chance, the last forecast and last year.</param>
    public void AddSpans(bool inFull)
    {
        foreach (var span in Source.Periods.Distinct.Where(span => Has(Source.Current, span)))
            AddSpan(span, isInFull: inFull && span == StatementSpan.Year);
    }

    public PackTable Of(IReadOnlyList<PackLine> lines) => new(_columns, [.. lines.Select(RowOf)]);

    private static PackCell ChanceOf(LineCells cells) =>
        cells.Line.Own?.Chance is { } chance ? cells.Amounts.Share(chance, decimals: 0) : PackCell.Empty;

    private bool Has(VersionFigures? version, StatementSpan span) =>
        version is not null && facts.Hierarchy.Lines.Any(line => !double.IsNaN(version.In(line, Source.Periods[span])));

    private void AddSpan(StatementSpan span, bool isInFull)
    {
        var isActual = Source.Periods.IsActual(span);
        var isOneOfSeveral = span == StatementSpan.Year && Source.Periods.Distinct.Count > 1;
        var group = isOneOfSeveral ? $"Full year {facts.NameOf(span)}" : facts.NameOf(span);
        var column = new PackColumn(isActual ? "Actual" : "Outlook") { Group = group, IsForecast = !isActual };
        var actual = AddAmounts(column, row => row[span].Value);
        if (isInFull && !isActual)
        {
            Add(column with { Heading = "Low" }, cells => cells.Plain(cells.Line.Own?.Range?.Low));
            Add(column with { Heading = "High" }, cells => cells.Plain(cells.Line.Own?.Range?.High));
        }

        AddAgainst(span, group, actual);
        if (!isInFull)
            return;

        if (!isActual && Source.HasAgainst(span))
            Add(new("Chance of meeting it") { Group = group, IsDetail = true }, ChanceOf);
        if (Source.LastForecast != Source.Against && Has(Source.LastForecast, span))
            AddAmounts(new("Last forecast") { Group = group }, row => row[span].LastForecast);
        if (Source.Against.Kind != VersionKind.LastYear && Has(Source.LastYear, span))
            AddAmounts(new("Last year") { Group = group }, row => row[span].LastYear);
    }

    /// <summary>A line with nothing in any column is left to the workbook.</summary>
    private PackRow RowOf(PackLine line, int place)
    {
        var amounts = line.IsMoney ? facts.Money : OwnAmountsOf(line.Own!);
        var label = new PackCell(LabelOf(line, amounts));
        var maker = new LineCells(line, place, amounts);
        var cells = _fills.ConvertAll(fill => line.Style == RowStyle.Heading ? PackCell.Empty : fill(maker));

        var shown = cells.Where((_, i) => !_columns[i + 1].IsDetail);
        var isIdle = line.Style == RowStyle.Plain && shown.All(cell => cell.Value is 0 or double.NaN);
        return new([label, .. cells], line.Style) { Indent = line.Indent, IsDetail = line.IsDetail || isIdle };
    }

    /// <summary>A row with a scale of its own says so, or it would be read in the table's.</summary>
    private string LabelOf(PackLine line, PackAmounts amounts)
    {
        if (line.IsMoney || line.IsShare || facts.Numbers.Hidden)
            return line.Label;
        if (amounts.IsScaled)
            return $"{line.Label} ({amounts.Units})";
        return facts.Money.IsScaled ? $"{line.Label} (units)" : line.Label;
    }

    /// <summary>A measure has its whole line's scale in every slice.</summary>
    private PackAmounts OwnAmountsOf(StatementRow row)
    {
        var year = row[StatementSpan.Year];
        var whole = row.Series is { } series ? facts.SizeOf(facts.Hierarchy.LineOf(series)) : 0;
        return facts.Money.OwnScaleFor([whole, year.Value, year.LastYear, year.LastForecast, .. row.ByPeriod]);
    }
}
