using System.Text.RegularExpressions;

namespace ForecastDashboard.Analysis.Planning.Budgets;

/// <summary>What the words of a label say about its line.</summary>
internal static partial class LabelWords
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static bool IsCost(string label) => Cost().IsMatch(label) && !BeforeOrAfter().IsMatch(label);

    /// <summary>A tax is a cost to a company and income to a city, so the word counts only beside a sign.</summary>
    public static bool IsTax(string label) => Tax().IsMatch(label) && !BeforeOrAfter().IsMatch(label);

    public static bool IsIncome(string label) => IsRevenue(label) || (Profit().IsMatch(label) && !IsCost(label));

    /// <summary>Whether it is what customers pay, which unlike a profit is never below zero.</summary>
    public static bool IsRevenue(string label) =>
        Revenue().IsMatch(label) && !IsCost(label) && !IsTax(label) && !Selling().IsMatch(label);

    [GeneratedRegex(
        @"\b(costs?|expenses?|expenditures?|spend|spending|opex|capex|cogs|overheads?|outlays?|payroll|salaries"
            + @"|depreciation|despesas?|fte|ftes|headcount)\b",
        AnyCase
    )]
    private static partial Regex Cost();

    [GeneratedRegex(@"\b(tax|taxes|taxation)\b", AnyCase)]
    private static partial Regex Tax();

    /// <summary>"Profit before tax" and "Income after expenses" name what they leave out or take off.</summary>
    [GeneratedRegex(@"\b(before|after|net of|pre)\b", AnyCase)]
    private static partial Regex BeforeOrAfter();

    [GeneratedRegex(@"\b(revenues?|sales|receipts|turnover|receitas?)\b|^(total )?income$|Revenue$", AnyCase)]
    private static partial Regex Revenue();

    [GeneratedRegex(@"\b(marketing|commissions?|returns|discounts?|deferred|unearned)\b|CostOf", AnyCase)]
    private static partial Regex Selling();

    [GeneratedRegex(@"\b(income|profits?|margins?|earnings|ebit|ebitda|result|surplus)\b", AnyCase)]
    private static partial Regex Profit();
}
