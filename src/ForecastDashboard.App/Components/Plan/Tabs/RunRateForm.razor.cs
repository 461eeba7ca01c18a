using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class RunRateForm
{
    private static readonly (Basis, string)[] Bases =
    [
        (Basis.LastValue, "The last value"),
        (Basis.Average, "A recent average"),
        (Basis.LastYear, "Last year, plus a percentage"),
        (Basis.Budget, "The rest of the budget"),
    ];

    private readonly GivingWayChoices _givingWay = new();
    private Basis _basis;
    private bool _extends;
    private int _window = 3;
    private string _growth = "";
    private Target? _budget;

    private enum Basis
    {
        LastValue,
        Average,
        LastYear,
        Budget,
    }

    private Period Year => View.Forecast.First.Within(Frequency.Year, View.Hierarchy.Calendar);

    private string NoBudget =>
        $"No budget covers {View.Series.Name} for all of {Year.Label()}. Load one on the Statement screen.";

    private string Hint =>
        (_basis, _budget) switch
        {
            (Basis.LastYear, _) =>
                $"Each {View.Hierarchy.Frequency.Noun()} is the same one a year earlier, and so much more.",
            (Basis.Budget, null) => NoBudget,
            (Basis.Budget, { } budget) => $"The rest of {Year.Label()} takes what the actuals leave of "
                + $"{View.Numbers.Exact(SeriesSign * budget.Value)}.",
            _ => "The forecast will have no seasonal pattern.",
        };

    protected override Task BuildAsync()
    {
        var year = Year;
        _budget = null;
        return PrepareAsync<IReadOnlyList<Target>>(
            view => Plans.BudgetedAsync(view.Shown, view.Series, [year]),
            totals => _budget = totals?.ElementAtOrDefault(0)
        );
    }

    private double StoredGrowth()
    {
        var percent = PlanWords.ReadNumber(_growth.Replace("%", ""), "Plus", View.Numbers);
        return PlanSigns.Turn(percent / 100, View.Signs().OfShare(View.Series.Key));
    }

    private Proposal Propose()
    {
        var key = View.Series.Key;
        Shift rate = _basis switch
        {
            Basis.LastYear => new LastYearPlus(key, StoredGrowth()),
            Basis.Budget => new RestOfBudget(key, Year, _budget?.Value ?? throw new InputException(NoBudget)),
            _ => new RunRate(key, _basis == Basis.Average ? _window : 1, _extends),
        };
        return Proposing(rate with { IsDirect = true, GiveWay = _givingWay.For(View.Forecast, View.Series) });
    }
}
