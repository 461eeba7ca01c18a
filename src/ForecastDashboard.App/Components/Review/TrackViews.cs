using ForecastDashboard.Analysis.Review;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Review;

/// <summary>How the vintages turned out: by level, by horizon, and value by value for the selected series.</summary>
internal sealed class TrackViews
{
    private readonly Numbers _numbers;
    private readonly Func<Series, int> _signOf;

    public TrackViews(DataSetView view, TrackRecord record)
    {
        _numbers = view.Numbers;
        _signOf = view.SignOf;
        var name = view.Series.Name;
        var ahead = $"{view.RollUp.Title()}s ahead";
        ByLevel = Scores(
            "Track record by level",
            "Level",
            [
                .. record.ByLevel.Select(row =>
                    (
                        new TableRow([view.Hierarchy.NameOfLevel(row.Level)])
                        {
                            IsStrong = row.Level == view.Series.Level,
                        },
                        row.Score
                    )
                ),
            ]
        );
        if (record.ByHorizon(view.Series.Level) is [_, ..] horizons)
            ByHorizon = Scores(
                $"Track record by horizon, at the level {view.Hierarchy.NameOfLevel(view.Series.Level)}",
                ahead,
                [.. horizons.Select(row => (new TableRow([_numbers.Plain(row.Ahead)]), row.Score))]
            );

        var own = record.Outcomes.Where(outcome => outcome.Series == view.Series).ToList();
        Own = own.Count > 0 ? new TrackScore(own, _signOf) : null;
        var scale = _numbers.For(own.Select(outcome => outcome.Actual));
        Errors = new TableView(
            $"{name}: every published value against its actual",
            [
                new("Version"),
                new("Period"),
                new("Published", scale.Cell),
                new("Actual", scale.Cell),
                new("Error", scale.Cell),
                new("Error %", scale.Growth),
            ],
            [
                .. own.Select(outcome => new TableRow([
                    outcome.Vintage.Name,
                    outcome.Period,
                    outcome.Forecast,
                    outcome.Actual,
                    outcome.Error,
                    outcome.Relative,
                ])),
            ]
        )
        {
            Units = PlanCharts.Caption("An error is the forecast less the actual", scale),
        }.AsRead(view.SignOf(view.Series));

        var steps = TrackRecord.ByHorizon(own);
        BarMark Bars(string title, Stage stage, Ink ink) =>
            new(title, [.. steps.Select(step => step.Score.MaeAt[stage])], ink);
        Chart = new Figure(
            $"{name}: average miss, published and untouched",
            [.. steps.Select(step => _numbers.Plain(step.Ahead))],
            [Bars("Published", Stage.Published, Ink.Accent), Bars("Untouched", Stage.Untouched, Ink.Other)],
            _numbers
        )
        {
            CategoryName = ahead,
            NameAxis = true,
            FromZero = true,
        };
    }

    /// <summary>The selected series' score; null where no vintage has it.</summary>
    public TrackScore? Own { get; }

    public TableView ByLevel { get; }

    public TableView? ByHorizon { get; }

    public TableView Errors { get; }

    public Figure Chart { get; }

    public string BiasNote =>
        Own!.Bias is { Chance: { } chance } test
            ? $"{test.Vintages} versions; the chance of such a lean is {_numbers.Chance(chance)}"
            : $"The test needs {BiasTest.FewestVintages} versions, and has {Own.Bias.Vintages}";

    public string OverridesNote =>
        Own!.Gain(Stage.Modelled, Stage.Planned) is null
            ? "None moved this series"
            : $"A miss of {_numbers.Amount(Own.MaeAt[Stage.Planned])}, against "
                + $"{_numbers.Amount(Own.MaeAt[Stage.Modelled])} without";

    public static string Bias(BiasTest test) =>
        test switch
        {
            { Chance: null } => "Too soon",
            { IsPersistent: false } => "None found",
            { Lean: > 0 } => "Runs high",
            _ => "Runs low",
        };

    public static string Verdict(double? gain) =>
        gain switch
        {
            null => "None",
            > 0 => "Helped",
            _ => "Hurt",
        };

    private string Effect(double? gain) =>
        gain is { } share && double.IsFinite(share)
            ? $"{Verdict(gain)} by {_numbers.Percent(Math.Abs(share), Math.Abs(share) < 0.1 ? 1 : 0)}"
            : Verdict(gain);

    private TableRow Scored(TableRow row, TrackScore stored)
    {
        var score = stored.AsRead(_signOf);
        return row with
        {
            Cells =
            [
                row.Cells[0],
                score.Count,
                ReadViews.Showing(score.MeanError, stored.MeanError),
                score.Mae,
                ReadViews.Showing(score.Mpe ?? double.NaN, stored.Mpe),
                score.Mape,
                score.Coverage,
                new(Bias(score.Bias)) { Stored = Bias(stored.Bias) },
                Effect(score.Gain(Stage.Modelled, Stage.Planned)),
                Effect(score.Gain(Stage.Untouched, Stage.Published)),
            ],
        };
    }

    private TableView Scores(string title, string heading, List<(TableRow Row, TrackScore Score)> rows)
    {
        var scale = _numbers.For(rows.Select(row => row.Score.Mae));
        var leftOut = rows.Sum(row => row.Score.LeftOut);
        return new TableView(
            title,
            [
                new(heading),
                new("Values", count => scale.Plain(count)),
                new("Mean error", scale.Cell),
                new("MAE", scale.Cell) { Term = "MAE" },
                new("MPE", scale.Growth) { Term = "MPE" },
                new("MAPE", share => scale.Percent(share)) { Term = "MAPE" },
                new("In 95% range", share => scale.Percent(share, 0)) { Term = "Coverage" },
                new("Bias") { Term = "Persistent bias" },
                new("Overrides") { Term = "Value added" },
                new("Whole plan") { Term = "Value added" },
            ],
            rows.ConvertAll(row => Scored(row.Row, row.Score))
        )
        {
            Units = PlanCharts.Caption(
                "All versions"
                    + (leftOut > 0 ? $"; percentages leave out {scale.Plain(leftOut)} with an actual of 0" : ""),
                scale
            ),
        };
    }
}
