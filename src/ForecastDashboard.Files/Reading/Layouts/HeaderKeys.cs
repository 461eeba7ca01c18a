using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>One row of labels in a header.</summary>
/// <param name="Name">What the file calls its labels; empty where it does not say.</param>
/// <param name="IsMeasure">Whether its labels are unlike things whatever their words, as those beside a period
/// are.</param>
internal sealed record HeaderLevel(string Name, bool IsMeasure = false);

/// <summary>
/// Turns the labels in a header of several rows into keys, and picks one measure where the header has several.
/// </summary>
internal static class HeaderKeys
{
    /// <summary>
    /// The text over each column in each header row. A heading stands over the empty cells to its right, as a merged
    /// one does, until a heading above it changes.
    /// </summary>
    public static string[][] Spread(Grid grid, IReadOnlyList<int> headerRows, IReadOnlyList<int> columns)
    {
        string[][] texts = [.. columns.Select(column => headerRows.Select(row => grid.Label(row, column)).ToArray())];
        foreach (var (left, own) in texts.Zip(texts.Skip(1)))
        {
            var deepest = Array.FindLastIndex(own, text => text != "");
            for (var level = 0; level < deepest && (own[level] == "" || own[level] == left[level]); level++)
                own[level] = left[level];
        }

        return texts;
    }

    /// <summary>Keeps one measure, drops the rows of labels that tell no columns apart, and names the rest.</summary>
    public static void Resolve(Layout layout, IReadOnlyList<HeaderLevel> header, ReadContext context)
    {
        var levels = Enumerable.Range(0, header.Count).ToList();
        foreach (var level in levels.ToList())
        {
            var labels = LabelsAt(layout, level);
            if (DebitsAndCredits.TakeLevel(layout, level, labels, context))
            {
                levels.Remove(level);
            }
            else if (HoldsMeasures(layout, header[level], labels, hasOtherLevels: levels.Count > 1, context))
            {
                KeepOneMeasure(layout, level, labels, context);
                levels.Remove(level);
            }
        }

        DropAliases(layout, levels);
        string NameOf(int level, int place) =>
            header[level].Name is { Length: > 0 } name ? name : Labels.ForUnnamedKey(place, levels.Count);
        layout.HeaderKeys = [.. levels.Select(NameOf)];
        layout.Values = layout.Values.ConvertAll(value =>
            value with
            {
                Labels = [.. levels.Select(level => value.Labels[level])],
            }
        );
    }

    private static List<string> LabelsAt(Layout layout, int level) =>
        [.. layout.Values.Select(value => value.Labels[level]).Distinct()];

    /// <summary>How many columns their periods and these levels tell apart.</summary>
    private static int CountToldApart(Layout layout, List<int> levels) =>
        layout
            .Values.DistinctBy(value => (value.Stamp, Labels.Key(levels.Select(level => value.Labels[level]))))
            .Count();

    private static bool HoldsMeasures(
        Layout layout,
        HeaderLevel level,
        List<string> labels,
        bool hasOtherLevels,
        ReadContext context
    )
    {
        if (layout.ChosenValue is null && Labels.Find(labels, context.Options.Value) >= 0)
            return true;
        if (labels.Count < 2 || context.Names(level.Name == "" ? "Series" : level.Name))
            return false;

        var labelsRepeat = labels.Count < layout.Values.Count;
        if (labelsRepeat && Labels.Find(labels, context.Options.Measure) >= 0)
            return true;

        // Words beside a period, as in "2020 (restated)", part measures only where a period comes with several of them.
        var periodsRepeat = CountToldApart(layout, []) < layout.Values.Count;
        if (level.IsMeasure && periodsRepeat && !labels.Exists(Lexicon.IsTotal) && !context.IsFirstEdition)
            return true;
        var areUnits = hasOtherLevels && labels.TrueForAll(label => Lexicon.Unit(label) == label);
        return areUnits
            || (labelsRepeat && Lexicon.AreMeasures(labels.ConvertAll(label => label == "" ? "Actual" : label)));
    }

    private static void KeepOneMeasure(Layout layout, int level, List<string> labels, ReadContext context)
    {
        var asked = Math.Max(Labels.Find(labels, context.Options.Value), Labels.Find(labels, context.Options.Measure));
        var chosen =
            asked >= 0 ? labels[asked] : labels.MaxBy(label => (context.PlanRank(label), Lexicon.Preference(label)))!;
        var others = labels.FindAll(label => label != chosen);
        var dropped = layout.Values.FindAll(value => value.Labels[level] != chosen);
        if (others.Count > 0)
        {
            var read = chosen == "" ? "The unmarked columns were" : $"{Words.Quote(chosen)} was";
            Phrase cause =
                $"the table has measures that must not be added together. {read} read, "
                + $"and {Words.List(others)} set aside.";
            context.Findings.Add(
                new(FindingKind.Assumption, cause, layout.HeadingOf(dropped[0].Column), IsWarning: asked < 0)
                {
                    Remedy = Advice.ToSet("To read another, name it", nameof(ReadOptions.Value)),
                    Fix = others[0] == "" ? null : Answer.ReadValue(others[0]),
                }
            );
        }

        context.ExplainedColumns.UnionWith(dropped.Select(value => value.Column));
        layout.Values.RemoveAll(value => value.Labels[level] != chosen);
        if (chosen != "")
            layout.Captions.Add(chosen);

        // Only one choice can be recorded. A second level of measures is chosen the same way each time.
        if (layout.ChosenValue is not null && asked < 0)
            return;
        layout.Offer = layout.Offer with { Values = labels.FindAll(label => label != "") };
        if (chosen == "")
            return;
        layout.ValueName = chosen;
        layout.ChosenValue = chosen;
    }

    /// <summary>
    /// Drops each level without which the columns are still told apart. Codes go first, so that names stay.
    /// </summary>
    private static void DropAliases(Layout layout, List<int> levels)
    {
        var isAcross = layout.Kind == TableLayout.Across;
        var inOrder = Enumerable
            .Reverse(levels)
            .OrderByDescending(level => LabelsAt(layout, level).TrueForAll(Labels.IsCode));
        foreach (var level in inOrder.ToList())
        {
            var others = levels.FindAll(other => other != level);
            if (!isAcross && others.Count == 0)
                continue;
            if (LabelsAt(layout, level) is [var only])
            {
                layout.ValueName ??= only == "" ? null : only;
                levels.Remove(level);
                continue;
            }

            // Over series in columns, an outer level that groups the inner ones is kept as a key.
            var isNeeded = CountToldApart(layout, others) < CountToldApart(layout, levels);
            var isGrouping = !isAcross && level != levels[^1] && CountToldApart(layout, [level]) < layout.Values.Count;
            if (!isNeeded && !isGrouping)
                levels.Remove(level);
        }
    }
}
