using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Testing;

/// <summary>
/// Monthly statements from 2021 to 2023 whose last month is in round numbers. A naive model repeats that month, so the
/// effect of any change can be worked out by hand.
/// </summary>
internal static class SteadyBooks
{
    private const int Months = 36;

    public static RunOptions TwoYears { get; } =
        new()
        {
            Horizon = 24,
            Fit = new() { Model = Model.Find("naive") },
        };

    /// <summary>
    /// North sells 1,000 a month and South 500. Materials are 40% of sales, and payroll is 200 and 100, so that the
    /// profit is 400 and 200.
    /// </summary>
    public static NewVersion Shops(int costSign = 1)
    {
        ActualsRow[] Shop(string name, double sales, int seed) =>
            [
                new(["Sales", name], Ending(sales, seed)),
                new(["Materials", name], Ending(costSign * 0.4 * sales, seed)),
                new(["Payroll", name], Ending(costSign * 0.2 * sales, seed + 1, swing: 0.01)),
            ];

        var profit = costSign > 0 ? "Profit = Sales - Materials - Payroll" : "Profit = Sales + Materials + Payroll";
        var actuals = new Actuals(
            ["Line", "Shop"],
            Period.Month(2021, 1),
            [.. Shop("North", 1000, 1), .. Shop("South", 500, 5)]
        );
        return new(
            actuals,
            Structure.OfLines(
                ["Line"],
                Formula.ParseAll(profit, ["Sales", "Materials", "Payroll"]),
                [
                    ["Shop"],
                ]
            )
        );
    }

    /// <summary>
    /// Mortgages of 800,000 earn 0.30% a month and business loans of 200,000 earn 0.50%: 2,400 and 1,000. Funding costs
    /// 1,200 and 400.
    /// </summary>
    public static NewVersion Bank()
    {
        ActualsRow[] Book(string name, double loans, double margin, double funding, int seed) =>
            [
                new(["Interest income", name], Ending(loans * margin, seed)),
                new(["Interest expense", name], Ending(funding, seed + 1)),
                new(["Loans", name], Ending(loans, seed)),
            ];

        ActualsRow[] rows =
        [
            .. Book("Mortgages", 800_000, 0.003, 1200, 1),
            .. Book("Business", 200_000, 0.005, 400, 5),
        ];
        var formulas = Formula.ParseAll(
            "Net interest income = Interest income - Interest expense",
            ["Interest income", "Interest expense"]
        );
        var loans = new LineTraits(SeriesKey.Of(("Line", "Loans"))) { Kind = SeriesKind.Balance, IsMeasure = true };
        var structure = Structure
            .OfLines(
                ["Line"],
                formulas,
                [
                    ["Book"],
                ]
            )
            .With([loans]);
        return new(new Actuals(["Line", "Book"], Period.Month(2021, 1), rows), structure);
    }

    /// <summary>Lines with one seed move together.</summary>
    private static double[] Ending(double last, int seed, double swing = 0.1)
    {
        var random = new Random(seed);
        var earlier = Enumerable.Range(0, Months - 1).Select(_ => last * (1 + (swing * (random.NextDouble() - 0.5))));
        return [.. earlier, last];
    }
}
