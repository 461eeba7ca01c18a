using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Rules;

namespace ForecastDashboard.Engine.Tests;

public class RuleTextTests
{
    private static readonly Hierarchy Company = new SmallCompany().Hierarchy;

    /// <summary>
    /// The company's revenue is 3,300 and its net income 450, in the last actual quarter and the next.
    /// </summary>
    [Theory]
    [InlineData("1 + 2 * 3 - 8 / 4 / 2", 6)]
    [InlineData("-2 ^ 2 + 2 ^ 3 ^ 2 + 4 ^ -0.5", 508.5)]
    [InlineData("(1 + 2.5%) * 200 - -1", 206)]
    [InlineData("min(3, 1, 2) + MAX(0, Revenue - 3000)", 301)]
    [InlineData("if(Revenue >= 3300, 1, 1 / 0) + if(1 <> 1, 10, 20) + (2 < 3) + (2 = 3)", 22)]
    [InlineData("net income / lag(“Revenue”, 1) * 22", 3)]
    [InlineData("\"Revenue / Product\" - \"Line=Revenue,Entity=UK\"", 1900)]
    [InlineData("1 / (Revenue - Revenue)", double.NaN)]
    [InlineData("min(1, 1 / 0)", double.NaN)]
    public void A_formula_means_what_it_does_in_arithmetic(string formula, double expected)
    {
        var memos = new MemoLines(new SmallCompany($"X = {formula}").Planned);

        Assert.Equal(expected, memos.ValueIn(Assert.Single(memos.All), SeriesKey.Total, SmallCompany.Q1), 1e-9);
    }

    [Theory]
    [InlineData("Rent = 5 +", 10, "stops short")]
    [InlineData("Rent = (5", 9, "\")\"")]
    [InlineData("Rent = 5 $ 3", 9, "\"$\" cannot stand here")]
    [InlineData("Rent", 4, "\"follows\"")]
    [InlineData("Rent follows \"Product", 21, "a closing quote")]
    [InlineData("Rent = 2 * Servise", 11, "Did you mean \"Service\"")]
    [InlineData("Rent = sum(Service)", 7, "no function \"sum\"")]
    [InlineData("Rent = lag(Rent, 0.5)", 7, "whole number")]
    [InlineData("Rent follows Service per Region", 25, "Choose from: Entity, Centre, Total")]
    [InlineData("Rent follows Service as Product", 24, "already")]
    public void An_error_says_where_it_is(string text, int start, string words)
    {
        var error = RuleEditor.Check(text, Company, []);

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
        Assert.Equal(start, error.Start);
    }

    [Fact]
    public void Size_and_depth_are_limited_also_through_memo_lines()
    {
        var doubling = Enumerable.Range(1, 40).Select(k => Rule.From($"M{k} = M{k - 1} + M{k - 1}", Company));

        Assert.Contains(
            "nest",
            RuleEditor.Check($"X = {new string('(', 400)}1{new string(')', 400)}", Company, []).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "characters",
            RuleEditor.Check($"X = 1{new string(' ', 2000)}", Company, []).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "terms",
            RuleEditor.Check("Rent = M40", Company, [Rule.From("M0 = 1", Company), .. doubling]).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Any_text_gives_a_rule_or_an_error_within_it()
    {
        string[] pieces =
        [
            "Rent",
            "Service",
            " ",
            " follows ",
            " as ",
            " per ",
            "=",
            "\"",
            "(",
            ")",
            ",",
            "lag",
            "if",
            "1",
            ".",
            "%",
            "-",
            "^",
            "<",
            "é",
            "\0",
        ];
        RandomCase.ForSeeds(400, random =>
        {
            var text =
                random.AnyOf(["", "Rent = "])
                + string.Concat(Enumerable.Range(0, random.Next(9)).Select(_ => random.AnyOf(pieces)));

            var error = RuleEditor.Check(text, Company, []);
            var completion = RuleEditor.Complete(text, random.Next(text.Length + 1), Company, []);

            Assert.InRange(error is null ? 0 : error.Start + error.Length, 0, text.Length);
            Assert.InRange(completion.Start + completion.Length, completion.Start, text.Length);
        });
    }

    [Theory]
    [InlineData("Mat", "Materials")]
    [InlineData("Tax follows pre", "Tax follows \"Pretax profit\"")]
    [InlineData("X = 2 * \"Gross p", "X = 2 * \"Gross profit\"")]
    [InlineData("X = Revenue / net in", "X = Revenue / \"Net income\"")]
    [InlineData("Rent follows FTE per En", "Rent follows FTE per Entity")]
    public void A_name_is_completed(string typed, string completed)
    {
        var completion = RuleEditor.Complete(typed, typed.Length, Company, []);

        Assert.Equal(
            completed,
            typed.Remove(completion.Start, completion.Length).Insert(completion.Start, completion.Options[0])
        );
    }

    [Fact]
    public void A_file_of_rules_skips_comments_and_names_the_line_at_fault()
    {
        string[] lines = ["# Costs", "", "Materials follows Product", "Materials = 5"];

        Assert.Single(Rule.ReadAll(lines[..3], Company));
        Assert.Equal(
            "line 4, character 1",
            Assert.Throws<InputException>(() => Rule.ReadAll(lines, Company)).Problem.Place
        );
    }

    [Theory]
    [InlineData("per")]
    [InlineData("R&D (\"core\") 2")]
    public void Any_name_can_be_written_and_read_back(string name) =>
        Assert.Equal(name, RuleParser.Parse(RuleText.Follows(name, name, name)).Rate.Text);
}
