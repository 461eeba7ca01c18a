using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine.Tests;

public class CostSenseTests
{
    [Fact]
    public void Costs_are_told_by_the_formulas_signs_and_a_mark_overrules_the_words()
    {
        var statement = Make.Statement(
            "Profit = Fees - Outgoings\nOutgoings = Rent - Rebates",
            ("Fees", [9, 9]),
            ("Rent", [4, 4]),
            ("Rebates", [1, 1])
        );
        var tree = Make.Tree("Kind/Line", ("Cost of sales/Freight", [1, 1]), ("Sales/Shop", [5, 5]));

        Assert.Equal(["Outgoings", "Rent"], Costs(statement));
        Assert.Equal(["Cost of sales", "Cost of sales / Freight"], Costs(tree));
        Assert.Equal(["Cost of sales"], Costs(tree, new CostMark(tree.Named("Cost of sales / Freight").Key, false)));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_cost_that_is_stored_negative_reads_as_a_cost_marked_or_not(bool isMarked)
    {
        var tree = Make.Tree(
            "Section/Account",
            ("Revenue/Shipping cost recovery", [90, 95]),
            ("Premises/Rent", [-40, -40]),
            ("Taxes/Income tax", [-5, -6])
        );
        var sense = new CostSense(tree, isMarked ? [new(tree.Named("Premises").Key, IsCost: true)] : []);

        Assert.Equal((true, -1, 1), Reading(sense, tree.Named("Premises / Rent")));
        Assert.Equal((true, -1, 1), Reading(sense, tree.Named("Taxes / Income tax")));
        Assert.Equal((false, 1, 1), Reading(sense, tree.Named("Revenue / Shipping cost recovery")));
        Assert.Equal((false, 1, 1), Reading(sense, tree.Named("Total")));
    }

    [Fact]
    public void A_loss_and_a_negative_other_income_are_not_costs()
    {
        var statement = Make.Statement(
            "Outgoings = Wages + Rent\nTrading = Sales + Outgoings\nResult = Trading + Other income",
            ("Sales", [5, 6]),
            ("Wages", [-9, -9]),
            ("Rent", [-2, -2]),
            ("Other income", [-1, -1])
        );

        Assert.Equal(["Outgoings", "Rent", "Wages"], Costs(statement));
        Assert.All(statement.Series, series => Assert.Equal(1, new CostSense(statement, []).DirectionOf(series)));
    }

    [Fact]
    public void Revenue_that_is_stored_as_a_credit_reads_as_income_and_so_does_its_profit()
    {
        (string, double[])[] rows = [("Sales", [-50, -60]), ("Wages", [30, 30])];

        foreach (var hierarchy in new[] { Make.Tree("Line", rows), Make.Statement("Total = Sales + Wages", rows) })
        {
            var sense = new CostSense(hierarchy, []);
            Assert.Equal((false, -1, -1), Reading(sense, hierarchy.Named("Sales")));
            Assert.Equal((true, 1, -1), Reading(sense, hierarchy.Named("Wages")));
            Assert.Equal((false, -1, -1), Reading(sense, hierarchy.Roots[0]));
        }
    }

    [Fact]
    public void A_tax_that_is_collected_is_income()
    {
        var tree = Make.Tree("Sector", ("Retail", [5, 6]), ("Hotels", [2, 2]));

        Assert.DoesNotContain(tree.Series, new CostSense(tree, [], "Wage tax").IsCost);
    }

    [Fact]
    public void A_stated_sense_holds_in_every_slice_until_a_mark_overrules_it()
    {
        var grants = SeriesKey.Of(("Line", "Grants"));
        var structure = Structure
            .OfLines(
                ["Line", "Name"],
                [],
                [
                    ["Entity"],
                ]
            )
            .With([new LineTraits(grants) { Sense = Sense.Cost }]);
        var hierarchy = Hierarchy.From(
            new Actuals(
                ["Line", "Name", "Entity"],
                Make.Start,
                [new(["Grants", "Arts", "North"], [1, 2]), new(["Gifts", "Cash", "North"], [3, 4])]
            ),
            structure
        );

        Assert.Equal(["Grants", "Grants / Arts", "Grants / Arts / North", "Grants / North"], Costs(hierarchy));
        Assert.Empty(Costs(hierarchy, new CostMark(grants, IsCost: false)));
    }

    private static string[] Costs(Hierarchy hierarchy, params CostMark[] marks) =>
        [.. hierarchy.Series.Where(new CostSense(hierarchy, marks).IsCost).Select(series => series.Name).Order()];

    private static (bool IsCost, int Sign, int Direction) Reading(CostSense sense, Series series) =>
        (sense.IsCost(series), sense.SignOf(series), sense.DirectionOf(series));
}
