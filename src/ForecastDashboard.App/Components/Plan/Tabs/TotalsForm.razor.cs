using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Tabs;

/// <summary>
/// Makes overrides of quarters or years that are spread smoothly, from totals that are typed, budgeted, modelled or
/// uploaded.
/// </summary>
public sealed partial class TotalsForm
{
    private static readonly (BiasCorrection, string)[] Corrections =
    [
        (BiasCorrection.None, "No (no bias correction)"),
        (BiasCorrection.Additive, "By an amount (additive)"),
        (BiasCorrection.Multiplicative, "By a ratio (multiplicative)"),
    ];

    private readonly Dictionary<Period, string?> _typed = [];
    private readonly GivingWayChoices _givingWay = new();
    private SeriesKey? _typedFor;
    private Frequency _frequency = Frequency.Year;

    /// <summary>A file's totals for other series than the selected one.</summary>
    private List<Target> _others = [];
    private string? _note;
    private int _revision;
    private bool _byHand;
    private double _rho = DentonSettings.Standard.Rho;
    private double _lambda = DentonSettings.Standard.Lambda;
    private BiasCorrection _bias = DentonSettings.Standard.Bias;

    private List<Period> Periods => View.Forecast.PeriodsAhead(_frequency);

    private IEnumerable<(Frequency, string)> LongerPeriods =>
        View.Hierarchy.Frequency.Coarser().Select(frequency => (frequency, frequency.Title()));

    private DentonSettings? Settings => _byHand ? new DentonSettings(_rho, _lambda, _bias) : null;

    private IEnumerable<Series> Spread =>
        _others.Select(total => View.Hierarchy.Find(total.Series)).OfType<Series>().Prepend(View.Series).Distinct();

    protected override void Build()
    {
        if (!View.Series.Key.Equals(_typedFor))
            Fill([], null);
        _typedFor = View.Series.Key;
    }

    private bool DoesNotNest(Frequency coarse) =>
        View.Hierarchy.Frequency == Frequency.Week && coarse == Frequency.Month;

    private void Type(Period period, string? text)
    {
        _typed[period] = text;
        _revision++;
    }

    private void Fill(IReadOnlyList<Target> totals, string? note)
    {
        _typed.Clear();
        foreach (var total in totals.Where(total => total.Series.Equals(View.Series.Key)))
            _typed[total.Period] = PlanWords.Figure(PlanSigns.Turn(total.Value, SeriesSign), View.Numbers);
        _others = [.. totals.Where(total => !total.Series.Equals(View.Series.Key))];
        _note = note;
        _revision++;
    }

    /// <summary>
    /// Takes the file's longest periods that the forecast completes, and says how many values that leaves out.
    /// </summary>
    private void Take(UploadedValues file)
    {
        var nesting = View.Hierarchy.Frequency.Coarser().Where(coarse => !DoesNotNest(coarse));
        var ahead = nesting.SelectMany(View.Forecast.PeriodsAhead).ToHashSet();
        var completed = file.Values.Where(total => ahead.Contains(total.Period));
        var usable = completed.GroupBy(total => total.Period.Frequency).MinBy(group => group.Key)?.ToList();
        if (usable is null)
        {
            throw new InputException(
                $"\"{file.Name}\" has no total for a period that is longer than a "
                    + $"{View.Hierarchy.Frequency.Noun()} and ends within the forecast. "
                    + "Check its dates, or forecast further."
            );
        }

        _frequency = usable[0].Period.Frequency;
        var left = file.Values.Count - usable.Count;
        var seriesCount = usable.DistinctBy(total => total.Series).Count();
        var note = $"\"{file.Name}\" gives {usable.Count} total(s) for {seriesCount} series.";
        if (left > 0)
            note += $" {left} more are past, beyond the forecast or for other periods, and are left out.";
        Fill(usable, note);
    }

    private async Task TakeBudgetAsync()
    {
        var totals = await Plans.BudgetedAsync(View.Shown, View.Series, Periods);
        if (totals.Count == 0)
        {
            throw new InputException(
                $"No budget covers {View.Series.Name} for a whole {_frequency.Noun()} of the forecast. "
                    + "Load one on the Statement screen, or choose another series or period."
            );
        }

        Fill(totals, "These are the budget's totals.");
    }

    private async Task TakeModelAsync()
    {
        var view = View;
        var frequency = _frequency;
        var totals = await Task.Run(() => Tying.ModelledTotals(view.Fitted, view.Series, frequency));
        if (totals.Count == 0)
            throw new InputException($"The history must hold two whole {frequency.Noun()}s. Type the totals instead.");
        Fill(
            totals,
            $"The history was added up by {frequency.Noun()} and forecast so, which often gives a steadier level."
        );
    }

    private Proposal Propose()
    {
        Target TotalFor(Period period)
        {
            var amount = PlanWords.ReadAmount(_typed[period]!, $"Total for {period.Label()}", View.Numbers);
            return new(View.Series.Key, period, PlanSigns.Turn(amount, SeriesSign));
        }
        Override EntryFor(Target total) =>
            Override.Typed(
                Result,
                ScenarioName,
                total.Series,
                total.Period,
                OverrideKind.Set,
                total.Value,
                Spreading.Tie
            ) with
            {
                TieSettings = Settings,
                GiveWay = _givingWay.For(View.Forecast, View.Hierarchy[total.Series]),
            };

        var typed = Periods.Where(period => !string.IsNullOrWhiteSpace(_typed.GetValueOrDefault(period)));
        List<Target> totals =
        [
            .. typed.Select(TotalFor),
            .. _others.Where(total => total.Period.Frequency == _frequency),
        ];
        if (totals.Count == 0)
            throw new InputException($"Type the total for at least one {_frequency.Noun()}.");
        return Proposing(totals.Select(EntryFor));
    }

    private async Task SpreadAsync(string reason)
    {
        await PutAsync(Propose(), reason);
        Fill([], null);
    }
}
