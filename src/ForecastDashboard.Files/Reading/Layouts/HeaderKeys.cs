using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Turns the labels in a header of several rows into keys, and picks one measure where the header has several.</summary>
internal static class HeaderKeys
{
    /// <summary>
    /// The text over each column in each header row. A heading stands over the empty cells to its right, as a merged one
    /// does, until a heading above it changes.
    /// </summary>
    public static string[][] Spread(Grid grid, IReadOnlyList<int> headerRows, IReadOnlyList<int> columns)
    {
        var texts = columns
            .Select(column => headerRows.Select(row => Labels.Tidy(grid[row, column])).ToArray())
            .ToArray();
        for (var c = 1; c < texts.Length; c++)
        {
            var deepest = Array.FindLastIndex(texts[c], text => text != "");
            for (var r = 0; r < deepest && (texts[c][r] == "" || texts[c][r] == texts[c - 1][r]); r++)
                texts[c][r] = texts[c - 1][r];
        }

        return texts;
    }

    /// <summary>Keeps one measure, drops the rows of labels that tell no columns apart, and names the rest.</summary>
    public static void Resolve(Layout layout, IReadOnlyList<string> names, ReadContext context)
    {
        var levels = Enumerable.Range(0, names.Count).ToList();
        List<string> LabelsAt(int level) => [.. layout.Values.Select(value => value.Labels[level]).Distinct()];
        int Told(IEnumerable<int> by) =>
            layout
                .Values.DistinctBy(value => (value.Stamp, string.Join('\n', by.Select(level => value.Labels[level]))))
                .Count();

        foreach (var level in levels.ToList())
        {
            var labels = LabelsAt(level);
            var repeats = labels.Count < layout.Values.Count;
            var asked =
                context.Options.Value is { } wanted
                && layout.ChosenValue is null
                && ColumnProfile.Find(labels, wanted) >= 0;
            if (
                !asked
                && !(
                    repeats
                    && !context.Names(names[level])
                    && Lexicon.AreMeasures([.. labels.Select(label => label == "" ? "Actual" : label)])
                )
            )
                continue;
            Choose(layout, level, labels, context);
            levels.Remove(level);
        }

        foreach (var level in levels.AsEnumerable().Reverse().ToList())
        {
            var others = levels.Where(other => other != level).ToList();
            var isAlias =
                Told(others) == Told(levels)
                && (
                    layout.Kind == TableLayout.Across
                    || (others.Count > 0 && (Told([level]) == layout.Values.Count || level == levels[^1]))
                );
            if (LabelsAt(level) is [var only] && (others.Count > 0 || layout.Kind == TableLayout.Across))
                layout.ValueName ??= only == "" ? null : only;
            else if (!isAlias)
                continue;
            levels.Remove(level);
        }

        layout.HeaderKeys =
        [
            .. levels.Select(
                (level, i) =>
                    names[level] != "" ? names[level]
                    : levels.Count == 1 ? "Series"
                    : FormattableString.Invariant($"Level {i + 1}")
            ),
        ];
        layout.Values = layout.Values.ConvertAll(value =>
            value with
            {
                Labels = [.. levels.Select(level => value.Labels[level])],
            }
        );
    }

    private static void Choose(Layout layout, int level, List<string> labels, ReadContext context)
    {
        var asked = (context.Options.Value ?? context.Options.Measure) is { } wanted
            ? ColumnProfile.Find(labels, wanted)
            : -1;
        var chosen =
            asked >= 0
                ? labels[asked]
                : labels
                    .OrderByDescending(label => (label == "" || Lexicon.IsActual(label), Lexicon.ValueRank(label) >= 0))
                    .First();
        if (asked < 0)
        {
            var cell = layout.Grid.At(
                layout.HeaderRows[^1],
                layout.Values.First(value => value.Labels[level] != chosen).Column
            );
            var read = chosen == "" ? "The unmarked columns were" : $"{Words.Quote(chosen)} was";
            context.Findings.Warn(
                FindingKind.Assumption,
                cell,
                $"the table has measures that must not be added together. {read} read, and {Words.List(labels.Where(label => label != chosen))} set aside.",
                Advice.ToSet("To read another, name it", nameof(ReadOptions.Value))
            );
        }

        layout.Values.RemoveAll(value => value.Labels[level] != chosen);
        layout.Offer = layout.Offer with { Values = [.. labels.Where(label => label != "")] };
        if (chosen != "")
            (layout.ValueName, layout.ChosenValue) = (chosen, chosen);
    }
}
