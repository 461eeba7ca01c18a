using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Tests.Deliveries;

public class StatementDeliveryTests
{
    private const string Statement = """
        ,Jan-24,Feb-24,Mar-24,Apr-24,May-24,Jun-24
        Revenue
          Tickets,9100,9730,10410,9980,11270,12040
          Other,1210,1340,1170,1450,1380,1520
        Total revenue,10310,11070,11580,11430,12650,13560
        Costs
          Wages,4120,4170,4330,4290,4510,4620
          Film hire,2730,2950,3140,3010,3390,3570
          Other,410,530,470,390,560,440
        Total costs,7260,7650,7940,7690,8460,8630
        Operating profit,3050,3420,3640,3740,4190,4930
        Margin %,29.6%,30.9%,31.4%,32.7%,33.1%,36.4%
        Tax,611,683,729,747,839,985
        Net profit,2439,2737,2911,2993,3351,3945
        """;

    private const string Tree = """
        ,Jan-24,Feb-24,Mar-24,Apr-24,May-24
        North
          Leeds,101,103,108,104,111
          Other,52,57,51,59,63
        Total North,153,160,159,163,174
        South
          Bath,83,89,81,87,92
          Other,31,37,34,39,33
        Total South,114,126,115,126,125
        Total,267,286,274,289,299
        """;

    private static readonly SavedHistory History = Saved.From(Statement);
    private static readonly double[] Profits = [2439, 2737, 2911, 2993, 3351, 3945];

    [Theory]
    [InlineData("  Wages,4700\n  Film hire,3600\n  Other,500", 8800, "", 3900)]
    [InlineData("  Wages,4700\n  Other,500", 5200, "", 7500)]
    [InlineData("  Wages,4700\n  Cleaning,250\n  Film hire,3600\n  Other,500\n  Power,100", 9150, "", 3550)]
    [InlineData("  Wages,4700\n  Film hire,3600\n  Other,500", 8800, "Interest,120\n", 3780)]
    [InlineData("  Wages,4700\n  Film hire,3600\n  Other,500", 8800, "Grants,120\n", 4020)]
    public void One_month_keeps_every_past_profit_and_gives_its_own(string costs, int total, string below, int profit)
    {
        var delivered = History.Add(July(costs, total, below, profit));

        Assert.Equal([.. Profits, profit], delivered.Of("Net profit"));
        Assert.Equal(total, delivered.Of("Total costs")[^1]);
        Assert.Empty(delivered.ChangesFrom(History).Changed());
        Assert.DoesNotContain(delivered.History.Hierarchy.Series, series =>
            series.Name.Contains("Unallocated") || series.Name.Contains('%')
        );
    }

    [Fact]
    public void A_line_that_the_files_total_shows_to_be_absent_is_zero()
    {
        var delivered = History.Add(July("  Wages,4700\n  Other,500", 5200, "", 7500));

        Assert.Equal(0, delivered.Of("Film hire")[^1]);
    }

    [Fact]
    public void A_total_that_disagrees_keeps_its_stated_value_unless_the_reading_uses_the_parts()
    {
        var july = July("  Wages,4700\n  Film hire,3600\n  Other,500", 8890, "", 3810);
        var byParts = History with { Reading = History.Reading with { Mismatch = MismatchRule.Parts } };

        Assert.Equal([.. Profits, 3810], History.Add(july).Of("Net profit"));
        Assert.Contains(
            "disagrees with its parts in 2024-07, by 90",
            Assert.Single(History.Add(july).Warnings).Problem.ToString()
        );
        Assert.Equal([.. Profits, 3900], byParts.Add(july).Of("Net profit"));
    }

    [Fact]
    public void A_new_line_with_no_totals_joins_its_neighbours_or_is_asked_about()
    {
        var byPlace = History.Add(",Jul-24\nCosts\n  Wages,4700\n  Cleaning,250");
        var asked = History.Answering(
            ",Jul-24\nTickets,12500\nCleaning,250\nWages,4700",
            "\"Cleaning\" is new",
            "Under Total costs"
        );

        Assert.Equal(4950, byPlace.Of("Total costs")[^1]);
        Assert.Equal(7550, asked.Of("Net profit")[^1]);
    }

    [Fact]
    public void Costs_that_turn_negative_are_asked_about_and_flipped()
    {
        const string Negative =
            ",Jul-24\nRevenue\n  Tickets,12200\n  Other,1500\nTotal revenue,13700\nCosts\n  Wages,-4700\n  Film hire,-3600\n  Other,-500\n  Power,-100\n"
            + "Total costs,-8900\nOperating profit,4800\nTax,-1000\nNet profit,3800";

        var delivered = History.Answering(Negative, "opposite sign", "Flip");

        Assert.Equal([.. Profits, 3800], delivered.Of("Net profit"));
        Assert.Equal((8900, 100), (delivered.Of("Total costs")[^1], delivered.Of("Power")[^1]));
    }

    [Fact]
    public void A_few_corrections_with_their_own_total_leave_the_other_lines_alone()
    {
        var delivered = History.Add(",Feb-24\nCosts\n  Wages,4200\nTotal costs,4200");

        Assert.Equal([7260, 7680, 7940, 7690, 8460, 8630], delivered.Of("Total costs"));
        Assert.Contains("covers only this file's lines", Assert.Single(delivered.Warnings).Problem.ToString());
    }

    [Fact]
    public void A_renamed_account_keeps_its_history_and_its_formula()
    {
        var delivered = History.Add(",May-24,Jun-24\nCosts\n  Payroll,4510,4620\n  Film hire,3390,3570");

        Assert.Equal([4120, 4170, 4330, 4290, 4510, 4620], delivered.Of("Payroll"));
        Assert.Equal(Profits, delivered.Of("Net profit"));
    }

    [Fact]
    public void One_month_of_an_outline_keeps_its_tree_and_tells_repeated_labels_apart()
    {
        var june =
            ",Jun-24\nSouth\n  Other,30\n  Bath,90\n  Wells,10\nTotal South,130\nNorth\n  Leeds,110\n  Other,60\nTotal North,170\nWest\n  Truro,20\nTotal West,20\nTotal,320";

        var delivered = Saved.From(Tree).Add(june);

        Assert.Equal([267, 286, 274, 289, 299, 320], delivered.Of("Total"));
        Assert.Equal(
            [30, 60, 10, 20],
            new[] { "South / Other", "North / Other", "South / Wells", "West / Truro" }.Select(name =>
                delivered.Of(name)[^1]
            )
        );
    }

    private static string July(string costs, int totalCosts, string belowOperatingProfit, int profit) =>
        $",Jul-24\nRevenue\n  Tickets,12200\n  Other,1500\nTotal revenue,13700\nCosts\n{costs}\nTotal costs,{totalCosts}\n"
        + $"Operating profit,{13700 - totalCosts}\nMargin %,35.8%\n{belowOperatingProfit}Tax,1000\nNet profit,{profit}";
}
