namespace ForecastDashboard.Analysis.Ties;

/// <summary>
/// Ties each row of a table of fine forecasts to the row with the same key in a table of coarse ones.
/// </summary>
internal static class TableTying
{
    /// <returns>
    /// The tied values of each fine row, in the rows' order, and warnings about what could not be used.
    /// </returns>
    /// <exception cref="InputException">The frequencies do not nest, or the tables do not belong together.</exception>
    public static (IReadOnlyList<double[]> Tied, IReadOnlyList<string> Warnings) Apply(
        Actuals fine,
        Actuals coarse,
        DentonSettings settings
    )
    {
        RequireNesting(fine.First.Frequency, coarse.First.Frequency);
        var keyed = fine.Columns.Count > 0 && coarse.Columns.Count > 0;
        if (!keyed && (fine.Rows.Count > 1 || coarse.Rows.Count > 1))
            throw new InputException(
                "One file has several series and the other has no key columns. Give both files the same key columns."
            );

        SeriesKey KeyOf(Actuals table, ActualsRow row) => keyed ? KeyFrom(table.Columns, row.Labels) : SeriesKey.Total;

        var totals = coarse.Rows.ToLookup(row => KeyOf(coarse, row));
        var fineKeys = fine.Rows.Select(row => KeyOf(fine, row)).ToList();
        var strays = totals.Select(group => group.Key).Except(fineKeys);
        if (strays.FirstOrDefault() is { } stray)
            throw new InputException(
                $"The coarse file has totals for \"{stray}\", which the fine file lacks. "
                    + "Give both files the same key columns and labels."
            );

        List<string> warnings = [];
        List<double[]> tied = [];
        foreach (var (row, key) in fine.Rows.Zip(fineKeys))
        {
            if (totals[key].FirstOrDefault() is { } own)
            {
                var subject = keyed ? $" of \"{key}\"" : "";
                tied.Add(TieRow(fine, row.Values, coarse.First, own.Values, settings, subject, warnings));
            }
            else
            {
                warnings.Add($"\"{key}\" has no coarse totals, and is left as it is.");
                tied.Add(row.Values);
            }
        }

        return (tied, [.. warnings.Distinct()]);
    }

    private static SeriesKey KeyFrom(IReadOnlyList<string> columns, IReadOnlyList<string> labels)
    {
        var labelled = columns.Zip(labels).Where(part => part.Second is not (Series.All or ""));
        return SeriesKey.Of([.. labelled]);
    }

    private static void RequireNesting(Frequency fine, Frequency coarse)
    {
        if (coarse == fine || !fine.NestsIn(coarse))
            throw new InputException(
                $"The first file is by {fine.Noun()} and the second by {coarse.Noun()}. "
                    + "Give the finer forecasts first, and longer periods second."
            );
        if (fine == Frequency.Week && coarse == Frequency.Month)
            throw new InputException(
                "Weeks do not nest in calendar months, because a week can lie in two of them. "
                    + "Use daily forecasts, or tie the weeks to 4-4-5 quarters or years."
            );
    }

    private static double[] TieRow(
        Actuals fine,
        double[] row,
        Period firstCoarse,
        double[] coarse,
        DentonSettings settings,
        string subject,
        List<string> warnings
    )
    {
        var start = Array.FindIndex(row, double.IsFinite);
        if (start < 0)
            return row;

        var end = Array.FindLastIndex(row, double.IsFinite) + 1;
        var values = row[start..end];
        var first = fine.First + start;
        var gap = Array.FindIndex(values, double.IsNaN);
        if (gap >= 0)
            throw new InputException($"The fine forecasts{subject} have no value for {first + gap}. Fill it in.");
        if (first.Frequency == Frequency.Week)
            warnings.Add(
                "Weeks do not nest in calendar quarters or years, so those are taken as 4-4-5 periods of whole weeks."
            );

        var totals = new List<CoarseTotal>();
        foreach (var (k, value) in coarse.Index().Where(entry => !double.IsNaN(entry.Item)))
        {
            var period = first.Frequency.HasCalendar() ? (firstCoarse + k).In(first.Calendar) : firstCoarse + k;
            var to = (period + 1).FirstPart(first.Frequency) - first;
            var from = fine.Kind == SeriesKind.Balance ? to - 1 : period.FirstPart(first.Frequency) - first;
            if (from >= 0 && to <= values.Length)
                totals.Add(new CoarseTotal(from..to, value));
            else
                warnings.Add($"The total for {period} is not used, because the fine forecasts do not cover all of it.");
        }

        if (totals.Count == 0)
            throw new InputException(
                $"The fine forecasts{subject} run from {first} to {first + (values.Length - 1)}, "
                    + "and cover no coarse period in full. Extend them, or check the dates."
            );
        return [.. row[..start], .. Denton.Tie(values, totals, settings), .. row[end..]];
    }
}
