using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine.Tests;

public sealed class LineTests
{
    private const string Subtotals = "Gross = Revenue - Materials\nProfit = Gross - Payroll";

    private static readonly (string, double[])[] Ledger =
    [
        ("Payroll/Wages/North/Shop", [5, 5, 5, 5]),
        ("Payroll/Wages/South/Office", [7, 7, 7, 7]),
        ("Revenue/Services/North/Shop", [10, 10, 10, 10]),
        ("Revenue/Goods/North/Shop", [100, 100, 100, 100]),
        ("Materials/Steel/North/Shop", [40, 40, 40, 40]),
        ("Cash//North/", [1, 2, 3, 4]),
        ("Cash//South/", [10, 20, 30, 40]),
    ];

    private static readonly LineTraits Cash = new(Key("Line=Cash")) { Kind = SeriesKind.Balance, IsMeasure = true };

    [Fact]
    public void A_line_exists_in_each_slice_that_has_a_posting_beneath_it()
    {
        var company = Company(Subtotals, Ledger);

        Assert.Equal(65, company.ActualsOf(company.Named("Line=Profit,Entity=North"))[0]);
        Assert.Equal(-7, company.ActualsOf(company.Named("Line=Profit,Centre=Office"))[0]);
        Assert.Null(company.Find(Key("Line=Gross,Entity=South")));
        Assert.Null(company.Find(SeriesKey.Total));
    }

    [Fact]
    public void Lines_read_from_revenue_down_with_measures_last() =>
        Assert.Equal(
            ["Revenue", "Materials", "Gross", "Payroll", "Profit", "Cash"],
            Company(Subtotals, Ledger, Cash).Lines.Select(line => line.Name)
        );

    [Fact]
    public void A_statement_keeps_the_order_of_its_file_with_each_total_after_its_last_part()
    {
        string[] labels = ["Profit", "Sales", "Other income", "Rent", "Costs", "Pay"];
        var actuals = new Actuals(["Line"], Make.Start, [.. labels.Select(label => new ActualsRow([label], [1]))]);
        var formulas = Formula.ParseAll("Profit = Other income + Sales - Costs\nCosts = Pay + Rent", labels);

        var statement = Hierarchy.From(actuals with { KeepOrder = true }, Structure.OfFormulas("Line", formulas));

        Assert.Equal(
            ["Sales", "Other income", "Rent", "Pay", "Costs", "Profit"],
            statement.Lines.Select(line => line.Name)
        );
        Assert.Equal("Rent and Pay", statement.NameOfLevel("Level 3"));
    }

    [Theory]
    [InlineData("Goods,Fees,Sales,Pay,Profit", "Goods,Fees,Sales,Pay,Profit")]
    [InlineData("Pay,Profit,Goods,Sales,Fees", "Fees,Goods,Sales,Pay,Profit")]
    public void A_long_table_gives_its_order_only_where_that_is_a_statements(string rows, string expected)
    {
        var labels = rows.Split(',');
        var actuals = new Actuals(["Line"], Make.Start, [.. labels.Select(label => new ActualsRow([label], [1]))]);
        var formulas = Formula.ParseAll("Sales = Fees + Goods\nProfit = Sales - Pay", labels);

        var statement = Hierarchy.From(actuals, Structure.OfFormulas("Line", formulas));

        Assert.Equal(expected.Split(','), statement.Lines.Select(line => line.Name));
    }

    [Fact]
    public void A_map_orders_accounts_and_slices()
    {
        LineTraits[] order =
        [
            new(Key("Account=Services")),
            new(Key("Account=Goods")),
            new(Key("Entity=South")),
            new(Key("Entity=North")),
        ];

        var company = Company(Subtotals, Ledger, order);

        Assert.Equal(["Services", "Goods"], company.AccountsOf(company.Named("Revenue")).Select(part => part.Label));
        Assert.Equal(["South", "North"], company.Named("Payroll").Splits[1].Parts.Select(part => part.Label));
    }

    [Fact]
    public void A_measure_with_fewer_keys_is_a_leaf_over_the_rest()
    {
        var company = Company(Subtotals, Ledger, Cash);

        var north = company.Named("Line=Cash,Entity=North");
        Assert.True(north.IsLeaf);
        Assert.True(company.IsMeasure(north));
        Assert.Equal(["Cash", "(All)", "North", "(All)"], north.Cells);
        Assert.Equal("Measure by Entity", company.NameOfLevel(north.Level));
        Assert.Equal(["Entity"], company.Named("Cash").Splits.Select(split => split.Name));
    }

    [Fact]
    public void Flows_add_over_a_year_while_balances_take_its_end()
    {
        var company = Company(Subtotals, Ledger, Cash);
        var forecast = company.Run("naive", horizon: 4).Reconcile(new() { Method = Reconciler.BottomUp });

        var cash = Outlook.Of(forecast, company.Named("Cash"), Frequency.Year);
        var revenue = Outlook.Of(forecast, company.Named("Revenue"), Frequency.Year);
        var set = forecast.Meeting([new Target(Key("Line=Cash"), Period.Year(2021), 50)]);

        Assert.Equal((44, 44), (cash.Past[0].Actual.Value, cash.Future[0].Mean));
        Assert.Equal((440, 440), (revenue.Past[0].Actual.Value, revenue.Future[0].Mean));
        Assert.Equal(50, set.MeanOf("Cash", 3), 1e-9);
    }

    [Fact]
    public void A_series_is_its_line_in_its_slice()
    {
        var company = Company(Subtotals, Ledger);
        var wages = company.Named("Account=Wages,Entity=South");

        Assert.Equal(Key("Line=Payroll,Account=Wages"), company.LineOf(wages).Key);
        Assert.Equal(Key("Entity=South"), company.SliceOf(wages));
        Assert.Equal("Wages", company.LabelOf(wages));
        Assert.Equal(
            Key("Line=Profit,Entity=South"),
            company.Find(company.Named("Profit"), company.SliceOf(wages)).Key
        );
        Assert.Equal("Account by Entity", company.NameOfLevel(wages.Level));
    }

    [Fact]
    public void A_second_definition_binds_only_where_it_has_parts()
    {
        var company = Company(
            "Sales = Goods + Services\nSales = Home + Abroad",
            [
                ("Goods//North/", [6, 7, 6, 7]),
                ("Services//North/", [4, 3, 5, 4]),
                ("Home//North/", [10, 10, 11, 11]),
                ("Goods//South/", [20, 21, 20, 22]),
                ("Abroad//West/", [5, 6, 5, 6]),
            ]
        );

        var forecast = company.Run("mean", horizon: 1).Reconcile(new() { Method = Reconciler.Ols });

        Assert.Equal(35, company.ActualsOf(company.Named("Sales"))[0]);
        Assert.Equal(20.75, forecast.MeanOf("Sales / South"), 1e-9);
        Assert.Equal(1, company.Shape.Identities.Rows);
        RandomCase.AssertAddsUp(forecast);
    }

    [Fact]
    public void A_formula_may_not_hide_the_accounts_of_a_line()
    {
        var refusal = Assert.Throws<InputException>(() => Company("Revenue = Materials + Payroll", Ledger));

        Assert.Contains("\"Revenue\" has a formula, and accounts of its own", refusal.Message);
    }

    private static SeriesKey Key(string text) => SeriesKey.TryParse(text, out var key) ? key : null;

    private static Hierarchy Company(
        string formulas,
        (string Labels, double[] Values)[] rows,
        params LineTraits[] traits
    )
    {
        var actuals = new Actuals(
            ["Line", "Account", "Entity", "Centre"],
            Make.Start,
            [.. rows.Select(row => new ActualsRow(row.Labels.Split('/'), row.Values))]
        );
        var parsed = Formula.ParseAll(formulas, actuals.Rows.Select(row => row.Labels[0]));
        var structure = Structure.OfLines(
            ["Line", "Account"],
            parsed,
            [
                ["Entity"],
                ["Centre"],
            ]
        );
        return Hierarchy.From(actuals, structure.With(traits));
    }
}
