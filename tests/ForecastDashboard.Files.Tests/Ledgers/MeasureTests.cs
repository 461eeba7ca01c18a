using ForecastDashboard.Files.Reading;
using static ForecastDashboard.Files.Tests.Beside;

namespace ForecastDashboard.Files.Tests;

public class MeasureTests
{
    [Fact]
    public void Each_column_of_values_becomes_a_line_outside_the_totals()
    {
        var reading = Read(
            Measures("Period,Cash,Capex\n2024-01,900,7\n2024-02,950,8\n2024-03,990,9\n", "balances.csv")
        );

        var hierarchy = reading.Hierarchy;
        Assert.Equal(["Profit", "Cash", "Capex"], reading.LineNames()[^3..]);
        Assert.Equal([SeriesKind.Balance, SeriesKind.Flow], hierarchy.Lines.TakeLast(2).Select(hierarchy.KindOf));
        Assert.Equal([900, 950, 990], hierarchy.Of("Cash"));
        Assert.Equal([108, 155, 173], hierarchy.Of("Profit"));
    }

    [Theory]
    [InlineData("Period,Entity,FTE\n2024-01,Ams,3\n2024-01,Lon,4\n2024-01,Total,7\n2024-02,ams,5\n2024-02,Lon,6\n")]
    [InlineData("Company,Jan-24,Feb-24\nAms,3,5\nLon,4,6\nTotal,7,11\n")]
    [InlineData("Period,Ams,Lon\n2024-01,3,4\n2024-02,5,6\n")]
    [InlineData(
        "Period,Entity,Metric,Value\n2024-01,Ams,FTE,3\n2024-01,Lon,FTE,4\n2024-02,Ams,FTE,5\n"
            + "2024-02,Lon,FTE,6\n2024-01,Ams,Cash,80\n2024-02,Ams,Cash,90\n"
    )]
    public void Heads_are_found_in_any_layout(string text)
    {
        var hierarchy = Read(Measures(text, "FTE.csv")).Hierarchy;

        Assert.Equal([7, 11, double.NaN], hierarchy.Of("FTE"));
        Assert.Equal([3, 5, double.NaN], hierarchy.Of("FTE / Ams"));
        Assert.Equal(SeriesKind.Balance, hierarchy.KindOf(hierarchy.Named("Line=FTE")));
    }

    [Fact]
    public void Values_past_the_last_actual_are_a_plan()
    {
        var reading = Read(Measures("Period,Entity,FTE\n2024-02,Ams,3\n2024-03,Ams,4\n2024-04,Ams,6\n2024-05,Ams,7\n"));

        Assert.Equal(Period.Month(2024, 3), reading.Hierarchy.Last);
        Assert.Equal(
            ["2024-04 6", "2024-05 7"],
            reading.Actuals.Planned.Select(planned => $"{planned.Period} {planned.Value}")
        );
    }

    [Fact]
    public void Finer_periods_give_the_sum_of_a_flow_and_the_last_of_a_balance()
    {
        var days = Enumerable
            .Range(0, 91)
            .Select(t => FormattableString.Invariant($"{new DateOnly(2024, 1, 1).AddDays(t):O},{1000 + t},2\n"));

        var hierarchy = Read(Measures("Date,Cash,Orders\n" + string.Concat(days))).Hierarchy;

        Assert.Equal([1030, 1059, 1090], hierarchy.Of("Cash"));
        Assert.Equal([62, 58, 62], hierarchy.Of("Orders"));
    }

    [Fact]
    public void Money_is_translated_where_its_file_names_a_currency_and_heads_never_are()
    {
        var hierarchy = Read(
            Measures("Period,Entity,Currency,Cash,FTE\n2024-01,Lon,GBP,100,4\n2024-02,Lon,GBP,100,4\n")
        ).Hierarchy;

        Assert.Equal([120, 150], hierarchy.Of("Cash")[..2]);
        Assert.Equal([4, 4], hierarchy.Of("FTE")[..2]);
    }

    [Fact]
    public void A_later_file_with_fewer_keys_takes_the_place_of_the_earlier_in_its_periods()
    {
        var reading = Read(
            Measures("Period,Entity,FTE\n2024-01,Ams,3\n2024-01,Lon,4\n2024-02,Ams,3\n2024-02,Lon,4\n"),
            Measures("Period,FTE\n2024-02,9\n2024-03,10\n", "later.csv")
        );

        Assert.Equal([7, 9, 10], reading.Hierarchy.Of("FTE"));
    }

    [Fact]
    public void A_label_that_the_ledger_lacks_is_kept_and_reported_at_its_cell()
    {
        var reading = Read(Measures("Period,Entity,FTE\n2024-01,Ams,3\n2024-01,Paris,4\n2024-02,Ams,3\n"));

        Assert.Equal(7, reading.Hierarchy.Of("FTE")[0]);
        Assert.Contains(
            "measures.csv: Row 3, column 2 (cell B3): the actuals have no Entity \"Paris\"",
            reading.Warnings()
        );
    }

    [Fact]
    public void A_gap_that_leaves_a_total_short_is_reported()
    {
        var reading = Read(Measures("Period,Entity,FTE\n2024-01,Ams,\n2024-01,Lon,4\n2024-02,Ams,3\n2024-02,Lon,4\n"));

        Assert.Contains("\"FTE / Ams\" has no value for 2024-01", reading.Warnings());
    }

    [Fact]
    public void A_measure_cannot_take_the_name_of_a_line() =>
        Assert.Contains(
            "\"Revenue\" is a line of the actuals already",
            Refusal(Measures("Period,Revenue\n2024-01,3\n2024-02,4\n"))
        );

    [Fact]
    public void Other_columns_of_a_tree_stand_under_the_key_Measure()
    {
        const string Text = """
            Month,Region,Sales,Profit,Quantity,Discount
            2024-01,East,100,20,5,0.1
            2024-01,West,50,-5,2,0.2
            2024-02,East,110,22,6,0.1
            2024-02,West,60,7,3,0.2
            """;
        var options = new ReadOptions { Company = new() { Also = ["Profit", "Quantity"] } };

        var reading = Given.Read(Text, options);

        Assert.Equal("Measure * Region", reading.Structure.ToString());
        Assert.Equal(["Sales", "Profit", "Quantity"], reading.LineNames());
        Assert.Equal([15, 29], reading.Hierarchy.Of("Profit"));
        Assert.Equal([2, 3], reading.Hierarchy.Of("Quantity / West"));
        Assert.Contains("and \"Discount\" set aside", reading.Warnings());
        Assert.Equal(
            [55, 53],
            Given.Read(Text, options with { Formulas = "Cost = Sales - Profit" }).Hierarchy.Of("Cost / West")
        );
    }
}
