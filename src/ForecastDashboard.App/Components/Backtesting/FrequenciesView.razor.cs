using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Backtesting;

public sealed partial class FrequenciesView
{
    private (Figure Figure, TableView Table)? _shown;
    private string? _refusal;

    [Inject]
    private Running Running { get; set; } = null!;

    protected override async Task BuildAsync()
    {
        var view = View;
        var info = Info;
        _shown = null;
        _refusal = null;
        try
        {
            if (!view.Run.Options.AllFrequencies)
                return;
            var shown = await Task.Run(() => Compare(view, info));
            if (view == View)
                _shown = shown;
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
    }

    private static (Figure, TableView) Compare(DataSetView view, MeasureInfo info)
    {
        List<Comparison> rows = [.. ComparisonsOf(view, info)];
        return (ChartOf(rows, view, info), TableOf(rows, view, info));
    }

    private static IEnumerable<Comparison> ComparisonsOf(DataSetView view, MeasureInfo info)
    {
        var options = view.Options with { Method = view.Forecast.Method };
        foreach (var frequency in view.Hierarchy.Frequency.Coarser().Prepend(view.Hierarchy.Frequency))
        {
            var plainRun = view.Fitted.Score(options with { OwnFrequencyOnly = true }, frequency);
            var blendedRun = view.Fitted.Score(options, frequency);
            foreach (var (plain, blended) in plainRun.ByLevel.Zip(blendedRun.ByLevel))
            {
                var gain = Scoreboard.Gain(info.Measure, blended.Scores[info.Measure], plain.Scores[info.Measure]);
                yield return new(
                    frequency,
                    NameOf(view.Hierarchy, plain.Level),
                    info.From(plain.Scores),
                    info.From(blended.Scores),
                    gain
                );
            }
        }
    }

    private static Figure ChartOf(List<Comparison> rows, DataSetView view, MeasureInfo info) =>
        new(
            $"How much less the cross-temporal run missed ({info.Short})",
            [.. rows.Select(row => row.Level).Distinct()],
            [
                .. rows.GroupBy(row => row.Frequency)
                    .Select(
                        (group, i) =>
                            new BarMark(
                                $"By {group.Key.Noun()}",
                                [.. group.Select(row => row.Gain ?? double.NaN)],
                                Ink.Of(i)
                            )
                    ),
            ],
            view.Numbers
        )
        {
            Subtitle = "Above zero it beat the plain run",
            Kind = ValueKind.Share,
            CategoryName = "Level",
            FromZero = true,
        };

    private static TableView TableOf(List<Comparison> rows, DataSetView view, MeasureInfo info)
    {
        var scale = view.Numbers.For(rows.Select(row => row.Plain));
        return new TableView(
            $"{info.Title} at each frequency",
            [
                new("Frequency"),
                new("Level"),
                new("Plain run", info.Format(scale)),
                new("Cross-temporal", info.Format(scale)) { Term = "Cross-temporal" },
                new("Better by", scale.Growth),
            ],
            [
                .. rows.Select(row => new TableRow([row.Frequency.Title(), row.Level, row.Plain, row.Blended, row.Gain])
                {
                    IsStrong = row.Level == NameOf(view.Hierarchy, Accuracy.AllLevels),
                }),
            ]
        )
        {
            Units = info.Kind == ValueKind.Amount ? scale.Units : null,
        };
    }

    private async Task RunAsync()
    {
        try
        {
            await Running.StartAsync(View.Info.Id, options => options with { AllFrequencies = true });
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
    }

    private sealed record Comparison(Frequency Frequency, string Level, double Plain, double Blended, double? Gain);
}
