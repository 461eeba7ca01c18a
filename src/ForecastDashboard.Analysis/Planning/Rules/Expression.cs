namespace ForecastDashboard.Analysis.Planning.Rules;

internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    Min,
    Max,
}

/// <summary>Where an expression reads its lines: one slice, in one period or span.</summary>
internal interface IAmounts
{
    /// <summary>The line's amount so many periods earlier; NaN where there is none.</summary>
    double Of(Reference line, int lag);
}

/// <summary>
/// The right side of a rule. As parsed it holds <see cref="Name"/>s and <see cref="Call"/>s, which binding replaces.
/// </summary>
internal abstract record Expression
{
    public virtual IEnumerable<Expression> Operands => [];

    /// <summary>NaN where it divides by zero, takes a root of a negative, or reads a missing amount.</summary>
    public virtual double ValueIn(IAmounts amounts, int lag = 0) =>
        throw new InvalidOperationException("The expression has not been bound.");

    /// <summary>Itself and all within it, each with the lag that it is read at.</summary>
    public IEnumerable<(Expression Node, int Lag)> Nodes()
    {
        var waiting = new Stack<(Expression Node, int Lag)>([(this, 0)]);
        while (waiting.TryPop(out var next))
        {
            yield return next;
            var lag = next.Lag + (next.Node is Lagged lagged ? lagged.Periods : 0);
            foreach (var operand in next.Node.Operands)
                waiting.Push((operand, lag));
        }
    }
}

/// <summary>A name, and where it stands in the text with its quotes.</summary>
internal sealed record Name(string Text, int Start, int Length) : Expression;

internal sealed record Call(Name Function, IReadOnlyList<Expression> Arguments) : Expression
{
    public override IEnumerable<Expression> Operands => Arguments;
}

internal sealed record Constant(double Value) : Expression
{
    public override double ValueIn(IAmounts amounts, int lag = 0) => Value;
}

/// <summary>A line of the data.</summary>
/// <param name="Line">The line, over all slices.</param>
/// <param name="Place">Its place among the lines that the expression names.</param>
/// <param name="IsAveraged">Whether a span takes its mean, as a balance does under a flow's rate.</param>
internal sealed record Reference(Series Line, int Place, bool IsAveraged = false) : Expression
{
    public override double ValueIn(IAmounts amounts, int lag = 0) => amounts.Of(this, lag);
}

internal sealed record Lagged(Expression Operand, int Periods) : Expression
{
    public override IEnumerable<Expression> Operands => [Operand];

    public override double ValueIn(IAmounts amounts, int lag = 0) => Operand.ValueIn(amounts, lag + Periods);
}

/// <summary>Only the branch that is taken is worked out, so a condition can guard a division.</summary>
internal sealed record Conditional(Expression Condition, Expression Then, Expression Otherwise) : Expression
{
    public override IEnumerable<Expression> Operands => [Condition, Then, Otherwise];

    public override double ValueIn(IAmounts amounts, int lag = 0)
    {
        var condition = Condition.ValueIn(amounts, lag);
        if (double.IsNaN(condition))
            return double.NaN;
        return (condition != 0 ? Then : Otherwise).ValueIn(amounts, lag);
    }
}

/// <summary>A comparison gives 1 where it holds, and 0 where it does not.</summary>
internal sealed record Operation(Operator Operator, Expression Left, Expression Right) : Expression
{
    /// <summary>The limit on actuals. Beyond it, sums of results could overflow.</summary>
    private const double MaxAmount = 1e100;

    public override IEnumerable<Expression> Operands => [Left, Right];

    public override double ValueIn(IAmounts amounts, int lag = 0)
    {
        var left = Left.ValueIn(amounts, lag);
        var right = Right.ValueIn(amounts, lag);
        if (double.IsNaN(left) || double.IsNaN(right))
            return double.NaN;

        var result = Operator switch
        {
            Operator.Add => left + right,
            Operator.Subtract => left - right,
            Operator.Multiply => left * right,
            Operator.Divide => left / right,
            Operator.Power => Math.Pow(left, right),
            Operator.Min => Math.Min(left, right),
            Operator.Max => Math.Max(left, right),
            _ => Holds(left, right) ? 1 : 0,
        };
        return Math.Abs(result) <= MaxAmount ? result : double.NaN;
    }

    private bool Holds(double left, double right) =>
        Operator switch
        {
            Operator.Less => left < right,
            Operator.LessOrEqual => left <= right,
            Operator.Greater => left > right,
            Operator.GreaterOrEqual => left >= right,
            Operator.Equal => left == right,
            _ => left != right,
        };
}
