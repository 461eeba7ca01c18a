using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine.Tests;

public class HierarchyTests
{
    private const double None = double.NaN;

    [Fact]
    public void A_ragged_tree_marks_what_is_summed_and_what_has_ended()
    {
        var hierarchy = Make.Tree(
            "Status/Type",
            ("Deferment/Military", [1]),
            ("Default/", [2]),
            ("Deferment/Default", [4])
        );

        Assert.Equal(
            [
                "(All),(All),Total,7",
                "Default,,Status,2",
                "Deferment,(All),Status,5",
                "Deferment,Default,Status/Type,4",
                "Deferment,Military,Status/Type,1",
            ],
            hierarchy.Series.Select(series =>
                $"{string.Join(',', series.Cells)},{series.Level},{hierarchy.ActualsOf(series)[0]}"
            )
        );
    }

    [Fact]
    public void A_crossing_has_every_level_and_divides_along_each_dimension()
    {
        var hierarchy = Make.Tree("State/Region * Purpose", ("V/M/Work", [1]), ("V/G/Rest", [2]), ("N/S/Work", [4]));

        Assert.Equal(
            ["Total", "State", "Purpose", "State/Region", "State/Purpose", "State/Region/Purpose"],
            hierarchy.Shape.Levels
        );
        Assert.Equal(["Region", "Purpose"], hierarchy.Named("V").Splits.Select(split => split.Name));
        Assert.Equal(5, hierarchy.ActualsOf(hierarchy[SeriesKey.Of(("Purpose", "Work"))])[0]);
    }

    [Fact]
    public void Columns_left_out_of_the_structure_are_summed_over()
    {
        var actuals = new Actuals(["State", "Purpose"], Make.Start, [new(["V", "Work"], [1]), new(["V", "Rest"], [2])]);

        Assert.Equal([3, 3], Hierarchy.From(actuals, Structure.Parse("state")).Values.Values);
        Assert.Equal([2, 1], Hierarchy.From(actuals, Structure.None).Values.Values);
        Assert.Contains(
            "State, Purpose",
            Assert.Throws<InputException>(() => Hierarchy.From(actuals, Structure.Parse("Region"))).Message
        );
    }

    [Fact]
    public void A_gap_is_filled_for_models_and_leaves_no_dip_in_the_parent()
    {
        var hierarchy = Make.Tree("Line", ("A", [10, None, 30]), ("Late", [None, None, 5]));

        Assert.Equal([10, 20, 35], hierarchy.Histories.Of(0).Values);
        Assert.Equal([5], hierarchy.Histories.Of(hierarchy.Named("Late").Index).Values);
        Assert.True(double.IsNaN(hierarchy.ActualsOf(hierarchy.Named("A"))[1]));
    }

    [Theory]
    [InlineData(new[] { 4, 5, 6, None, None, None }, true)]
    [InlineData(new double[] { 4, 5, 6, 0, 0, 0 }, true)]
    [InlineData(new[] { 4, 5, 6, 7, 8, None }, false)]
    [InlineData(new double[] { 4, 0, 0, 2, 0, 0, 0, 0 }, false)]
    public void A_line_is_closed_when_it_is_quiet_for_far_longer_than_ever_before(double[] values, bool closed) =>
        Assert.Equal(closed, Make.One(Make.Start, values).Histories.States[0] == SeriesState.Closed);

    [Theory]
    [InlineData("a,b=c\\d")]
    [InlineData(" <b> ")]
    public void A_key_reads_back_whatever_its_label_holds(string label)
    {
        var key = SeriesKey.Of(("One, two", label), ("B", "x"));

        Assert.True(SeriesKey.TryParse(key.ToString(), out var read));
        Assert.Equal(key, read);
    }

    [Fact]
    public void A_typed_key_may_hold_a_bare_comma()
    {
        Assert.True(SeriesKey.TryParse("Sector=Arts, Entertainment,Industry=Film", out var key));
        Assert.Equal(SeriesKey.Of(("Industry", "Film"), ("Sector", "Arts, Entertainment")), key);
    }

    [Fact]
    public void Formulas_define_signed_totals_over_labels_that_hold_signs()
    {
        var statement = Make.Statement(
            "# notes\nMargin = Net - cost\nNet = Sales - EMEA + Non-recurring",
            ("Sales - EMEA", [10]),
            ("Non-recurring", [1]),
            ("Cost", [4]),
            ("EPS", [9])
        );

        Assert.Equal(
            [
                "Margin,Level 1,7",
                "EPS,Level 1,9",
                "Net,Level 2,11",
                "Cost,Level 2,4",
                "Sales - EMEA,Level 3,10",
                "Non-recurring,Level 3,1",
            ],
            statement.Series.Select(series => $"{series.Name},{series.Level},{statement.ActualsOf(series)[0]}")
        );
        Assert.Equal("Net = \"Sales - EMEA\" + Non-recurring", statement.Structure.Formulas[1].ToString());
    }

    [Theory]
    [InlineData("T = A + B\n\nU = T - Cots", "line 3: \"Cots\" is not a line")]
    [InlineData("T = A + U\nU = T - B", "line 2: the formulas form a cycle")]
    [InlineData("T = T", "line 1: the formulas form a cycle")]
    [InlineData("T = A +", "line 1: a name is missing")]
    [InlineData("T = A\nA plus B", "line 2: there is no name")]
    public void A_bad_formula_is_refused_with_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Formula.ParseAll(text, ["A", "B"])).Message);

    [Fact]
    public void Too_deep_a_tree_or_too_long_a_horizon_is_refused_by_name()
    {
        Assert.Contains(
            "depth of a tree",
            Assert.Throws<InputException>(() => Structure.Parse(string.Join('/', Enumerable.Range(0, 17)))).Message
        );
        Assert.Contains(
            "the horizon",
            Assert.Throws<InputException>(() => Make.One(Make.Start, [1]).Run("naive", 1001)).Message
        );
    }
}
