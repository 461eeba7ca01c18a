using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>
/// Holds a delivery's lines against the totals that it states. A total that agrees shows that the lines it lacks are 0.
/// One that does not keeps its stated value, through an Unallocated line, unless the reading says to use the parts.
/// </summary>
internal sealed class StatedTotals(
    SavedHistory saved,
    Structure structure,
    StatedFile file,
    Overlay overlay,
    List<DeliveryWarning> warnings
)
{
    private const string Unallocated = Discovery.Mismatches.Unallocated;

    private readonly Books _books = overlay.Books;
    private readonly HashSet<(SeriesKey Leaf, Period Period)> _unexplained = [];
    private readonly HashSet<SeriesKey> _partial = [];
    private Structure _structure = structure;

    /// <summary>The history so far, in which each total that the file may state is a series.</summary>
    private SavedHistory _joined = null!;

    /// <returns>The history with the delivery in it.</returns>
    public SavedHistory Check()
    {
        if (!overlay.Lines.Exists(line => line.IsTotal))
            return Joined();
        _joined = Joined().BySlice();
        var totals = overlay.Lines.FindAll(line => line.IsTotal && TotalOf(line) is not null);
        foreach (var level in SmallestFirst(totals))
        {
            var differences = level
                .Select(line => (Line: line, Total: TotalOf(line)!, Amounts: DifferencesOf(line)))
                .ToList();
            var allocated = differences.Count(found => Settle(found.Line, found.Total, found.Amounts));
            if (allocated > 0)
                _joined = Joined().BySlice();
        }

        totals.ForEach(ZeroAbsentLines);
        return Joined();
    }

    private SavedHistory Joined() => saved.With(_books.ToActuals(), _structure);

    /// <summary>
    /// The totals level by level, so that a difference is kept under the smallest total that shows it.
    /// </summary>
    private List<IGrouping<(int Depth, string Level), DeliveredLine>> SmallestFirst(List<DeliveredLine> totals)
    {
        var depths = FormulaOrder.Depths(_structure.Formulas);
        int DepthOf(DeliveredLine line) =>
            saved.HasFormulas ? depths.GetValueOrDefault(line.Labels[saved.FormulaColumn]) : 0;
        var ordered = totals.OrderByDescending(line => (DepthOf(line), TotalOf(line)!.Index));
        return [.. ordered.GroupBy(line => (DepthOf(line), TotalOf(line)!.Level))];
    }

    private ILookup<SeriesKey, DeliveredLine> StatedLeaves =>
        field ??= overlay.Lines.Where(line => !line.IsTotal).ToLookup(line => _joined.KeyOf(line.Labels));

    private Series? TotalOf(DeliveredLine line) =>
        _joined.Hierarchy.Find(_joined.KeyOf(line.Labels)) is { IsLeaf: false } total ? total : null;

    private IEnumerable<(Period Period, double Value)> CellsOf(DeliveredLine line) =>
        line
            .Values.Select((value, t) => (Period: file.First + t, Value: value))
            .Where(cell => !double.IsNaN(cell.Value) && !overlay.AddedTo.Contains(cell.Period));

    /// <summary>The stated total less its lines, in the periods in which they disagree beyond rounding.</summary>
    private List<(Period Period, double Amount)> DifferencesOf(DeliveredLine line)
    {
        var hierarchy = _joined.Hierarchy;
        var total = TotalOf(line)!;
        var parts = hierarchy.LeavesOf(total).Count;
        List<(Period, double)> differences = [];
        List<Period> partial = [];
        foreach (var (period, stated) in CellsOf(line))
        {
            var difference = Rounding.Difference(
                stated,
                Sums.OrZero(_joined.ValueIn(hierarchy.ActualsOf(total), period))
            );
            var tolerance = file.RoundingOf(parts, stated);
            if (Math.Abs(difference) <= tolerance)
                continue;
            if (Math.Abs(stated - SumOfStatedLeaves(total, period)) <= tolerance)
                partial.Add(period);
            else
                differences.Add((period, difference));
        }

        if (partial.Count > 0 && !total.Splits[0].Parts.Any(part => _partial.Contains(part.Series.Key)))
            Warn(
                line,
                new Problem(
                    $"{Words.Quote(line.Stated.Name)} covers only this file's lines in {InWords(partial)}. "
                        + $"The saved lines that it lacks keep their values, so the saved total is another."
                )
            );
        if (partial.Count > 0)
            _partial.Add(total.Key);
        return differences;
    }

    private double SumOfStatedLeaves(Series total, Period period)
    {
        var signs = _joined.Hierarchy.Shape.Summing.Values(total.Index).ToArray();
        double StatedValue(Series leaf) =>
            StatedLeaves[leaf.Key].Sum(line => Sums.OrZero(line.Values[period - file.First]));
        return _joined.Hierarchy.LeavesOf(total).Zip(signs, (leaf, sign) => sign * StatedValue(leaf)).Sum();
    }

    /// <returns>Whether an Unallocated line took the differences.</returns>
    private bool Settle(DeliveredLine line, Series total, List<(Period Period, double Amount)> differences)
    {
        if (differences.Count == 0)
            return false;
        var leaves = _joined.Hierarchy.LeavesOf(total);
        _unexplained.UnionWith(
            differences.SelectMany(difference => leaves.Select(leaf => (leaf.Key, difference.Period)))
        );

        var keepsTotal = saved.Reading.Mismatch != MismatchRule.Parts;
        var worst = differences.MaxBy(difference => Math.Abs(difference.Amount)).Amount;
        var periods = InWords(differences.Select(difference => difference.Period));
        var size = differences.Count == 1 ? "by" : "by up to";
        var outcome = keepsTotal
            ? "The difference is kept as an Unallocated line."
            : "The parts are used, as the saved reading says.";
        Warn(
            line,
            new Problem(
                $"{Words.Quote(line.Stated.Name)} disagrees with its parts in {periods}, "
                    + $"{size} {Phrase.Amount(worst, "#,0.##")}. {outcome}"
            )
        );
        if (!keepsTotal)
            return false;

        var row = _books.RowFor(UnallocatedLabels(line, total), after: null);
        foreach (var (period, amount) in differences)
            row[period - _books.First] = Rounding.Difference(Sums.OrZero(row[period - _books.First]), -amount);
        for (var t = 0; t < row.Length; t++)
            row[t] = _books.Rows.Any(other => !double.IsNaN(other.Values[t])) ? Sums.OrZero(row[t]) : row[t];
        return true;
    }

    /// <summary>The labels of a total's Unallocated line, which is added to its formula if it has none.</summary>
    private string[] UnallocatedLabels(DeliveredLine line, Series total)
    {
        var labels = (string[])line.Labels.Clone();
        if (!saved.HasFormulas)
        {
            foreach (var split in total.Splits)
                labels[saved.ColumnNamed(split.Name)] = Unallocated;
            return labels;
        }

        var name = labels[saved.FormulaColumn];
        var formulas = _structure.Formulas.ToList();
        var number = formulas.FindIndex(formula => formula.Total == name);
        var terms = formulas[number].Terms;
        var known = terms.FirstOrDefault(term => term.Label.EndsWith(Unallocated, StringComparison.Ordinal)).Label;
        labels[saved.FormulaColumn] = known ?? $"{name}: {Unallocated}";
        if (known is null)
        {
            formulas[number] = formulas[number] with { Terms = [.. terms, new(labels[saved.FormulaColumn])] };
            _structure = Structure.OfFormulas(_structure.LineColumns[0], formulas);
        }

        return labels;
    }

    private ILookup<SeriesKey, ActualsRow> RowsOfLeaf =>
        field ??= _books.Rows.ToLookup(row => _joined.KeyOf(row.Labels));

    private void ZeroAbsentLines(DeliveredLine line)
    {
        foreach (var leaf in _joined.Hierarchy.LeavesOf(TotalOf(line)!))
        {
            var shown = CellsOf(line)
                .Where(cell => !_unexplained.Contains((leaf.Key, cell.Period)))
                .Select(cell => cell.Period - _books.First)
                .ToList();
            foreach (var values in RowsOfLeaf[leaf.Key].Select(row => row.Values))
            {
                var began = values.AsSpan().IndexOfAnyExcept(double.NaN);
                foreach (var t in shown.Where(t => began >= 0 && t > began))
                    values[t] = Sums.OrZero(values[t]);
            }
        }
    }

    private string InWords(IEnumerable<Period> periods) =>
        Words.Periods(_books.First, [.. periods.Select(period => period - _books.First)]);

    private void Warn(DeliveredLine line, Problem problem) =>
        warnings.Add(new(problem with { Place = line.Stated.Cell.ToString() }, line.Stated.Cell));
}
