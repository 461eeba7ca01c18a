using System.Text;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Tests;

public sealed class DeliveryTests
{
    private const string March = "Line,Jan-24,Feb-24,Mar-24\nRent,10,11,12\nWages,25,23,28\nFax,1,1,2\n";

    [Fact]
    public void Next_months_file_shows_its_new_periods_new_series_and_restatements()
    {
        var (_, changes) = Add(
            Given.Read(March),
            "Line,Jan-24,Feb-24,Mar-24,Apr-24\nRent,10,11,12,13\nWages,25,20,28,21\nPower,,,,5\n"
        );

        Assert.Equal([Period.Month(2024, 4)], changes.NewPeriods);
        Assert.Equal(("Power", "Fax"), (changes.NewSeries.Single().Name, changes.GoneSeries.Single().Name));
        Assert.Equal(
            [("Wages", Period.Month(2024, 2), 23.0, 20.0)],
            changes.Restated.Select(actual => (actual.Series.Name, actual.Period, actual.Before, actual.After))
        );
    }

    [Fact]
    public void A_file_of_one_month_is_joined_to_the_history()
    {
        var (joined, changes) = Add(Given.Read(March), "Line,Apr-24\nRent,13\nWages,21\nFax,3\n");

        Assert.Equal([36, 35, 42, 37], joined.Of("Total"));
        Assert.Empty(changes.Restated);
    }

    [Fact]
    public void The_saved_choices_settle_what_the_new_file_leaves_open()
    {
        var first = Given.Read(
            "Date;Amount\n01/01/2024;-1.000,5\n01/02/2024;-2.000\n01/03/2024;-3.000\n",
            new()
            {
                DateOrder = DateOrder.DayFirst,
                FlipSigns = true,
                Until = "2024-03",
            }
        );
        Assert.Equal(
            [1000.5, 2000, 3000, 4000, 5000],
            Add(first, "Date;Amount\n01/04/2024;-4.000\n01/05/2024;-5.000\n").Joined.Of("Total")
        );
    }

    [Fact]
    public void One_month_of_a_statement_keeps_the_formulas_of_its_history()
    {
        var history = new Template().Expand(
            "Line,{@MMM-yy}\nIntake,{a}\nOutgo,{b}\nLeft over,{a-b}\nLevy,{c}\nProfit,{a-b-c}"
        );
        var (joined, changes) = Add(
            Given.Read(history),
            "Line,Jul-23\nIntake,100\nOutgo,30\nLeft over,70\nLevy,5\nProfit,65\n"
        );

        Assert.Equal((19, 65.0), (joined.Periods, joined.Of("Profit")[^1]));
        Assert.Empty(changes.NewSeries);
    }

    [Fact]
    public void One_month_of_an_outline_keeps_the_tree_of_its_history()
    {
        var history = new Template().Expand(
            "Line,{@MMM-yy}\nNorth,{a+b}\nLeeds,{a}\nYork,{b}\nSouth,{c+d}\nBath,{c}\nDover,{d}"
        );
        var (joined, changes) = Add(
            Given.Read(history),
            "Line,Jul-23\nNorth,30\nLeeds,10\nYork,20\nSouth,7\nBath,3\nDover,4\n"
        );

        Assert.Equal((19, 37.0), (joined.Periods, joined.Of("Total")[^1]));
        Assert.Empty(changes.NewSeries);
    }

    [Fact]
    public void One_month_of_a_list_with_an_unmarked_total_does_not_count_it_twice()
    {
        var history = new Template().Expand(
            "Month,Line,Amount\n~{@yyyy-MM},Leeds,{a}\n~{@yyyy-MM},York,{b}\n~{@yyyy-MM},Company,{a+b}"
        );
        var (joined, changes) = Add(
            Given.Read(history),
            "Month,Line,Amount\n2023-07,Leeds,10\n2023-07,York,20\n2023-07,Company,30\n"
        );

        Assert.Equal((19, 30.0), (joined.Periods, joined.Of("Total")[^1]));
        Assert.Empty(changes.NewSeries);
    }

    [Fact]
    public void One_month_with_one_label_in_a_key_column_keeps_that_column()
    {
        var history = new Template().Expand(
            "Month,Region,Product,Amount\n~{@yyyy-MM},North,Tea,{a}\n~{@yyyy-MM},North,Cocoa,{b}\n~{@yyyy-MM},South,Tea,{c}\n~{@yyyy-MM},South,Cocoa,{d}"
        );
        var (joined, _) = Add(
            Given.Read(history),
            "Month,Region,Product,Amount\n2023-07,North,Tea,10\n2023-07,North,Cocoa,20\n"
        );

        Assert.Equal((19, 30.0), (joined.Periods, joined.Of("North")[^1]));
    }

    private static (Hierarchy Joined, DeliveryChanges Changes) Add(FileReading first, string next)
    {
        using var file = DataFile.Open(new MemoryStream(Encoding.UTF8.GetBytes(next)), "next.csv");
        var before = new Delivered(first.Actuals, first.Structure, first.Hierarchy);
        var options = Delivery.OptionsFor(file, ReadOptions.FromJson(first.Choices.ToJson()), first.Hierarchy);
        var joined = Delivery.Join(before, Delivery.Read(file, options, first.Hierarchy)).Hierarchy;
        return (joined, DeliveryChanges.Between(first.Hierarchy, joined));
    }
}
