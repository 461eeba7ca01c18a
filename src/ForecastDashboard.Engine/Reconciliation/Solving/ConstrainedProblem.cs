using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>
/// Finds the values nearest to given ones that add up, stay above zero where bounded, and hit every equality. Totals
/// are always summed afresh from the solved leaves, so they hold to rounding whatever the sizes of the parts.
/// </summary>
internal sealed class ConstrainedProblem
{
    /// <summary>How closely equalities and identities must hold, relative to the size of their parts.</summary>
    public const double Tolerance = 1e-10;

    private const double NearMiss = 1e-4;
    private const int Refinements = 3;

    private readonly Shape _shape;
    private readonly Weights _weights;
    private readonly bool[] _bounded;
    private readonly Lazy<Projection> _unconstrained;
    private readonly Lazy<BoundIteration?> _iteration;

    public ConstrainedProblem(Shape shape, Weights weights, bool[] bounded, Lazy<Projection>? unconstrained = null)
    {
        _shape = shape;
        _weights = weights;
        _bounded = [.. shape.Series.Select(series => series.IsLeaf && bounded[series.Index])];
        _unconstrained = unconstrained ?? new(() => new Projection(shape.Pattern, weights, []));
        _iteration = new(() =>
            shape.Count >= BoundIteration.MinSeries
            && shape.Identities.Rows == 0
            && !_unconstrained.Value.Factor.IsNearlySingular
                ? new BoundIteration(_unconstrained.Value, weights.Own, _bounded)
                : null
        );
    }

    /// <summary>
    /// Solves from <paramref name="start"/>, which must add up already. Only periods with an equality or a breach are
    /// touched.
    /// </summary>
    /// <exception cref="InputException">The equalities cannot all be met.</exception>
    public Matrix Solve(Matrix start, IReadOnlyList<Equality> equalities, bool inParallel = true)
    {
        var result = start.Copy();
        var groups = Groups(start, equalities);
        void SolveOne(int g)
        {
            var (first, count) = groups[g];
            var own = equalities
                .Where(equality => equality.First >= first && equality.First < first + count)
                .Select(equality => equality with { First = equality.First - first, Last = equality.Last - first });
            var solved = SolveGroup(start.Slice(first, count), Spelled([.. own]));
            for (var i = 0; i < result.Rows; i++)
                solved.Row(i).CopyTo(result.Row(i)[first..]);
        }

        if (inParallel)
            Cores.For(groups.Count, SolveOne);
        else
            for (var g = 0; g < groups.Count; g++)
                SolveOne(g);
        return result;
    }

    /// <summary>
    /// The runs of periods that need solving: those that equalities tie together, and single ones with a breach.
    /// </summary>
    private List<(int First, int Count)> Groups(Matrix start, IReadOnlyList<Equality> equalities)
    {
        var reach = new int[start.Columns];
        foreach (var equality in equalities)
            reach[equality.First] = Math.Max(reach[equality.First], equality.Last + 1);
        foreach (var leaf in _shape.Leaves)
        {
            for (var h = 0; _bounded[leaf] && h < start.Columns; h++)
            {
                if (start[leaf, h] < 0)
                    reach[h] = Math.Max(reach[h], h + 1);
            }
        }

        var groups = new List<(int, int)>();
        for (int first = 0, end; first < reach.Length; first = Math.Max(end, first + 1))
        {
            end = Math.Max(reach[first], IdentitiesHold(start, first) ? 0 : first + 1);
            for (var h = first; h < end; h++)
                end = Math.Max(end, reach[h]);
            if (end > first)
                groups.Add((first, end - first));
        }

        return groups;
    }

    /// <summary>
    /// A sum of 0 over values that cannot be negative makes each of them 0. Saying so outright spares the solver a
    /// problem with no interior, in which its multipliers are not unique.
    /// </summary>
    private List<Equality> Spelled(List<Equality> equalities)
    {
        var lifted = equalities.Where(equality => equality.Value < 0).Select(equality => equality.Series).ToHashSet();
        return
        [
            .. equalities.SelectMany(equality =>
            {
                int[] leaves = equality.Value == 0 ? _shape.Summing.Indices(equality.Series).ToArray() : [];
                var isForced =
                    leaves.Length > 0
                    && Array.TrueForAll(leaves, leaf => _bounded[leaf] && !lifted.Contains(leaf))
                    && _shape.Summing.Values(equality.Series).ToArray().Min() > 0;
                return !isForced
                    ? [equality]
                    : leaves.SelectMany(leaf =>
                        Enumerable
                            .Range(equality.First, equality.Last - equality.First + 1)
                            .Select(h => equality with { Series = leaf, First = h, Last = h })
                    );
            }),
        ];
    }

    private Matrix SolveGroup(Matrix start, List<Equality> equalities)
    {
        if (equalities.Count == 0 && _iteration.Value?.Solve(start.Values) is { } quick)
            return Tidied(new Matrix(start.Rows, 1, quick), equalities);
        if (Attempt(start, equalities, _weights) is { } direct)
            return direct;
        if (PinConflict.Find(_shape, equalities, start.Columns) is { } conflict)
            throw conflict;

        // A trial in which held leaves can move, at a very high price, shows which of them must be released.
        var own = _weights.Own;
        var trial = Attempt(start, equalities, new Weights([.. own.Select(weight => weight > 0 ? 1 : 1e-6)]))
            ?? Attempt(start, equalities, Weights.Equal(own.Length), rounding: 1e-14 * start.Values.Max(Math.Abs))
            ?? throw PinConflict.NeedsNegatives(equalities);
        double Move(int i) =>
            own[i] > 0
                ? 0
                : Enumerable
                    .Range(0, start.Columns)
                    .Where(h =>
                        !equalities.Exists(equality => equality.Series == i && !equality.IsSpan && equality.First == h)
                    )
                    .Sum(h => Math.Abs(trial[i, h] - start[i, h]));
        var largest = _shape.Leaves.Max(Move);
        var typical = own.Where(weight => weight > 0).DefaultIfEmpty(1).Average();
        double[] released =
        [
            .. own.Select((weight, i) => _shape.Series[i].IsLeaf && Move(i) > 1e-3 * largest ? typical : weight),
        ];

        // Weights that differ by more than the arithmetic can hold also defeat nested equalities, so narrow their
        // range.
        var floor = 1e-7 * released.Max();
        return Attempt(start, equalities, _weights with { Own = released })
            ?? Attempt(
                start,
                equalities,
                new Weights([.. released.Select(weight => weight > 0 ? Math.Max(weight, floor) : 0)])
            )
            ?? trial;
    }

    /// <summary>
    /// The solution, or null if it misses an equality. Large multipliers that cancel cost digits, so a near miss is
    /// solved again from where it ended, which needs only small ones.
    /// </summary>
    private Matrix? Attempt(Matrix start, List<Equality> equalities, Weights weights, double rounding = 0)
    {
        var unconstrained = ReferenceEquals(weights, _weights)
            ? _unconstrained
            : new(() => new Projection(_shape.Pattern, weights, []));
        var solver = new BoundedSolver(_shape.Pattern, weights, _bounded, unconstrained);
        var exact = equalities.FindAll(equality => !equality.IsSpan);
        var solved = start;
        for (var round = 0; round < Refinements; round++)
        {
            solved = Tidied(solver.Solve(solved, equalities), exact);
            var miss = equalities.Select(equality => Miss(equality, solved, start, rounding)).DefaultIfEmpty().Max();
            if (!(miss <= NearMiss))
                return null;
            if (miss > Tolerance || !Enumerable.Range(0, solved.Columns).All(h => IdentitiesHold(solved, h)))
                continue;

            foreach (var equality in exact)
                solved[equality.Series, equality.First] = equality.Value;
            return solved;
        }

        return null;
    }

    /// <summary>Takes the rounding error out of leaves at zero or at an equality, and sums the totals.</summary>
    private Matrix Tidied(Matrix solved, List<Equality> exact)
    {
        foreach (var leaf in _shape.Leaves)
        {
            for (var h = 0; _bounded[leaf] && h < solved.Columns; h++)
                solved[leaf, h] = Math.Max(solved[leaf, h], 0);
        }

        foreach (var equality in exact.Where(equality => _shape.Series[equality.Series].IsLeaf))
            solved[equality.Series, equality.First] = equality.Value;
        _shape.SumLeaves(solved);
        return solved;
    }

    /// <summary>How far an equality is missed, relative to the size of its parts.</summary>
    private double Miss(Equality equality, Matrix solved, Matrix start, double rounding)
    {
        var sum = 0.0;
        double size = Math.Abs(equality.Value);
        for (var h = equality.First; h <= equality.Last; h++)
        {
            sum += solved[equality.Series, h];
            foreach (var leaf in _shape.Summing.Indices(equality.Series))
                size += Math.Abs(solved[leaf, h]) + (1e-2 * Math.Abs(start[leaf, h]));
        }

        if (!double.IsFinite(sum))
            return double.PositiveInfinity;
        var miss = Math.Abs(sum - equality.Value);
        return miss <= rounding ? 0 : miss / size;
    }

    private bool IdentitiesHold(Matrix values, int period)
    {
        for (var row = 0; row < _shape.Identities.Rows; row++)
        {
            var sum = 0.0;
            var size = 0.0;
            var leaves = _shape.Identities.Indices(row);
            for (var p = 0; p < leaves.Length; p++)
            {
                var term = _shape.Identities.Values(row)[p] * values[leaves[p], period];
                sum += term;
                size += Math.Abs(term);
            }

            if (!(Math.Abs(sum) <= Tolerance * size))
                return false;
        }

        return true;
    }
}
