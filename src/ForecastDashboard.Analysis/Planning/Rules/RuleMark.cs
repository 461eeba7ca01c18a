namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>A leaf in a period of the forecast.</summary>
internal readonly record struct Cell(int Leaf, int Period);

/// <summary>What a ruled cell rests on once an adjustment has changed it.</summary>
internal enum Footing
{
    /// <summary>The rule's result, as under an impact.</summary>
    Rule,

    /// <summary>The rule's driver, as under a rate that was typed over.</summary>
    Driver,

    /// <summary>Nothing: the cell keeps its value.</summary>
    Fixed,
}

/// <summary>
/// How an adjustment has changed a ruled cell, which is then its footing times a factor, plus an amount.
/// </summary>
internal readonly record struct RuleMark(Footing Footing, double Factor, double Amount)
{
    public static RuleMark None { get; } = new(Footing.Rule, 1, 0);

    public static RuleMark FixedAt(double value) => new(Footing.Fixed, 0, value);

    public double ValueFrom(double result, double driver) =>
        Footing switch
        {
            Footing.Rule => (Factor * result) + Amount,
            Footing.Driver => (Factor * driver) + Amount,
            _ => Amount,
        };

    public RuleMark Times(double factor) => this with { Factor = Factor * factor, Amount = Amount * factor };

    public RuleMark Plus(double amount) => this with { Amount = Amount + amount };
}
