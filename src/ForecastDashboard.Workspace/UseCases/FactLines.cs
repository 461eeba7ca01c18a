namespace ForecastDashboard.Workspace.UseCases;

/// <summary>What a pivot needs to know of each line of a hierarchy: where it stands, and how it adds up.</summary>
internal sealed class FactLines
{
    /// <summary>The unit of the statement's own lines where no currency is known.</summary>
    private const string PlainUnit = "amount";

    private readonly Hierarchy _hierarchy;
    private readonly Dictionary<Series, Place> _places = [];

    /// <summary>Null where no formula makes a bottom line.</summary>
    private readonly double[]? _weights;

    public FactLines(Hierarchy hierarchy)
    {
        _hierarchy = hierarchy;
        foreach (var (index, line) in hierarchy.Lines.Index())
            Number(line, line, index + 1);

        var bottomLines = hierarchy.Roots.Where(root => hierarchy.FormulasOf(root).Count > 0);
        if (bottomLines.MaxBy(LinesUnder) is { } bottomLine)
            _weights = WeightsIn(bottomLine);
    }

    public FactLine Of(Series series)
    {
        var line = _hierarchy.LineOf(series);
        var place = _places.GetValueOrDefault(line);
        var isMeasure = _hierarchy.IsMeasure(series);
        var unit = isMeasure ? _hierarchy.LabelOf(place?.Line ?? line) : _hierarchy.Currency ?? PlainUnit;
        var sign = isMeasure ? 0 : _weights?[line.Index] ?? 1;
        return new FactLine(sign, place?.Order, place?.LineOrder, unit, _hierarchy.KindOf(series));
    }

    /// <summary>Numbers a line and then its accounts, in reading order.</summary>
    private void Number(Series account, Series line, int lineOrder)
    {
        if (!_places.TryAdd(account, new Place(line, lineOrder, _places.Count + 1)))
            return;
        foreach (var part in _hierarchy.AccountsOf(account))
            Number(part.Series, line, lineOrder);
    }

    /// <summary>
    /// How often each series counts in a total, by first definitions. Totals come before their parts.
    /// </summary>
    private double[] WeightsIn(Series total)
    {
        var weights = new double[_hierarchy.Series.Count];
        weights[total.Index] = 1;
        foreach (var series in _hierarchy.Series.Where(series => !series.IsLeaf))
        {
            foreach (var part in series.Splits[0].Parts)
                weights[part.Series.Index] += weights[series.Index] * part.Sign;
        }

        return weights;
    }

    /// <summary>By all its definitions, so that a total which has several outweighs a subtotal within one.</summary>
    private int LinesUnder(Series total)
    {
        HashSet<Series> reached = [];
        var waiting = new Stack<Series>([total]);
        while (waiting.TryPop(out var line))
        {
            foreach (var part in _hierarchy.FormulasOf(line).SelectMany(formula => formula.Parts))
            {
                if (reached.Add(part.Series))
                    waiting.Push(part.Series);
            }
        }

        return reached.Count;
    }

    private sealed record Place(Series Line, int LineOrder, int Order);
}

/// <param name="Sign">What a value is multiplied by in the bottom line: 0 where it is no part of it.</param>
/// <param name="Order">The place of its account among all lines and accounts.</param>
/// <param name="LineOrder">The place of its line among the lines.</param>
/// <param name="Unit">The currency, or a further measure's own name.</param>
/// <param name="Kind">Whether it adds over time.</param>
internal sealed record FactLine(double Sign, int? Order, int? LineOrder, string Unit, SeriesKind Kind);
