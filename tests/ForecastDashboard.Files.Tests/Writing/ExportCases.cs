using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Files.Writing.Excel;

namespace ForecastDashboard.Files.Tests.Writing;

/// <summary>Small generated forecasts of every shape that a workbook must lay out.</summary>
internal static class ExportCases
{
    public static string[] AwkwardLabels { get; } =
    [
        "=1+1",
        "+44 20",
        "-Refunds",
        "@home",
        "'=quoted",
        "<b>Bold</b> & \"Co\"",
        "_x0041_ stays",
        "Zürich 東京 🙂",
        "007",
    ];

    public static Dictionary<string, Lazy<ForecastExport>> All { get; } =
        new()
        {
            ["ragged tree"] = new(Tree),
            ["crossed"] = new(Crossed),
            ["signed formulas"] = new(Statement),
            ["lines by slice"] = new(Company),
            ["years of flows beside a balance"] = new(() => Company() with { RollUp = Frequency.Year }),
            ["quarters of a fiscal year under way"] = new(() => Tree(fiscalEnd: 6) with { RollUp = Frequency.Quarter }),
            ["years of crossed data"] = new(() => Crossed() with { RollUp = Frequency.Year }),
            ["balances by year"] = new(() =>
                Make(
                    "Group/Item",
                    ["Group", "Item"],
                    [
                        ["A", "x"],
                        ["A", "y"],
                        ["B", "z"],
                    ],
                    kind: SeriesKind.Balance
                ) with
                {
                    RollUp = Frequency.Year,
                }
            ),
            ["scenario"] = new(Scenario),
            ["not reconciled"] = new(() =>
                Tree() is var tree
                    ? tree with
                    {
                        Forecast = tree.Run.Reconcile(new() { Method = Reconciler.None }),
                    }
                    : null
            ),
            ["unrelated series"] = new(() =>
                Make(
                    "none",
                    ["Series"],
                    [
                        ["a"],
                        ["b"],
                    ]
                )
            ),
            ["weeks"] = new(() =>
                Make(
                    "Item",
                    ["Item"],
                    [
                        ["a"],
                        ["b"],
                    ],
                    Period.Week(2023, 50)
                )
            ),
            ["awkward labels"] = new(() => Make("Item", ["Item"], [.. AwkwardLabels.Select(label => new[] { label })])),
            ["too many parts for one formula"] = new(() =>
                Make(
                    "Shop/Till",
                    ["Shop", "Till"],
                    [.. Enumerable.Range(0, 240).Select(i => new[] { $"Shop {i}", "Till" })],
                    periods: 6,
                    horizon: 2
                )
            ),
        };

    public static ForecastExport Tree() => Tree(null);

    public static byte[] Workbook(ForecastExport export, AmountFormat amounts = null, OutputTable table = null)
    {
        using var stream = new MemoryStream();
        ForecastWorkbook.Write(stream, export, amounts, table);
        return stream.ToArray();
    }

    private static ForecastExport Tree(int? fiscalEnd) =>
        Make(
            "Group/Item",
            ["Group", "Item"],
            [
                ["North", "Bolts"],
                ["North", "Nuts"],
                ["South", "Bolts"],
                ["Online", ""],
            ],
            fiscalEnd: fiscalEnd
        );

    private static ForecastExport Crossed() =>
        Make(
            "State/Town * Product",
            ["State", "Town", "Product"],
            [
                .. from town in new[] { "A1", "A2", "B1" }
                from product in new[] { "Tea", "Coffee" }
                select new[] { town[..1], town, product },
            ]
        );

    private static ForecastExport Statement()
    {
        string[] lines = ["Goods", "Services", "Cost", "Tax"];
        var formulas = Formula.ParseAll(
            "Revenue = Goods + Services\nMargin = Revenue - Cost\nProfit = Margin - Tax\nCash = Goods - Cost - Tax",
            lines
        );
        return Make(
            Structure.OfFormulas("Account", formulas),
            Generate(
                ["Account"],
                [.. lines.Select(line => new[] { line })],
                Period.Quarter(2018, 1, FiscalCalendar.EndingIn(6)),
                24
            ),
            4
        );
    }

    private static ForecastExport Company()
    {
        var formulas = Formula.ParseAll("Profit = Sales - Costs", ["Sales", "Costs"]);
        var heads = new LineTraits(SeriesKey.Of(("Line", "Heads"))) { Kind = SeriesKind.Balance, IsMeasure = true };
        var structure = Structure
            .OfLines(
                ["Line", "Account"],
                formulas,
                [
                    ["Entity"],
                ]
            )
            .With([heads]);
        string[] postings =
        [
            "Sales/Goods/North",
            "Sales/Goods/South",
            "Sales/Fees/North",
            "Costs/Rent/North",
            "Costs/Pay/South",
            "Heads//North",
        ];
        string[][] labels = [.. postings.Select(posting => posting.Split('/'))];
        return Make(structure, Generate(["Line", "Account", "Entity"], labels, Period.Month(2020, 1), 44), 16);
    }

    private static ForecastExport Scenario()
    {
        var tree = Tree();
        return tree with
        {
            Forecast = tree.Forecast.Meeting([
                new Target(SeriesKey.Of(("Group", "North")), Period.Month(2023, 10), 1234.5),
            ]),
            Adjustments = [new("Override", "North in Oct 2023 is 1,234.5: new contract")],
        };
    }

    private static ForecastExport Make(
        string structure,
        string[] columns,
        string[][] labels,
        Period? first = null,
        SeriesKind kind = default,
        int? fiscalEnd = null,
        int periods = 44,
        int horizon = 16
    ) =>
        Make(
            Structure.Parse(structure),
            Generate(columns, labels, first ?? Period.Month(2020, 1), periods) with
            {
                Kind = kind,
                Calendar = fiscalEnd is { } month ? FiscalCalendar.EndingIn(month) : default,
            },
            horizon
        );

    private static ForecastExport Make(Structure structure, Actuals actuals, int horizon)
    {
        var run = new FittedRun(
            Hierarchy.From(actuals, structure),
            new RunOptions
            {
                Horizon = horizon,
                Fit = new() { Model = Model.Find(actuals.Rows.Count > 20 ? "mean" : "ets") },
            }
        );
        return new ForecastExport("Sales", run, run.Reconcile(new() { Method = Reconciler.MinTShrink }));
    }

    /// <summary>The second line starts late, and the third has a gap.</summary>
    private static Actuals Generate(string[] columns, string[][] labels, Period first, int periods)
    {
        var random = new Random(5);
        double Value(int row, int t) =>
            (row, t) is (1, < 3) or (2, 4)
                ? double.NaN
                : (100.0 * (1 + (row % 5))) + (t * (row % 3)) + (20 * Math.Sin(t + row)) + (10 * random.NextDouble());
        return new Actuals(
            columns,
            first,
            [
                .. labels.Select(
                    (key, row) => new ActualsRow(key, [.. Enumerable.Range(0, periods).Select(t => Value(row, t))])
                ),
            ]
        );
    }
}
