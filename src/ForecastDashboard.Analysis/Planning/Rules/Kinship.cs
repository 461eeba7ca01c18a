namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>The labels of a line, and of what usually drives it, as patterns over lower-case words.</summary>
/// <param name="Line">The line.</param>
/// <param name="Driver">Its driver.</param>
/// <param name="Rate">What their rate is called, if it has a name.</param>
internal sealed record Kinship(string Line, string Driver, string? Rate = null)
{
    private static readonly string Sales = Words(
        "revenues?|sales|turnover",
        unless: @"costs?|expenses?|marketing|tax\w*|deferred|unearned|salar\w+|commissions?|returns|discounts|rebates"
    );
    private static readonly string CostOfSales = Words(
        @"costs? of (\w+ )?(sales|revenues?|goods|services?|products?)|cogs|(direct|product|service) costs?"
    );
    private static readonly string VariableCosts = Words(
        "materials?|freight|shipping|packaging|commissions?|royalt(y|ies)"
    );
    private static readonly string Pay = Words("salar(y|ies)|wages", unless: @"tax\w*");
    private static readonly string ChargesOnPay = Words(
        "social (charges?|security|costs?)|pensions?|payroll tax(es)?|national insurance|employee benefits"
    );
    private static readonly string IncomeTax = Words(
        "tax(es|ation)?",
        unless: "pre-?tax|pre|before|after|deferred|payable|sales|payroll|property|rate|effect"
    );

    public static IReadOnlyList<Kinship> All { get; } =
    [
        new(ChargesOnPay, Pay),
        new(IncomeTax, Words(@"pre[- ]?tax|before (income )?tax\w*|ebt"), "Tax rate") { IsTax = true },
        new(CostOfSales, Sales),
        new(VariableCosts, Sales),
        new(Pay, Words("ftes?|head ?count|heads|employees"), "Salary per head"),
        new(Words("receivables?|debtors"), Sales),
        new(Words("payables?|creditors|inventor(y|ies)"), CostOfSales),
        new(Words("interest (income|revenue|earned)"), Words("loans", unless: "interest"), "Margin on loans"),
        new(
            Words("interest (expenses?|costs?|paid)"),
            Words("deposits|debt|borrowings", unless: "interest"),
            "Margin on funding"
        ),
        new(Sales, Words("units|volumes?|quantity"), "Price"),
    ];

    public bool IsTax { get; init; }

    private static string Words(string any, string? unless = null) =>
        unless is null ? $@"\b({any})\b" : $@"^(?!.*\b({unless})\b).*\b({any})\b";
}
