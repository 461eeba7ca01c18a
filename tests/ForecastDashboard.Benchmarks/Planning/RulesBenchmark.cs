using System.Globalization;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.Benchmarks;

/// <summary>
/// A statement of 100 accounts in 10 entities, with as many cost centres as make up the leaves. Each edit is laid over
/// those before it, and is timed as the Plan screen runs it: typed, checked, and applied.
/// </summary>
internal sealed class RulesBenchmark : IBenchmark
{
    private const int Accounts = 100;
    private const int Entities = 10;
    private const int Months = 36;
    private const int Horizon = 18;
    private const int RuleCount = 50;

    private const string Formulas = """
        Gross profit = Revenue - Direct costs
        Pretax profit = Gross profit - Payroll - Overheads
        Net income = Pretax profit - Tax
        """;

    public string Name => "rules";

    public string Summary => "An edit under 50 rules against a refit, on 20,000 leaves or the number given.";

    public Task RunAsync(string[] arguments)
    {
        var hierarchy = Generate(
            arguments is [var leaves, ..] ? int.Parse(leaves, CultureInfo.InvariantCulture) : 20_000
        );
        Console.WriteLine(
            $"{hierarchy.Leaves.Count:N0} leaves, {hierarchy.Series.Count:N0} series, {RuleCount} rules, "
                + $"horizon {Horizon}"
        );
        Console.WriteLine($"{"", -44}{"seconds", 9}{"CPU", 9}{"of a refit", 12}");
        var options = new ReconcileOptions();
        FittedRun run = null!;
        var refit = Measure("refit and reconcile", null, () =>
        {
            run = FittedRun.Fit(hierarchy, new RunOptions { Horizon = Horizon });
            run.Reconcile(options);
        });

        var book = PlanBook.Empty;
        var shown = book.Apply(run, options);
        foreach (var (title, entries) in Edits(hierarchy))
        {
            Measure(title, refit, () =>
            {
                var change = book.Putting(entries(shown));
                book.Check(change, run, options);
                book = book.With(change);
                shown = book.Apply(run, options);
                _ = SharedNote.Of(shown.Forecast);
                _ = shown.Flags;
            });
        }

        Measure("the ranges that follow", refit, () => shown.Forecast[hierarchy.Named("Net income")].Interval(0.8));
        return Task.CompletedTask;
    }

    private static double Measure(string title, double? refit, Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        var seconds = Timing.Seconds(work);
        var cpu = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        Console.WriteLine($"{title, -44}{seconds, 9:0.00}{cpu, 9:0.00}{seconds / refit, 12:0.0%}");
        return seconds;
    }

    private static List<(string Title, Func<ScenarioForecast, PlanEntry[]> Entries)> Edits(Hierarchy hierarchy)
    {
        var month = hierarchy.Last + 2;
        var year = month.Within(Frequency.Year, hierarchy.Calendar);
        Override Raise(ScenarioForecast shown, string name, Period period) =>
            Override.Typed(shown, PlanBook.Baseline, hierarchy.Named(name).Key, period, OverrideKind.Percent, 0.05);
        return
        [
            ("all the rules at once", _ => [.. Rule.ReadAll(Rules(), hierarchy)]),
            ("one entity's account in a month", shown => [Raise(shown, "Line=Revenue,Name=A0,Entity=E3", month)]),
            ("all revenue in a year", shown => [Raise(shown, "Line=Revenue", year)]),
            ("a named rate in a year", shown =>
                [RateOverride.Typed(shown, PlanBook.Baseline, "Tax rate", SeriesKey.Total, year, OverrideKind.Set, 0.2)]
            ),
            ("an impact on payroll", _ =>
                [new Impact(hierarchy.Named("Line=Payroll").Key, month, 0.03, IsShare: true) { IsDirect = true }]
            ),
            ("net income in a year, with tax answering", shown => [Raise(shown, "Line=Net income", year)]),
        ];
    }

    /// <summary>Direct costs follow revenue, in chains of two. Some of payroll has formulas with lags.</summary>
    private static IEnumerable<string> Rules()
    {
        for (var k = 20; k < 60; k++)
            yield return $"A{k} follows A{k - 20}";
        for (var k = 60; k < 60 + RuleCount - 41; k++)
            yield return $"A{k} = max(0, 20% * A{k + 10} + 5% * lag(A{k - 40}, 2))";
        yield return "Tax follows \"Pretax profit\" as \"Tax rate\"";
    }

    private static string LineOf(int account) =>
        account switch
        {
            < 20 => "Revenue",
            < 60 => "Direct costs",
            < 80 => "Payroll",
            < Accounts - 1 => "Overheads",
            _ => "Tax",
        };

    private static Hierarchy Generate(int leaves)
    {
        var random = new Random(leaves);
        ActualsRow RowOf(int leaf)
        {
            var account = leaf % Accounts;
            var centre = leaf / Accounts / Entities;
            var size = (account < 20 ? 800 : 100) * (0.5 + random.NextDouble());
            var phase = random.NextDouble();
            double ValueIn(int t) =>
                size * (1 + (0.005 * t) + (0.1 * Math.Sin((t * Math.PI / 6) + phase)) + (0.1 * random.NextDouble()));
            string[] labels =
            [
                LineOf(account),
                $"A{account}",
                $"E{leaf / Accounts % Entities}",
                $"D{centre / 5}",
                $"C{centre}",
            ];
            return new ActualsRow(labels, [.. Enumerable.Range(0, Months).Select(ValueIn)]);
        }

        var actuals = new Actuals(
            ["Line", "Name", "Entity", "Division", "Centre"],
            Period.Month(2021, 1),
            [.. Enumerable.Range(0, leaves).Select(RowOf)]
        );
        var formulas = Formula.ParseAll(Formulas, Enumerable.Range(0, Accounts).Select(LineOf));
        return Hierarchy.From(
            actuals,
            Structure.OfLines(
                ["Line", "Name"],
                formulas,
                [
                    ["Entity"],
                    ["Division", "Centre"],
                ]
            )
        );
    }
}
