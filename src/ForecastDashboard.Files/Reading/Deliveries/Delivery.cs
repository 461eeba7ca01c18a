using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>Actuals with their structure and every total.</summary>
internal sealed record Delivered(Actuals Actuals, Structure Structure, Hierarchy Hierarchy);

/// <summary>Next month's file: read as the last one was, and joined to the actuals that are there already.</summary>
internal static class Delivery
{
    /// <summary>The saved choices that still apply. An end period would hide the new months, and a sheet is often named after its month.</summary>
    public static ReadOptions OptionsFor(DataFile file, ReadOptions saved, Hierarchy before) =>
        saved with
        {
            Sheet = file.Sheets.Contains(saved.Sheet) ? saved.Sheet : null,
            Until = null,
            Kind = before.Kind,
            FiscalYearEnd = saved.FiscalYearEnd ?? (before.Calendar.IsFiscal ? before.Calendar.YearEndMonth : null),
        };

    /// <summary>Reads the file. One that is shorter than the history shows less of the structure, so it takes the keys or formulas that the history has.</summary>
    public static FileReading Read(
        DataFile file,
        ReadOptions options,
        Hierarchy before,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var reading = file.Read(options, progress, cancellation);
        if (options.Formulas is not null || reading.Hierarchy.Periods >= before.Periods)
            return reading;
        var lacksKeys =
            options.Structure is null
            && before.Structure.HasTotal
            && !before.Shape.Columns.Order().SequenceEqual(reading.Actuals.Columns.Order())
            && before.Shape.Columns.All(reading.Map.Offer.Keys.Contains);
        if (before.Structure.Formulas.Count == 0 && !lacksKeys)
            return reading;
        try
        {
            var guided = lacksKeys
                ? options with
                {
                    Structure = before.Structure.ToString(),
                }
                : options with
                {
                    Formulas = string.Join('\n', before.Structure.Formulas),
                };
            return file.Read(guided, progress, cancellation) with { Choices = reading.Choices };
        }
        catch (FormulaException)
        {
            return reading;
        }
    }

    /// <summary>Whether the periods and key columns are of one kind, so that the two can be compared and joined.</summary>
    public static bool Fits(Actuals before, Actuals after) =>
        before.First.Frequency == after.First.Frequency
        && before.First.Calendar == after.First.Calendar
        && before.Columns.Order().SequenceEqual(after.Columns.Order());

    /// <summary>
    /// The file's actuals, with the saved ones for every period outside the file's own. A structure that was only guessed
    /// gives way to the saved one, which a few new rows should not change.
    /// </summary>
    public static Delivered Join(Delivered before, FileReading reading, bool keepsOtherPeriods = true)
    {
        var (old, fresh) = (before.Actuals, reading.Actuals);
        if (!Fits(old, fresh))
            return new(fresh, reading.Structure, reading.Hierarchy);

        var isGuess =
            reading.Choices.Structure is null
            && reading.Structure.Formulas.Count == 0
            && before.Structure.Formulas.Count == 0;
        var structure = isGuess ? before.Structure : reading.Structure;
        var lacksPeriods =
            before.Hierarchy.First < reading.Hierarchy.First || before.Hierarchy.Last > reading.Hierarchy.Last;
        if (!keepsOtherPeriods || !lacksPeriods)
            return new(
                fresh,
                structure,
                structure.ToString() == reading.Structure.ToString()
                    ? reading.Hierarchy
                    : Hierarchy.From(fresh, structure)
            );

        var first = old.First < fresh.First ? old.First : fresh.First;
        var periods = Math.Max(before.Hierarchy.Last - first, reading.Hierarchy.Last - first) + 1;
        EngineLimits.Require(
            (long)periods * Math.Max(old.Rows.Count, fresh.Rows.Count),
            EngineLimits.Values,
            "series times periods",
            "Check the file for a mistyped date."
        );
        var rows = new OrderedDictionary<string, ActualsRow>();
        void Add(Actuals actuals, Func<Period, bool> counts)
        {
            var places = old.Columns.Select(column => actuals.Columns.ToList().IndexOf(column)).ToArray();
            foreach (var row in actuals.Rows)
            {
                var labels = Array.ConvertAll(places, place => row.Labels[place]);
                var values = Enumerable
                    .Range(0, periods)
                    .Select(t =>
                        first + t - actuals.First is var own and >= 0 && own < row.Values.Length && counts(first + t)
                            ? row.Values[own]
                            : double.NaN
                    )
                    .ToArray();
                if (!rows.TryAdd(string.Join('\n', labels), new(labels, values)))
                    Sums.AddKnown(values, 1, rows[string.Join('\n', labels)].Values);
            }
        }

        Add(old, period => period < reading.Hierarchy.First || period > reading.Hierarchy.Last);
        Add(fresh, _ => true);
        var kept = rows.Values.Where(row => row.Values.AsSpan().ContainsAnyExcept(double.NaN)).ToList();

        // Where a line with no row is 0, so is one that this file does not mention.
        if (reading.Choices.Gaps == GapRule.Zero)
            kept.ForEach(row =>
                row.Values.AsSpan(row.Values.AsSpan().IndexOfAnyExcept(double.NaN)).Replace(double.NaN, 0)
            );
        var joined = fresh with { Columns = old.Columns, First = first, Rows = kept, KeepOrder = old.KeepOrder };
        return new(joined, structure, Hierarchy.From(joined, structure));
    }
}
