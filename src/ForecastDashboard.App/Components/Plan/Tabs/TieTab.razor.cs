using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan.Tabs;

/// <summary>Temporal benchmarking: ties the selected series to totals that are typed, uploaded or modelled.</summary>
public sealed partial class TieTab
{
    private static readonly (BiasCorrection, string)[] Corrections =
    [
        (BiasCorrection.None, "No (no bias correction)"),
        (BiasCorrection.Additive, "By an amount (additive)"),
        (BiasCorrection.Multiplicative, "By a ratio (multiplicative)"),
    ];

    private const string UploadHint =
        "A table with the data's key columns, a period and a value, such as an annual budget.";

    private static readonly (Source, string)[] Sources =
    [
        (Source.Typed, "Typed"),
        (Source.Uploaded, "Uploaded"),
        (Source.Modelled, "Modelled"),
    ];

    private readonly Dictionary<Period, string?> _typed = [];
    private (SeriesKey, string, Guid)? _filledFor;
    private Tie? _seen;
    private Frequency _frequency;
    private Source _source;
    private IReadOnlyList<Target> _uploaded = [];
    private string? _uploadNote;
    private bool _byHand;
    private double _rho;
    private double _lambda;
    private BiasCorrection _bias;
    private Content? _content;

    private enum Source
    {
        Typed,
        Uploaded,
        Modelled,
    }

    private List<Period> Periods => View.Forecast.PeriodsAhead(_frequency);

    private IEnumerable<(Frequency, string)> LongerPeriods =>
        View.Hierarchy.Frequency.Coarser().Select(frequency => (frequency, frequency.Title()));

    private TimeTie? Present =>
        Book.Of(ScenarioName)
            .OfType<TimeTie>()
            .FirstOrDefault(entry => entry.Tie.Series.Equals(View.Series.Key) && entry.WhyIdle(View.Fitted) is null);

    protected override void Build()
    {
        if (_filledFor.Equals((View.Series.Key, ScenarioName, View.Run.Id)))
            return;
        _filledFor = (View.Series.Key, ScenarioName, View.Run.Id);
        if (Present is { } present)
            Acknowledge(present);
        Fill(Present?.Current(View.Fitted));
    }

    private void Fill(Tie? saved)
    {
        _seen = saved;
        var own = saved?.Totals.All(total => total.Series.Equals(saved.Series)) ?? true;
        _frequency = saved?.Frequency ?? Frequency.Year;
        _byHand = saved?.Settings is not null;
        (_rho, _lambda, _bias) = saved?.Settings ?? DentonSettings.Standard;
        _source = (saved, own) switch
        {
            ({ Totals.Count: 0 }, _) => Source.Modelled,
            (_, true) => Source.Typed,
            _ => Source.Uploaded,
        };
        _uploaded = own ? [] : saved!.Totals;
        _uploadNote = own ? null : $"{_uploaded.Count} totals are tied.";
        _typed.Clear();
        if (saved is null || !own)
            return;
        foreach (var total in saved.Totals)
            _typed[total.Period] = PlanWords.Figure(total.Value, View.Numbers);
    }

    protected override Task BuildAsync() =>
        PrepareAsync(view => Show(view, view.Plan().Result, isPreview: false), content => _content = content);

    private static Content Show(DataSetView view, ScenarioForecast result, bool isPreview)
    {
        var tie = result.Ties.LastOrDefault(applied =>
            applied.Entry.Tie.Series.Equals(view.Series.Key)
            || applied.Result.Totals.Any(total => total.Series.Equals(view.Series.Key))
        ) ?? result.Ties.ElementAtOrDefault(0);
        var fine = view.Hierarchy.Frequency;
        if (tie is null)
            return new(
                PlanCharts.Against(
                    view,
                    $"{view.Series.Name}: the forecast, not tied yet",
                    ("Forecast", view.Forecast),
                    fine
                ),
                "",
                null
            );

        var title = $"{view.Series.Name}: before and after tying{(isPreview ? " (preview, not saved)" : "")}";
        var rows = tie
            .Result.Totals.Select(total =>
                (
                    total.Period,
                    total.Value,
                    Move: tie.Before.MoveTo(tie.Result.Forecast, view.Hierarchy[total.Series], total.Period)
                )
            )
            .ToList();
        var scale = view.Numbers.For(rows.Select(row => row.Value));
        var totals = new TableView(
            "Totals before and after",
            [
                new("Series"),
                new("Period"),
                new("Before", scale.Cell),
                new("Tied to", scale.Cell),
                new("After", scale.Cell),
                new("Change %", scale.Growth),
            ],
            [
                .. rows.Select(row => new TableRow([
                    row.Move.Series.Name,
                    row.Period,
                    row.Move.Before,
                    row.Value,
                    row.Move.After,
                    row.Move.Relative,
                ])
                {
                    Link = view.LinkTo(row.Move.Series),
                }),
            ]
        )
        {
            Units = scale.Units,
        };
        return new(
            PlanCharts.Against(view, title, ("After", tie.Result.Forecast), fine, ("Before", tie.Before)),
            tie.Result.Explanation,
            totals
        );
    }

    private bool DoesNotNest(Frequency coarse) =>
        View.Hierarchy.Frequency == Frequency.Week && coarse == Frequency.Month;

    private string Placeholder(Period period)
    {
        var value = View.Forecast.ValueIn(View.Series, period);
        return $"now {PlanWords.AsTyped(View.Numbers).For([value]).Cell(value)}";
    }

    /// <summary>
    /// Takes the file's longest periods that the forecast completes, and says how many values that leaves out.
    /// </summary>
    private void Take(UploadedValues file)
    {
        var ahead = View
            .Hierarchy.Frequency.Coarser()
            .Where(coarse => !DoesNotNest(coarse))
            .SelectMany(coarse => View.Forecast.PeriodsAhead(coarse))
            .ToHashSet();
        var completed = file.Values.Where(total => ahead.Contains(total.Period));
        var usable = completed.GroupBy(total => total.Period.Frequency).MinBy(group => group.Key);
        if (usable is null)
            throw new InputException(
                $"\"{file.Name}\" has no total for a period that is longer than a "
                    + $"{View.Hierarchy.Frequency.Noun()} and ends within the forecast. "
                    + "Check its dates, or forecast further."
            );

        _frequency = usable.Key;
        _uploaded = [.. usable];
        var left = file.Values.Count - _uploaded.Count;
        var adjective = usable.Key.Adjective().ToLowerInvariant();
        var seriesCount = _uploaded.DistinctBy(total => total.Series).Count();
        _uploadNote = $"\"{file.Name}\" gives {_uploaded.Count} {adjective} total(s) for {seriesCount} series.";
        if (left > 0)
            _uploadNote += $" {left} more are past, beyond the forecast or for other periods, and are left out.";
    }

    private async Task TakeBudgetAsync()
    {
        var budget = (await Plans.BudgetAsync(View.Shown))?.Value
            ?? throw new InputException("There is no budget yet. Upload one on the Budget tab, or choose a file here.");
        var sheet = new BudgetSheet(budget, View.Hierarchy);
        List<Target> totals =
        [
            .. Periods
                .Select(period =>
                    sheet.Of(View.Series, period) is { } value ? new Target(View.Series.Key, period, value) : null
                )
                .OfType<Target>(),
        ];
        if (totals.Count == 0)
            throw new InputException(
                $"The budget does not cover {View.Series.Name} for a whole {_frequency.Noun()} of the forecast. "
                    + "Choose another series or period."
            );
        Take(new UploadedValues(budget.Name, totals));
    }

    private TimeTie Entry()
    {
        List<Target> totals = _source switch
        {
            Source.Modelled => [],
            Source.Uploaded => [.. _uploaded.Where(total => total.Period.Frequency == _frequency)],
            _ =>
            [
                .. Periods
                    .Where(period => !string.IsNullOrWhiteSpace(_typed.GetValueOrDefault(period)))
                    .Select(period => new Target(
                        View.Series.Key,
                        period,
                        PlanWords.ReadAmount(_typed[period]!, $"Total for {period.Label()}", View.Numbers)
                    )),
            ],
        };
        if (totals.Count == 0 && _source != Source.Modelled)
            throw new InputException(
                $"{(_source == Source.Typed ? "Type" : "Upload")} the total for at least one {_frequency.Noun()}."
            );
        return new TimeTie(
            new Tie(View.Series.Key, _frequency, totals, _byHand ? new DentonSettings(_rho, _lambda, _bias) : null)
        )
        {
            Scenario = ScenarioName,
        };
    }

    /// <summary>Totals that someone else has tied since the form was filled are kept, unless they clash.</summary>
    private async Task TieAsync(string reason)
    {
        var entry = Entry();
        if (Present is { } present && TieMerge.Of(_seen, entry.Tie, present.Current(View.Fitted)) is { } merged)
        {
            Acknowledge(present);
            entry = entry with { Tie = merged };
        }

        await PutAsync(entry, reason);
        Fill(entry.Tie);
    }

    private async Task PreviewAsync()
    {
        var view = View;
        var book = Book;
        var change = book.Putting(Entry());
        var preview = await Task.Run(() =>
        {
            book.Check(change, view.Fitted, view.Options);
            return Show(
                view,
                book.With(change).Apply(view.Fitted, view.Options, view.Plan().Scenario),
                isPreview: true
            );
        });
        if (view == View)
            _content = preview;
    }

    private sealed record Content(Figure Chart, string Explanation, TableView? Totals);
}
