using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading;

/// <summary>
/// Remembers the lines as the file states them, and checks a reading against them whatever steps made it: no stated
/// number has changed, and no line has gone without a reason.
/// </summary>
internal sealed class Guarantees(LineTable table, ReadContext context)
{
    private readonly Dictionary<Line, (string[] Labels, double[] Values)> _stated = table.Lines.ToDictionary(
        line => line,
        line => (line.Labels, line.Values)
    );

    /// <summary>
    /// Whether an exception is the reader's own failure, and not a refusal, a cancellation or the machine's.
    /// </summary>
    public static bool IsFault(Exception exception) =>
        exception
            is not (
                InputException
                or OperationCanceledException
                or OutOfMemoryException
                or IOException
                or ObjectDisposedException
            );

    /// <exception cref="InvalidOperationException">The reading breaks a guarantee.</exception>
    public void Check(Found found, Hierarchy hierarchy)
    {
        var shown = found.Table.Lines.ToHashSet();
        static bool Stands((double Stated, double Shown) pair) =>
            pair.Stated.Equals(pair.Shown) || pair is (double.NaN, 0);
        foreach (var (line, (_, values)) in _stated)
        {
            var isAccountedFor =
                shown.Contains(line) || found.Totals.ContainsKey(line) || found.SetAside.Contains(line);
            Require(isAccountedFor || line.Size == 0, line, "was dropped");
            Require(values == line.Values || values.Zip(line.Values).All(Stands), line, "was changed");
        }

        // Those who asked for the parts have been told where a total gives way to them.
        if (context.Options.Mismatch == MismatchRule.Parts || context.IsFirstEdition)
            return;

        // Under formulas each stated total is a series, so the engine's own sums are compared with the cells.
        var areSeries = found.Structure.Formulas.Count > 0 && found.Table.Columns.Length == 1;
        var byLabel = areSeries ? hierarchy.Series.ToDictionary(series => series.Cells[0]) : [];
        foreach (var (line, total) in found.Totals)
        {
            var sums =
                areSeries && shown.Contains(line)
                    ? hierarchy.ActualsOf(byLabel[line.Labels[0]]).ToArray()
                    : total.SumOf(shown, found.Totals);
            var differs = line
                .Values.Where((value, t) => Math.Abs(value - Sums.OrZero(sums[t])) > 1.01 * total.Allowance[t])
                .Any();
            Require(!differs, line, "is not the sum of its parts");
        }
    }

    /// <summary>Every stated line by itself, for when no structure can be trusted.</summary>
    public Found WithoutTotals()
    {
        foreach (var (line, stated) in _stated)
            (line.Labels, line.Values) = stated;
        var lines = _stated.Keys.Where(line => line.HasValues).ToList();

        // Rows of an outline may share a label, and the engine would add them.
        foreach (var namesakes in lines.GroupBy(line => Labels.Key(line.Labels)).Where(group => group.Count() > 1))
        {
            foreach (var (line, label) in namesakes.Zip(Labels.Distinguish(namesakes.Select(line => line.Labels[0]))))
                line.Labels = [label, .. line.Labels[1..]];
        }

        return new Found(table with { Lines = lines }, Structure.None) { KeepOrder = true };
    }

    private static void Require(bool holds, Line line, string breach)
    {
        if (!holds)
            throw new InvalidOperationException($"The line {Words.Quote(line.Name)} {breach}.");
    }
}
