using ForecastDashboard.Analysis.Review;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Review;

/// <summary>The selected series from one vintage to another, by cause and by part.</summary>
internal sealed class BridgeViews
{
    private const int MostBars = 7;
    private const int MostRows = 200;

    private static readonly Dictionary<Cause, (string Label, string Meaning)> Words = new()
    {
        [Cause.NewActuals] = ("New actuals", "Actuals that took the place of forecasts, less those forecasts"),
        [Cause.CarriedForward] = (
            "Their effect ahead",
            "What the earlier models, unchanged, make of those actuals in later periods"
        ),
        [Cause.Restated] = ("Restated actuals", "Actuals that both have, with different values"),
        [Cause.Model] = ("Model", "Refitting, other settings, breaks and driver paths"),
        [Cause.Overrides] = ("Overrides", "The change in the effect of overrides, impacts, run rates and ties"),
        [Cause.Damping] = ("Damping", "The change in the effect of damping toward an earlier version"),
        [Cause.Rules] = ("Rules", "The change in what rules pass from line to line"),
        [Cause.Currency] = ("Currency", "Other exchange rates, in the data or in the scenario"),
    };

    private readonly DataSetView _view;
    private readonly Bridge _bridge;
    private readonly int _sign;
    private readonly (string From, string To) _names;

    /// <exception cref="InputException">
    /// The two have no period in common, were read differently, or lack the series.
    /// </exception>
    public BridgeViews(DataSetView view, Vintage from, Vintage to)
    {
        _view = view;
        _sign = view.SignOf(view.Series);
        _names = (from.Name, to.Name);
        (Spans, var usual) = Bridge.Spans(
            from,
            to,
            from.First.Frequency.NestsIn(view.RollUp) ? view.RollUp : from.First.Frequency
        );
        Span = Spans.FirstOrDefault(span => KeyOf(span) == view.State["span"])
            ?? usual
            ?? throw new InputException(
                $"\"{from.Name}\" and \"{to.Name}\" have no whole {view.RollUp.Noun()} in common. "
                    + "Choose a shorter period above, or two that are closer in time."
            );
        _bridge = new Bridge(from, to, view.Series.Key, Span);
        Source = $"Source: {view.Info.Name}, {from.Name} against {to.Name}. Forecast Dashboard.";

        var causes = _bridge.ByCause().Where(step => step.Change != 0 || IsAlwaysShown(step.Cause)).ToList();
        ByCause = Waterfall(
            "by cause",
            [.. causes.Select(step => new BridgeStep(Words[step.Cause].Label, null, step.Change))]
        );
        Causes = CausesOf(causes);

        var split = _bridge.Splits.Contains(view.Split?.Name) ? view.Split!.Name : _bridge.Splits.ElementAtOrDefault(0);
        var steps = split is null ? [] : _bridge.ByPart(split, MostRows);
        Story = StoryOf(
            causes.MaxBy(step => Math.Abs(step.Change)),
            steps.FirstOrDefault(step => step.Series is not null),
            from.First != to.First && to.Recipe.BreaksThatEndFitting.Count > 0
        );
        if (split is null)
            return;

        ByPart = Waterfall($"by {view.PartNoun}", _bridge.ByPart(split, MostBars)) with
        {
            Subtitle = $"{Label(Span)} · click a bar to drill down",
        };
        Parts = PartsOf(steps, step => new Bridge(from, to, step.Series!, Span));
    }

    public IReadOnlyList<PeriodSpan> Spans { get; }

    public PeriodSpan Span { get; }

    public string Story { get; }

    public string Source { get; }

    public Figure ByCause { get; }

    public Figure? ByPart { get; }

    public TableView Causes { get; }

    public TableView? Parts { get; }

    public static string Label(PeriodSpan span) =>
        span.Whole?.Label() ?? $"{span.First.Label()} to {span.Last.Label()}";

    public static string KeyOf(PeriodSpan span) => span.Whole?.ToString() ?? "all";

    /// <summary>Numbers each label that repeats an earlier one, since a chart would merge their bars.</summary>
    public static List<string> Distinguished(IEnumerable<string> given)
    {
        List<string> labels = [];
        foreach (var label in given)
        {
            var unique = label;
            for (var number = 2; labels.Contains(unique); number++)
                unique = $"{label} ({number})";
            labels.Add(unique);
        }

        return labels;
    }

    private static bool IsAlwaysShown(Cause cause) =>
        cause is Cause.NewActuals or Cause.Restated or Cause.Model or Cause.Overrides;

    private TableView CausesOf(List<(Cause Cause, double Change)> causes)
    {
        var scale = _view.Numbers.For(
            causes.TrueForAll(step => step.Change == 0) ? [_bridge.After] : causes.Select(step => step.Change)
        );
        return new TableView(
            "The change by cause",
            [new("Cause"), new("Change", scale.Cell), new("What it is")],
            [
                .. causes.Select(step => new TableRow([
                    Words[step.Cause].Label,
                    step.Change,
                    Words[step.Cause].Meaning,
                ])),
                new TableRow(["In all", _bridge.Change, ""]) { IsStrong = true },
            ]
        )
        {
            Units = PlanCharts.Caption(Label(Span), scale),
        }.AsRead(_sign);
    }

    private string StoryOf((Cause Cause, double Change) cause, BridgeStep? part, bool isFittedEarly)
    {
        var numbers = _view.Numbers.For([_bridge.Before, _bridge.After, cause.Change]).Showing([cause.Change]);
        var subject = $"{_view.Series.Name} for {Label(Span)}";
        var largest = part is { Change: not 0 } ? $" The largest part: {Describe(part, numbers)}." : "";
        var after = numbers.InScale(_sign * _bridge.After);
        if (cause.Change == 0)
        {
            var why =
                isFittedEarly && largest != ""
                    ? ": it is fitted before the break, so new actuals move only the shares of its parts"
                    : "";
            return $"{subject} is {after} in both{why}.{largest}";
        }

        var change = numbers.ChangeInScale(_sign * _bridge.Change);
        if (_bridge.Relative is { } share)
            change += $" or {numbers.Growth(_sign * share)}";
        var causeName =
            cause.Cause == Cause.CarriedForward
                ? "the effect of new actuals on later periods"
                : Words[cause.Cause].Label.ToLowerInvariant();
        return $"{subject} went from {numbers.InScale(_sign * _bridge.Before)} to {after}, a change of {change}. "
            + $"The largest cause: {causeName}, {numbers.ChangeInScale(_sign * cause.Change)}.{largest}";
    }

    /// <summary>The effect of a part that is taken off could pass for its own change, so that is given.</summary>
    private string Describe(BridgeStep part, Numbers numbers)
    {
        var effect = _sign * part.Change;
        if (part.Sign * SignOf(part) * _sign > 0)
            return $"{part.Label}, {numbers.ChangeInScale(effect)}";
        return $"{part.Label}, {(effect < 0 ? "up" : "down")} {numbers.InScale(Math.Abs(effect))}";
    }

    /// <summary>A part that the data no longer has reads as its total does.</summary>
    private int SignOf(BridgeStep step) =>
        step.Series is { } key && _view.Hierarchy.Find(key) is { } part ? _view.SignOf(part) : _sign;

    /// <summary>A part that the data no longer has leads nowhere.</summary>
    private string? LinkTo(BridgeStep step) =>
        step.Series is null
            ? null
            : _view
                .Split?.Parts.Where(part => part.Series.Key.Equals(step.Series))
                .Select(_view.LinkTo)
                .FirstOrDefault()
                ?? (_view.Hierarchy.Find(step.Series) is { } series ? _view.LinkTo(series) : null);

    private Figure Waterfall(string by, IReadOnlyList<BridgeStep> steps)
    {
        var labels = Distinguished([_names.From, .. steps.Select(step => step.Label), _names.To]);
        var mark = new StepsMark(
            "Amount",
            [_bridge.Before, .. steps.Select(step => step.Change), _bridge.After],
            [true, .. steps.Select(_ => false), true]
        )
        {
            Links = [null, .. steps.Select(LinkTo), null],
        };
        return new Figure($"{_view.Series.Name}: the bridge {by}", labels, [mark], _view.Numbers)
        {
            Subtitle = Label(Span),
            CategoryName = "Step",
            Sign = _sign,
        };
    }

    private TableView PartsOf(IReadOnlyList<BridgeStep> steps, Func<BridgeStep, Bridge> bridgeOf)
    {
        var rows = steps
            .Select(step => (Step: step, Own: step.Series is null ? null : bridgeOf(step)))
            .Append((Step: new BridgeStep(_view.Trail.Label, null, _bridge.Change), Own: _bridge))
            .ToList();
        var scale = _view.Numbers.For(rows.Select(row => row.Own?.After ?? row.Step.Change));

        // A cause can cancel in the total and still move its parts.
        var byCause = rows.Select(row => row.Own).OfType<Bridge>().ToDictionary(own => own, own => own.ByCause());
        var causes = Enum.GetValues<Cause>()
            .Where(cause => IsAlwaysShown(cause) || byCause.Values.Any(amounts => amounts[(int)cause].Change != 0))
            .ToList();
        TableRow RowOf(BridgeStep step, Bridge? own)
        {
            var amounts = own is null ? null : byCause[own];
            var ownSign = SignOf(step);
            string Marked(int sign) => sign < 0 ? $"− {step.Label}" : step.Label;
            TableCell[] ends = [own?.Before, own?.After];
            TableCell[] effects =
            [
                step.Change,
                .. causes.Select(cause => (TableCell)(step.Sign * amounts?[(int)cause].Change)),
            ];
            return new([
                new TableCell(Marked(step.Sign * ownSign * _sign)) { Stored = Marked(step.Sign) },
                .. ends.Select(cell => cell.AsRead(ownSign)),
                .. effects.Select(cell => cell.AsRead(_sign)),
            ])
            {
                Link = LinkTo(step),
                IsStrong = own == _bridge,
            };
        }

        return new TableView(
            $"The change by {_view.PartNoun} and cause",
            [
                new(_view.PartHeading),
                new(_names.From, scale.Cell),
                new(_names.To, scale.Cell),
                new("Effect on the total", scale.Cell),
                .. causes.Select(cause => new TableColumn(Words[cause].Label, scale.Cell)),
            ],
            [.. rows.Select(row => RowOf(row.Step, row.Own))]
        )
        {
            Units = PlanCharts.Caption(Label(Span), scale),
        };
    }
}
