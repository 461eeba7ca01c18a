using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Ledgers;
using static ForecastDashboard.Files.Tests.Beside;

namespace ForecastDashboard.Files.Tests;

public class MapTests
{
    [Fact]
    public void Accounts_are_signed_translated_and_nested_under_the_lines_of_each_entity()
    {
        var reading = Read();

        Assert.Equal("Line/Name * Entity", reading.Structure.ToString());
        Assert.Equal(["Revenue", "Direct costs", "Margin", "Overheads", "Profit"], reading.LineNames());
        Assert.Equal([160, 200, 260], reading.Hierarchy.Of("Revenue / Goods"));
        Assert.Equal([48, 90, 100], reading.Hierarchy.Of("Profit / Lon"));
    }

    [Fact]
    public void A_code_that_the_map_lacks_is_kept_apart_with_its_amount_and_its_cell()
    {
        var reading = Given.Read(Postings + "2024-02,Lon,GBP,7000,1000\n", Options());

        Assert.Equal([0, 1500, 0], reading.Hierarchy.Of("Unmapped / 7000"));
        Assert.Equal([108, 155, 173], reading.Hierarchy.Of("Profit"));
        var warning = reading.Findings[0];
        Assert.Equal("D13", warning.Cell.Value.Name);
        Assert.Contains("\"7000\" (1,500). It goes under \"Unmapped\", which no subtotal includes", warning.Message);
    }

    [Fact]
    public void A_formula_may_name_Unmapped_and_a_line_with_no_postings()
    {
        var options = Options(Map(Accounts + "9000,Income tax,Tax,1\n")) with
        {
            Formulas = "Profit = Revenue - Direct costs - Overheads - Tax - Unmapped",
        };

        Assert.Equal([108, 155, 173], Given.Read(Postings, options).Hierarchy.Of("Profit"));
        Assert.Equal(
            [108, 150, 173],
            Given.Read(Postings + "2024-02,Ams,EUR,7000,5\n", options).Hierarchy.Of("Profit")
        );
    }

    [Fact]
    public void Becomes_merges_through_all_history_and_in_the_side_files()
    {
        var reading = Read(
            Map("Entity,Region,Becomes\nLon,North,Benelux\nAms,West,Benelux\n", "entities.csv"),
            Measures("Period,Entity,FTE\n2024-01,Ams,3\n2024-01,Lon,4\n2024-02,Benelux,8\n")
        );

        Assert.Equal([108, 155, 173], reading.Hierarchy.Of("Profit / Benelux"));
        Assert.Equal([7, 8, double.NaN], reading.Hierarchy.Of("FTE / Benelux"));
    }

    [Fact]
    public void A_map_may_be_of_a_column_that_another_makes_and_may_give_the_currency()
    {
        var ledger = Postings.Replace("Currency,", "").Replace("EUR,", "").Replace("GBP,", "");
        var options = Options(
            Map("Line,Becomes,Sense,Kind\nOverheads,Indirect costs,cost,balance\n", "lines.csv"),
            Map("Entity,Currency\nAms,EUR\nLon,gbp\n", "entities.csv")
        );

        var hierarchy = Given.Read(ledger, options).Hierarchy;

        Assert.Equal([108, 155, 173], hierarchy.Of("Profit"));
        var rent = hierarchy.Named("Name=Rent");
        Assert.Equal(
            ("Indirect costs / Rent", Sense.Cost, SeriesKind.Balance),
            (rent.Name, hierarchy.StatedSenseOf(rent), hierarchy.KindOf(rent))
        );
    }

    [Fact]
    public void Lines_keep_the_order_of_the_map()
    {
        var options = Options(Map("Account,Line,Sign\n4000,Revenue,-1\n6000,Overheads,1\n5000,Direct costs,1\n")) with
        {
            Formulas = "Profit = Revenue - Direct costs - Overheads",
        };

        Assert.Equal(["Revenue", "Overheads", "Direct costs", "Profit"], Given.Read(Postings, options).LineNames());
    }

    [Theory]
    [InlineData("05000")]
    [InlineData("5000.0")]
    [InlineData("\"5,000\"")]
    public void Codes_meet_though_a_spreadsheet_has_taken_them_for_numbers(string code) =>
        Assert.Equal([40, 45, 47], Read(Map(Accounts.Replace("5000", code))).Hierarchy.Of("Direct costs"));

    [Fact]
    public void A_line_that_the_map_spells_otherwise_does_not_leave_the_subtotals_unseen()
    {
        var ledger = Postings + "2024-01,Ams,EUR,6100,8\n";

        var inCapitals = Given.Read(ledger, Options(Map(Accounts + "6100,Travel,OVERHEADS.,1\n")));
        var mistyped = Given.Read(ledger, Options(Map(Accounts + "6100,Travel,Overhaeds,1\n")));

        Assert.Equal(100, inCapitals.Hierarchy.Of("Profit")[0]);
        Assert.Contains("\"Overhaeds\" (8) is in no subtotal", mistyped.Warnings());
    }

    [Theory]
    [InlineData(
        Accounts + "4000,Goods,Overheads,1\n",
        "map.csv: Row 5, column 1 (cell A5): \"4000\" is mapped twice, here and in row 2"
    )]
    [InlineData("Account,Becomes\n4000,5000\n5000,6000\n6000,4000\n", "(cell A4): the renames go round in a circle")]
    [InlineData("Account,Line,Sign\n4000,Revenue,2\n", "(cell C2): \"2\" is not a sign")]
    [InlineData("Account,Line,Kind\n4000,Revenue,stock\n", "(cell C2): \"stock\" is not a kind")]
    [InlineData(
        "Account,Line\n1,Revenue\n2,Overheads\n",
        "(cell A1): none of the map's labels is in the column \"Account\""
    )]
    [InlineData("Product,Line\nTea,Revenue\n", "(cell A1): \"Product\" is not a key column")]
    [InlineData(
        "Account,Name,Line\n4000,Sales, net,Revenue\n",
        "(cell D2): this row has more fields than there are headings"
    )]
    [InlineData("Account,Line\n", "the map lists no label")]
    [InlineData("Account\n4000\n", "map.csv: a map needs two columns or more")]
    public void A_bad_map_is_refused_at_its_cell(string map, string message) =>
        Assert.Contains(message, Refusal(Map(map)));

    [Fact]
    public void Accounts_under_the_name_of_a_subtotal_are_not_lost()
    {
        var options = Options(Map(Accounts + "7000,Fees,Margin,1\n"));

        var refusal = Assert.ThrowsAny<InputException>(() =>
            Given.Read(Postings + "2024-01,Ams,EUR,7000,9\n", options)
        );

        Assert.Contains("\"Margin\" has amounts of its own", refusal.Message);
    }

    [Fact]
    public void A_rename_that_matches_nothing_is_reported_at_its_cell()
    {
        var reading = Read(Map("Entity,Becomes\nAms,Amsterdam\nLondon,Britain\n", "entities.csv"));

        Assert.Contains(
            "entities.csv: Row 3, column 1 (cell A3): the actuals have no Entity \"London\"",
            reading.Warnings()
        );
    }

    [Theory]
    [InlineData("Period,Currency,Rate\n2024-01,GBP,1.2\n2024-02,GBP,1.5\n2024-03,GBP,2\n2024-01,EUR,1\n")]
    [InlineData("Currency,Jan-24,Feb-24,Mar-24\nGBP,1.2,1.5,2\nUSD,0.9,0.9,0.9\n")]
    [InlineData("Month;GBP/EUR;USD/EUR\n2024-01;1,200;0,900\n2024-02;1,500;0,900\n2024-03;2,000;0,900\n")]
    [InlineData(
        "Date,From,To,Rate\n2024-01-10,GBP,EUR,1.1\n2024-01-20,GBP,EUR,1.3\n2024-02-29,GBP,EUR,1.5\n"
            + "2024-03-31,GBP,EUR,2\n2024-03-31,GBP,USD,9\n"
    )]
    [InlineData("Period,GBP\n2024,2\n2024-01,1.2\n2024-02,1.5\n")]
    public void Rates_may_be_long_or_wide_and_for_periods_of_any_length(string rates) =>
        Assert.Equal([60, 90, 140], Read(Rates(rates)).Hierarchy.Of("Revenue / Lon"), (a, b) => Math.Abs(a - b) < 1e-9);

    [Theory]
    [InlineData("Period,GBP\n2024-01,1.2\n2024-03,2\n", "There is no rate into EUR for GBP in 2024-02")]
    [InlineData("Period,USD\n2024-01,1.2\n2024-02,1.1\n", "GBP in 2024-01 to 2024-03")]
    [InlineData("Period,GBP\n2024-01,1.2\n2024-02,0\n2024-03,2\n", "(cell B3): the rate of GBP for 2024-02 is 0")]
    [InlineData(Pounds + "2024-02,1.6\n", "(cell B5): GBP has a second rate for 2024-02")]
    [InlineData("Period,EUR/GBP\n2024-01,0.8\n2024-02,0.7\n", "the rates are given in GBP")]
    [InlineData("Period,GBP,EUR\n2024-01,1.3,1.1\n2024-02,1.3,1.1\n", "(cell C2): EUR is the reporting currency")]
    public void A_bad_rate_is_refused(string rates, string message) => Assert.Contains(message, Refusal(Rates(rates)));

    [Fact]
    public void Amounts_that_are_converted_already_are_not_converted_again()
    {
        var refusal = Assert.ThrowsAny<InputException>(() =>
            Given.Read(Postings.Replace("Amount", "Amount EUR"), Options())
        );

        Assert.Contains("in one currency already", refusal.Message);
    }

    [Fact]
    public void Currencies_are_never_added_without_a_warning()
    {
        var inAColumn = Given.Read(Postings, ReadOptions.ForScreen with { Formulas = "Margin = 4000 + 5000" });
        var local = Postings.Replace("Currency,", "").Replace("EUR,", "").Replace("GBP,", "");
        var inAMap = Given.Read(
            local,
            new() { Company = new() { Files = [Map("Entity,Currency\nAms,EUR\nLon,GBP\n")] } }
        );

        Assert.Contains("should not be added together", inAColumn.Warnings());
        Assert.Contains("totals add them as they stand", inAMap.Warnings());
    }

    [Fact]
    public void Without_slices_a_command_sums_over_the_other_keys_and_says_so()
    {
        var reading = Given.Read(Postings, Options().WithCompany(setup => setup with { Slices = null }));

        Assert.Equal("Line/Name", reading.Structure.ToString());
        Assert.Contains("summed over \"Entity\"", reading.Warnings());
    }

    [Fact]
    public void The_usual_subtotals_are_offered_over_lines_that_have_none()
    {
        const string Chart =
            "Account,Line,Sign\n4000,Revenue,-1\n5000,Cost of sales,1\n6000,Depreciation,1\n7000,Payroll,1\n"
            + "9000,Income tax,1\n";
        var ledger = Postings + "2024-01,Ams,EUR,7000,5\n2024-01,Ams,EUR,9000,3\n";
        var options = Options(Map(Chart)) with { Formulas = null };

        var offered = UsualSubtotals.For(Given.Read(ledger, options).Hierarchy);

        Assert.Equal(
            "Gross profit = Revenue - Cost of sales\nEBITDA = Gross profit - Payroll\n"
                + "Operating profit = EBITDA - Depreciation\nNet income = Operating profit - Income tax",
            offered
        );
        Assert.Null(UsualSubtotals.For(Given.Read(ledger, options with { Formulas = offered }).Hierarchy));
    }
}
