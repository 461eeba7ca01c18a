using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine.Tests;

/// <summary>
/// Two entities with eight quarters of actuals, whose naive forecast for 2022 and 2023 is the round numbers below. The
/// US is twice the UK throughout, and keeps its books in dollars at a rate of 1. A UK quarter is: revenue 1,000 + 200 -
/// 100, cost of sales 400 + 50, payroll 200 + 100 + 60, rent 90, pretax profit 200, tax 50, net income 150.
/// </summary>
internal sealed class SmallCompany
{
    public const string Rules = """
        Materials follows Product
        Freight follows Product
        Salaries follows FTE as "Salary per head"
        Social = 20% * Salaries
        Tax follows "Pretax profit" as "Tax rate"
        Cash = lag(Cash) + "Net income"
        "Gross margin %" = "Gross profit" / Revenue
        """;

    public static readonly Period Q1 = Make.Start + 8;
    public static readonly Period Year = Period.Year(2022);

    private const string Formulas = """
        Gross profit = Revenue - Cost of sales
        Pretax profit = Gross profit - Payroll - Overheads
        Net income = Pretax profit - Tax
        """;

    private static readonly (string Line, string Name, string Centre, double Last)[] Accounts =
    [
        ("Revenue", "Product", "Sales", 1000),
        ("Revenue", "Service", "Sales", 200),
        ("Revenue", "Rebates", "Sales", -100),
        ("Cost of sales", "Materials", "Factory", 400),
        ("Cost of sales", "Freight", "Factory", 50),
        ("Payroll", "Salaries", "Factory", 200),
        ("Payroll", "Salaries", "Sales", 100),
        ("Payroll", "Social", "Factory", 40),
        ("Payroll", "Social", "Sales", 20),
        ("Overheads", "Rent", "Factory", 90),
        ("Tax", "Income tax", "Factory", 50),
        ("FTE", "", "Factory", 10),
        ("FTE", "", "Sales", 4),
        ("Cash", "", "", 500),
    ];

    private DateTimeOffset _clock = DateTimeOffset.UnixEpoch;

    public SmallCompany(string rules = Rules, PlannedValue[] planned = null, Reconciler method = null)
    {
        var random = new Random(1);
        ActualsRow RowOf((string Line, string Name, string Centre, double Last) account, string entity)
        {
            var last = account.Last * (entity == "US" ? 2 : 1);
            double[] values =
            [
                .. Enumerable.Range(0, 7).Select(_ => last * (0.97 + (0.06 * random.NextDouble()))),
                last,
            ];
            var currency = entity == "US" && account.Line != "FTE" ? "USD" : null;
            return new ActualsRow([account.Line, account.Name, entity, account.Centre], values) { Currency = currency };
        }

        var actuals = new Actuals(
            ["Line", "Name", "Entity", "Centre"],
            Make.Start,
            [.. Accounts.SelectMany(_ => new[] { "UK", "US" }, RowOf)]
        )
        {
            KeepOrder = true,
            Planned = planned ?? [],
            Rates = new ExchangeRates("GBP", Make.Start, new Dictionary<string, double[]> { ["USD"] = [1] }),
        };
        LineTraits Balance(string line) =>
            new(SeriesKey.Of(("Line", line))) { Kind = SeriesKind.Balance, IsMeasure = true };
        var formulas = Formula.ParseAll(Formulas, Accounts.Select(account => account.Line));
        var structure = Structure
            .OfLines(
                ["Line", "Name"],
                formulas,
                [
                    ["Entity"],
                    ["Centre"],
                ]
            )
            .With([Balance("FTE"), Balance("Cash")]);
        Run = Hierarchy.From(actuals, structure).Run("naive", 8);
        Options = new ReconcileOptions { Method = method ?? Reconciler.WlsVar };
        var lines = rules.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Book = new PlanBook([.. lines.Select(line => Rule.From(line, Hierarchy)), new Scenario("Low")]);
    }

    public FittedRun Run { get; }

    public ReconcileOptions Options { get; }

    public PlanBook Book { get; private set; }

    /// <summary>Where entries go, and whose forecast is read.</summary>
    public string Scenario { get; set; } = PlanBook.Baseline;

    public Hierarchy Hierarchy => Run.Hierarchy;

    public ScenarioForecast Planned => Book.Apply(Run, Options, Scenario);

    /// <summary>A line or an account, in an entity and a centre where they follow it: "Salaries/UK/Factory".</summary>
    public Series this[string path]
    {
        get
        {
            var labels = path.Split('/');
            var line = LineNames.Of(Hierarchy).Matching(labels[0]).Single();
            return Hierarchy[SeriesKey.Of([.. line.Key.Parts, .. new[] { "Entity", "Centre" }.Zip(labels[1..])])];
        }
    }

    public static SeriesKey Entity(string name) => SeriesKey.Of(("Entity", name));

    public double Value(string path, Period period) => Math.Round(Planned.Forecast.ValueIn(this[path], period), 6);

    public double[] Quarters(string path) => [.. Enumerable.Range(0, 4).Select(k => Value(path, Q1 + k))];

    /// <summary>Saves entries as one edit, later than all before it.</summary>
    public SmallCompany Put(params Adjustment[] entries)
    {
        _clock = _clock.AddMinutes(1);
        var change = Book.Putting([.. entries.Select(entry => entry with { Scenario = Scenario })]);
        Book = Book.With(change.SignedBy("Ann", _clock));
        return this;
    }

    public Override Typed(
        string path,
        Period period,
        OverrideKind kind,
        double value = 0,
        Spreading spread = Spreading.Direct
    ) => Override.Typed(Planned, Scenario, this[path].Key, period, kind, value, spread);

    public SmallCompany Type(string path, Period period, OverrideKind kind, double value = 0) =>
        Put(Typed(path, period, kind, value));
}
