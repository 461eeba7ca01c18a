using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>
/// Keeps one label of each key column whose labels are unlike things, and nets debits against credits.
/// </summary>
internal static class Measures
{
    /// <returns>The lines that are left, and the label that was kept.</returns>
    public static (LineTable Table, string? Measure) KeepOne(LineTable table, Layout layout, ReadContext context)
    {
        var wanted = context.Options.Measure;
        var mayHaveMeasures = layout.Level is null && !layout.IsOutline;
        var keys = mayHaveMeasures ? layout.Keys.FindAll(key => IsMeasure(key, layout, context)) : [];
        var asked = keys.Find(key => Labels.Find(key.StatedLabels, wanted) >= 0);
        var recorded = asked ?? keys.Find(key => Lexicon.CreditMark(key.Name, key.StatedLabels) is null);
        if (asked is null && wanted is not null)
            RequireElsewhere(wanted, layout, recorded);

        // From the right, so that the columns still to be taken out keep their places.
        string? measure = null;
        foreach (var key in Enumerable.Reverse(keys))
        {
            var column = layout.Keys.IndexOf(key);
            if (key != asked && Lexicon.CreditMark(key.Name, key.StatedLabels) is { } credit)
            {
                table = Net(table, column, credit, layout, context);
                continue;
            }

            var counts = table.Lines.CountBy(line => line.Labels[column]).ToDictionary();
            var labels = counts.Keys.Order(StringComparer.Ordinal).ToList();
            var likeliest = labels.MaxBy(label =>
                (label != "", Lexicon.Preference(label), Lexicon.ValueRank(label), counts[label])
            );
            var chosen = key == asked ? key.StatedLabels[Labels.Find(key.StatedLabels, wanted)] : likeliest ?? "";
            if (labels.Count > 1)
                context.Findings.Add(
                    Describe(table, column, chosen, layout.HeadingOf(key.Column)) with
                    {
                        IsWarning = key != asked,
                    }
                );
            if (key == recorded)
            {
                layout.Offer = layout.Offer with { Measures = labels };
                measure = chosen;
            }

            layout.Captions.Add(chosen);
            table = (table with { Lines = table.Lines.FindAll(line => line.Labels[column] == chosen) }).WithoutColumn(
                column
            );
        }

        return (table, measure);
    }

    /// <summary>
    /// A lone column of metrics may be the lines of a statement, so it is kept unless its labels clash.
    /// </summary>
    private static bool IsMeasure(CodedColumn key, Layout layout, ReadContext context)
    {
        if (!KeyColumns.IsMeasure(key, layout, context))
            return false;

        // Beside the column that formulas are written over, a slice of currencies or scenarios would have a total.
        if (context.Options.Formulas is { } formulas)
            return context.Options.Company is not null && !key.StatedLabels.Exists(label => Mentions(formulas, label));
        return layout.Keys.Count + layout.HeaderKeys.Count > 1
            || context.Options.Measure is not null
            || key.Labels.Exists(label => Lexicon.IsScenario(label) || Lexicon.IsVersion(label))
            || Lexicon.CreditMark(key.Name, key.StatedLabels) is not null;
    }

    private static bool Mentions(string formulas, string label) =>
        $" {Labels.Plain(formulas)} ".Contains($" {Labels.Plain(label)} ", StringComparison.Ordinal);

    /// <summary>Refuses a measure that the user named and that nothing in the table has.</summary>
    private static void RequireElsewhere(string wanted, Layout layout, CodedColumn? key)
    {
        if (Labels.Find([layout.ChosenValue ?? "", .. layout.Offer.Measures], wanted) >= 0)
            return;
        if (key is not null)
            throw new ReadException(
                $"The column {Words.Quote(key.Name)} has no {Words.Quote(wanted)}. "
                    + $"It has {Words.List(key.StatedLabels)}."
            );

        // A later file may have only the one label in that column.
        var isLeftOut = layout.Offer.Keys.Any(name =>
            Lexicon.IsMeasureHeading(name) || Lexicon.IsCurrencyHeading(name)
        );
        if (layout.Kind == TableLayout.Long && !isLeftOut)
            throw new ReadException(
                $"No column holds measures or scenarios, so {Words.Quote(wanted)} cannot be chosen.",
                remedy: Advice.ToSet("Name no measure", nameof(ReadOptions.Measure))
            );
    }

    private static Finding Describe(LineTable table, int column, string chosen, CellAddress cell)
    {
        var byFate = table.Lines.ToLookup(line => line.Labels[column] == chosen);
        List<string> LostIn(int key) =>
            [.. byFate[false].Select(line => line.Labels[key]).Except(byFate[true].Select(line => line.Labels[key]))];

        // Another key may lose labels altogether, as entities go with their currencies.
        var others = LostIn(column);
        var losses = Enumerable.Range(0, table.Columns.Length).Where(key => key != column).Select(LostIn);
        var loss = losses.FirstOrDefault(lost => lost.Count > 0) is { } labels
            ? $" That leaves out all of {Words.List(labels, 6)}."
            : "";
        Phrase cause =
            $"the labels of {Words.Quote(table.Columns[column])} should not be added together. "
            + $"{Words.Quote(chosen)} was read, and {Words.List(others)} set aside.{loss}";
        return new(FindingKind.Assumption, cause, cell)
        {
            Remedy = Advice.ToSet(
                "To read them all, put the column in the structure; to read another, name it",
                nameof(ReadOptions.Measure)
            ),
            Fix = others[0] == "" ? null : Answer.ReadMeasure(others[0]),
        };
    }

    /// <summary>
    /// Joins the debits and credits of each line. Credits that the file shows without a sign are subtracted.
    /// </summary>
    private static LineTable Net(LineTable table, int column, string credit, Layout layout, ReadContext context)
    {
        var credits = table.Lines.Where(line => line.Labels[column] == credit).ToHashSet();
        var isSigned = credits.Sum(line => Sums.NetOf(line.Values)) < 0;
        if (!isSigned && context.Options.FlipSigns is null)
            context.Findings.Add(DebitsAndCredits.Netted(layout.HeadingOf(layout.Keys[column].Column)));
        layout.IsNetted = true;

        var joined = table.WithoutColumn(column);
        var accounts = joined.Lines.GroupBy(line => Labels.Key(line.Labels)).ToList();
        foreach (var sides in accounts)
            sides.First().Values = Sums.Of(
                sides.Select(line => (line.Values, credits.Contains(line) && !isSigned ? -1 : 1)),
                table.Periods
            );
        return joined with { Lines = accounts.ConvertAll(sides => sides.First()) };
    }
}
