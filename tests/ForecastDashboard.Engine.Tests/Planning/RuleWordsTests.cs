using ForecastDashboard.Analysis.Planning.Rules;

namespace ForecastDashboard.Engine.Tests;

public class RuleWordsTests
{
    [Theory]
    [InlineData("Materials follows \"Product sales\" as \"Unit cost\"", "Materials: in proportion to Product sales")]
    [InlineData("Pay follows FTE per Entity, Team", "Pay: in proportion to FTE, for each Entity and Team")]
    [InlineData("\"Social charges\" = 22% * Salaries", "Social charges: 22% of Salaries")]
    [InlineData("Fee = (Sales - Rebates) * 0.015", "Fee: 1.5% of (Sales − Rebates)")]
    [InlineData(
        "Cash = lag(Cash) + Profit - (Debt - lag(Debt))",
        "Cash: previous Cash + Profit − (Debt − previous Debt)"
    )]
    [InlineData("Rent = lag(Rent, 12) * 1.03", "Rent: Rent 12 periods earlier × 1.03")]
    [InlineData("A = B / (C * 1200)", "A: B ÷ (C × 1,200)")]
    [InlineData("A = -(B + C)", "A: −(B + C)")]
    [InlineData("Tax = 25% * max(Profit, 0)", "Tax: 25% of (the highest of Profit and 0)")]
    [InlineData("Bonus = if(Profit >= 100, 5, 0)", "Bonus: 5 if Profit is at least 100, and otherwise 0")]
    [InlineData("A = = B", "A = = B")]
    public void A_rule_reads_as_words_and_keeps_the_brackets_that_matter(string text, string words) =>
        Assert.Equal(words, RuleWords.Of(new Rule("", text)));

    [Fact]
    public void A_memo_line_is_a_mere_definition_unless_another_rule_reads_it()
    {
        var firm = Make.Statement("Profit = Sales - Wages", ("Sales", [9, 9]), ("Wages", [4, 4]));
        Rule[] rules =
        [
            new("Margin", "Margin = Profit / Sales"),
            new("Base", "Base = Sales - 1"),
            new("Wages", "Wages = 50% * base"),
        ];

        Assert.Equal([true, false, false], rules.Select(rule => RuleWords.IsDefinition(rule, rules, firm)));
    }
}
