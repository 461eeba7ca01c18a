using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Review;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.MonthEnd;

/// <summary>One line from any version to any other, as a waterfall and a table.</summary>
internal sealed class VarianceViews
{
    public const string FromSetting = "from";
    public const string ToSetting = "to";
    public const string BySetting = "split";

    private const int MostBars = 8;
    private const int MostRows = 200;

    private readonly Desk _desk;

    private VarianceViews(Desk desk, VersionFigures from, VersionFigures to)
    {
        _desk = desk;
        From = from.Name;
        To = to.Name;
        var source = desk.Source;
        Lines = [.. desk.Hierarchy.Lines.Select(line => desk.Hierarchy.Find(line, desk.Slice)).OfType<Series>()];
        var isNamed = SeriesKey.TryParse(desk.View.State[Desk.RowSetting] ?? "", out var key);
        Series = (isNamed ? desk.Hierarchy.Find(key.Within(desk.Slice)) : null)
            ?? source.BottomLine(desk.Slice)
            ?? Lines[0];

        var by = desk.View.State[BySetting];
        Waterfall? Over(StatementSpan span) => source.Waterfall(from, to, Series, source.Periods[span], by);
        Span = desk.SpanAsked
            ?? source.Periods.Distinct.Reverse().FirstOrDefault(span => Over(span) is not null, StatementSpan.Year);
        Bridge = Over(Span);
        if (Bridge is null)
            return;

        var steps = Bridge.Steps(MostBars);
        var own = desk.View.Numbers;
        var numbers = desk.Hierarchy.IsMeasure(Series) ? new Numbers(new(), own.Locale, own.Hidden) : own;
        var scale = numbers
            .For([Bridge.Before, Bridge.After, .. steps.Select(step => step.Change)])
            .Showing([Bridge.After - Bridge.Before]);
        Story = StoryOf(Bridge, steps, scale);
        Chart = ChartOf(Bridge, steps, numbers);
        Table = TableOf(Bridge, numbers);
    }

    public string From { get; }

    public string To { get; }

    public Series Series { get; }

    public StatementSpan Span { get; }

    /// <summary>Null where either version has no figure for the span.</summary>
    public Waterfall? Bridge { get; }

    public string? Story { get; }

    public Figure? Chart { get; }

    public TableView? Table { get; }

    /// <summary>The statement's lines within the slice.</summary>
    public IReadOnlyList<Series> Lines { get; }

    /// <summary>The names of all that can stand at either end.</summary>
    public IEnumerable<string> Ends =>
        [VersionFigures.OutlookName, .. _desk.Versions.Reverse().Select(one => one.Name), VersionFigures.LastYearName];

    private string Subject => Series.Key.Parts.Count == 0 ? "Total" : Within(_desk.Hierarchy.RowLabelOf(Series));

    /// <summary>An end that is no longer there gives way to the usual one.</summary>
    public static async Task<VarianceViews> OpenAsync(Desk desk, Statements statements)
    {
        async Task<VersionFigures> EndAsync(string setting, VersionFigures usual)
        {
            var name = desk.View.State[setting];
            var isKnown =
                name is VersionFigures.OutlookName or VersionFigures.LastYearName
                || desk.Versions.Any(one => one.Name == name);
            return isKnown ? await statements.FiguresAsync(desk.View.Shown, desk.Source, name!) : usual;
        }

        return new(
            desk,
            await EndAsync(FromSetting, desk.Source.Against),
            await EndAsync(ToSetting, desk.Source.Current)
        );
    }

    private string Within(string label) => _desk.Slice.Parts.Count == 0 ? label : $"{label} in {_desk.Slice.InWords()}";

    private string? LinkOf(Series? series) =>
        series is null || series == Series ? null : _desk.At(series).With(BySetting, null).Url;

    private string StoryOf(Waterfall bridge, IReadOnlyList<WaterfallStep> steps, Numbers scale)
    {
        var opening = $"{Subject}, {_desk.TitleOf(Span).Replace("Full year ", "", StringComparison.Ordinal)}:";
        if (steps.MaxBy(step => Math.Abs(step.Change)) is not { } largest)
            return $"{opening} {scale.InScale(bridge.After)} in both.";

        var change = bridge.After - bridge.Before;
        var reading = bridge.Favour * change < 0 ? "adverse" : "favourable";
        var main = steps.Count > 1 ? $" The largest step: {largest.Label}, {scale.ChangeInScale(largest.Change)}." : "";
        return $"{opening} from {scale.InScale(bridge.Before)} ({From}) to {scale.InScale(bridge.After)} ({To}), "
            + $"which is {scale.InScale(Math.Abs(change))} {reading}.{main}";
    }

    private Figure ChartOf(Waterfall bridge, IReadOnlyList<WaterfallStep> steps, Numbers numbers)
    {
        var mark = new StepsMark(
            "Amount",
            [bridge.Before, .. steps.Select(step => step.Change), bridge.After],
            [true, .. steps.Select(_ => false), true]
        )
        {
            Links = [null, .. steps.Select(step => LinkOf(step.Series)), null],
        };
        var labels = BridgeViews.Distinguished([From, .. steps.Select(step => step.Label), To]);
        var rates = steps.Any(step => step is { Label: "Currency", Series: null })
            ? " · parts at constant exchange rates"
            : "";
        return new Figure($"{Subject}: from {From} to {To}", labels, [mark], numbers)
        {
            Subtitle = $"{_desk.TitleOf(Span)}{rates} · click a bar to drill down",
            CategoryName = "Step",
        };
    }

    /// <summary>Each part's variance, with a column for each cause that has any.</summary>
    private TableView TableOf(Waterfall bridge, Numbers numbers)
    {
        (string Heading, Func<WaterfallPart, double> Read)[] effects =
        [
            ("Volume", part => part.Volume),
            ("Rate", part => part.Rate),
            ("Currency", part => part.Currency),
        ];
        var causes = effects.Where(effect => bridge.Parts.Any(part => effect.Read(part) != 0)).ToList();
        if (causes.Count > 0)
            causes.Add(("All else", part => part.Rest));

        TableCell[] Variances(IReadOnlyList<WaterfallPart> parts) =>
            [
                bridge.Favour * parts.Sum(part => part.Change),
                .. causes.Select(cause => (TableCell)(bridge.Favour * parts.Sum(cause.Read))),
            ];
        var rows = bridge
            .Parts.Take(MostRows)
            .Select(part => new TableRow([part.Label, part.Before, part.After, .. Variances([part])])
            {
                Link = LinkOf(part.Series),
            })
            .ToList();
        if (bridge.Parts.Skip(MostRows).ToList() is [_, ..] rest)
            rows.Add(new([$"Smaller ones ({rest.Count})", double.NaN, double.NaN, .. Variances(rest)]));
        rows.Add(
            new([_desk.Hierarchy.RowLabelOf(Series), bridge.Before, bridge.After, .. Variances(bridge.Parts)])
            {
                IsStrong = true,
            }
        );

        var scale = numbers.For(bridge.Parts.Select(part => part.Change).Append(bridge.After));
        return new(
            $"The variance by {bridge.Heading}",
            [
                new(bridge.Heading),
                new(From, scale.Cell),
                new(To, scale.Cell),
                new("Variance", scale.SignedCell) { Term = "Variance" },
                .. causes.Select(cause => new TableColumn(cause.Heading, scale.SignedCell)),
            ],
            rows
        )
        {
            Units = string.Join(
                " · ",
                new[] { scale.Units, _desk.TitleOf(Span), "positive where favourable" }.Where(part => part != "")
            ),
        };
    }
}
