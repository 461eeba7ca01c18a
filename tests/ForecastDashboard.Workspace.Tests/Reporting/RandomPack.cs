using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Reporting;

namespace ForecastDashboard.Workspace.Tests.Reporting;

/// <summary>
/// The pack of a random tree or statement, with a budget and an earlier forecast that each lack some lines. It knows
/// from the labels alone how the rows should add up.
/// </summary>
internal sealed class RandomPack
{
    private readonly Random _random;
    private readonly Period _first;
    private readonly int _periods;
    private readonly int _entities;

    public RandomPack(int seed)
    {
        _random = new Random(seed);
        var calendar = FiscalCalendar.EndingIn(_random.Next(2) == 0 ? 12 : 6);
        _first = _random.Next(2) == 0 ? Period.Month(2020, 1) : Period.Quarter(2020, 1, calendar);
        var perYear = _first.Frequency.PerYear();
        _periods = (3 * perYear) + _random.Next(perYear);
        _entities = seed % 4 == 1 ? 3 : 14;
        var hierarchy = seed % 2 == 0 ? Tree(calendar) : Statement(calendar);
        var options = new RunOptions
        {
            Horizon = 2 * perYear,
            Fit = new() { Model = Model.Find("drift") },
        };
        var run = new FittedRun(hierarchy, options);
        var forecast = run.Reconcile(new() { Method = _random.Next(2) == 0 ? Reconciler.BottomUp : Reconciler.Ols });

        var outlook = new OutlookFigures(forecast);
        var source = new StatementSource(forecast, new CostSense(hierarchy, []), outlook)
        {
            Against = _random.Next(4) == 0 ? null : new LoadedFigures(Version("Plan", hierarchy), hierarchy),
            LastForecast = new LoadedFigures(Version("Earlier", hierarchy), hierarchy, outlook),
        };
        var facts = new PackFacts(new ForecastExport("Books", run, forecast), source, Numbers.Invariant)
        {
            WithDetail = true,
            Tracked = [new(PeriodSpan.Only(hierarchy.Last), PublishedBefore(hierarchy, options))],
        };
        Pack = new PackDraft(facts, new() { Sections = Enum.GetValues<PackSection>() }).Pack;
    }

    public Pack Pack { get; }

    public bool IsBalance { get; private set; }

    /// <summary>Each subtotal's rows, with costs taken off. Empty for a tree, whose total holds every other row.</summary>
    public Dictionary<string, List<(string Label, int Sign)>> Subtotals { get; } = [];

    private Hierarchy Tree(FiscalCalendar calendar)
    {
        IsBalance = _random.Next(4) == 0;
        List<ActualsRow> rows = [];
        for (var group = _random.Next(2, 31); group > 0; group--)
        {
            var items = _random.Next(3);
            for (var item = 0; item < Math.Max(1, items); item++)
                rows.Add(Row([$"Group {group}", items == 0 ? "" : $"Item {item}", $"Region {_random.Next(2)}"], 1));
        }

        var kind = IsBalance ? SeriesKind.Balance : SeriesKind.Flow;
        var actuals = new Actuals(["Group", "Item", "Region"], _first, rows) { Kind = kind, Calendar = calendar };
        return Hierarchy.From(actuals, Structure.Parse(_random.Next(2) == 0 ? "Group/Item" : "Group/Item * Region"));
    }

    private Hierarchy Statement(FiscalCalendar calendar)
    {
        var storedSign = _random.Next(2) == 0 ? 1 : -1;
        List<ActualsRow> rows = [];
        void Post(string line, double factor)
        {
            for (var account = _random.Next(1, 4); account > 0; account--)
                rows.Add(Row([line, $"Account {account}", $"Entity {_random.Next(_entities)}"], factor));
        }

        Post("Revenue", 4);
        List<Formula> formulas = [];
        var above = "Revenue";
        foreach (var level in Enumerable.Range(1, _random.Next(1, 4)))
        {
            var costs = Enumerable.Range(1, _random.Next(1, 4)).Select(k => $"Cost {level}{k}").ToList();
            costs.ForEach(cost => Post(cost, storedSign));
            var profit = $"Profit {level}";
            formulas.Add(
                new(profit, [new(above, false), .. costs.Select(cost => new FormulaTerm(cost, storedSign > 0))])
            );
            Subtotals[profit] = [(above, 1), .. costs.Select(cost => (cost, -1))];
            above = profit;
        }

        var actuals = new Actuals(["Line", "Account", "Entity"], _first, rows) { Calendar = calendar };
        return Hierarchy.From(
            actuals,
            Structure.OfLines(
                ["Line", "Account"],
                formulas,
                [
                    ["Entity"],
                ]
            )
        );
    }

    /// <summary>Lines differ in size a hundredfold, and some start late.</summary>
    private ActualsRow Row(string[] labels, double factor)
    {
        var size = factor * Math.Pow(10, 3 + (2 * _random.NextDouble()));
        var start = _random.Next(5) == 0 ? _random.Next(_periods / 2) : 0;
        return new(
            labels,
            [.. Enumerable.Range(0, _periods).Select(t => t < start ? double.NaN : size * (1 + _random.NextDouble()))]
        );
    }

    /// <summary>What the forecast was one period ago.</summary>
    private static PublishedFigures PublishedBefore(Hierarchy hierarchy, RunOptions options)
    {
        var run = new FittedRun(hierarchy.Take(hierarchy.Periods - 1), options);
        var planned = PlanBook.Empty.Apply(run, new() { Method = Reconciler.BottomUp }, PlanBook.Baseline);
        return new(planned.Draft("Last month's", "", options), hierarchy);
    }

    private Budget Version(string name, Hierarchy hierarchy)
    {
        var perYear = hierarchy.Frequency.PerYear();
        var lines =
            from leaf in hierarchy.Leaves.Where((_, i) => i == 0 || _random.Next(6) > 0)
            let usual = hierarchy.ActualsOf(leaf)[^1]
            from t in Enumerable.Range(-perYear, 2 * perYear)
            select new BudgetLine(leaf.Key, hierarchy.Last + t, usual * (0.5 + _random.NextDouble()));
        return new(name, [.. lines]);
    }
}
