using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>A line or a total as it will be shown, with what it is made of.</summary>
/// <param name="Values">Its values.</param>
/// <param name="Line">The file's line for it; null for a total that only a formula gives.</param>
/// <param name="Parts">Its signed parts; none for a leaf.</param>
internal sealed record Addend(double[] Values, Line? Line, IReadOnlyList<(Addend Addend, int Sign)> Parts)
{
    public int Leaves { get; init; } = 1;

    /// <summary>For a stated total: how far rounding may put it from its parts in each period.</summary>
    public double[] Allowance { get; init; } = [];

    public static Addend Leaf(Line line) => new(line.Values, line, []);

    public bool Equals(Addend? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);

    /// <summary>Works it out again from the lines that are shown.</summary>
    /// <param name="lines">The lines that are shown.</param>
    /// <param name="totals">The stated totals. A part may itself have turned out to be a total along another
    /// column.</param>
    public double[] SumOf(HashSet<Line> lines, IReadOnlyDictionary<Line, Addend> totals)
    {
        var known = new Dictionary<Addend, double[]>();
        double[] Sum(Addend addend)
        {
            if (addend.Parts.Count == 0)
                return addend.Line is { } line ? ValuesOf(line) : new double[Values.Length];
            if (!known.ContainsKey(addend))
                known[addend] = Sums.Of(addend.Parts.Select(part => (Sum(part.Addend), part.Sign)), Values.Length);
            return known[addend];
        }

        double[] ValuesOf(Line line) =>
            lines.Contains(line) || totals.ContainsKey(line) ? line.Values : new double[Values.Length];
        return Sum(this);
    }
}
