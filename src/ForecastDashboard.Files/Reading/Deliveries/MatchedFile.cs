using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>A stated line in the saved key columns.</summary>
/// <param name="Stated">The line.</param>
/// <param name="Labels">Its label in each saved column. A total has none in the columns that it sums over.</param>
/// <param name="IsTotal">Whether it is a total, which is checked and never saved.</param>
internal sealed record MatchedLine(StatedLine Stated, string[] Labels, bool IsTotal);

/// <summary>A file's lines, set against the saved ones.</summary>
internal sealed class MatchedFile
{
    private readonly Dictionary<string, string>[] _spellings;
    private readonly HashSet<string>[] _labels;
    private readonly HashSet<string> _groups;

    public MatchedFile(SavedHistory saved, StatedFile file)
    {
        Saved = saved;
        File = file;
        Columns = new ColumnPairing(saved, file);
        Rows = saved
            .LeafRows()
            .DistinctBy(row => Spelling.RowKey(row.Labels))
            .ToDictionary(row => Spelling.RowKey(row.Labels));
        _labels =
        [
            .. saved.Actuals.Columns.Select(
                (_, column) => saved.Actuals.Rows.Select(row => row.Labels[column]).ToHashSet()
            ),
        ];
        _spellings = Array.ConvertAll(_labels, labels => labels.DistinctBy(Spelling.Of).ToDictionary(Spelling.Of));
        _groups = [.. saved.Hierarchy.Series.Where(series => !series.IsLeaf).Select(series => series.Key.ToString())];
        if (Columns.AccountColumns.Count == 0)
            return;

        Chart = new AccountChart(saved, Columns.AccountColumns);
        Names = NamedLine.Of(file, Columns);
        AccountMatching.Match(Names, Chart);
    }

    public SavedHistory Saved { get; }

    public StatedFile File { get; }

    public ColumnPairing Columns { get; }

    /// <summary>The saved lines, by <see cref="Spelling.RowKey"/>.</summary>
    public IReadOnlyDictionary<string, ActualsRow> Rows { get; }

    /// <summary>Null where the file has every saved column, so that its labels alone place each line.</summary>
    public AccountChart? Chart { get; }

    /// <summary>The file's lines by their names in the <see cref="Chart"/>.</summary>
    public List<NamedLine> Names { get; } = [];

    private SavedHistory Sliced => field ??= Saved.BySlice();

    public ActualsRow? RowOf(MatchedLine line) =>
        line.IsTotal ? null : Rows.GetValueOrDefault(Spelling.RowKey(line.Labels));

    /// <summary>The saved values of a line or a total; none where it is new.</summary>
    public double[]? SavedValuesOf(MatchedLine line)
    {
        if (!line.IsTotal)
            return RowOf(line)?.Values;
        return Sliced.Hierarchy.Find(Sliced.KeyOf(line.Labels)) is { } total
            ? Sliced.Hierarchy.ActualsOf(total).ToArray()
            : null;
    }

    /// <summary>The lines whose place is known so far, in the file's order.</summary>
    public List<MatchedLine> Lines() =>
        Chart is null
            ? [.. File.Lines.Select(line => Keyed(line, account: null))]
            :
            [
                .. Names
                    .Where(name => name.Account is not null)
                    .SelectMany(name => name.Lines.Select(line => Keyed(line, name.Account))),
            ];

    /// <summary>
    /// A line's labels in the saved columns and the saved spellings, with an account's in the account columns.
    /// </summary>
    public string[] LabelsOf(StatedLine line, IReadOnlyList<string>? path)
    {
        var labels = new string[_labels.Length];
        foreach (var (depth, column) in Columns.AccountColumns.Index())
            labels[column] = path?[depth] ?? "";
        for (var column = 0; column < labels.Length; column++)
            labels[column] ??= SavedSpelling(column, line.Labels[Columns.FileColumnOf(column)]);
        return labels;
    }

    private MatchedLine Keyed(StatedLine line, Account? account)
    {
        var labels = LabelsOf(line, account?.Path);
        if (!Rows.ContainsKey(Spelling.RowKey(labels)))
            labels = WithCurrentNames(labels);
        if (account is not { IsTotal: true } && Rows.ContainsKey(Spelling.RowKey(labels)))
            return new(line, labels, IsTotal: false);

        string[] unmarked = [.. labels.Select(WithoutTotalMark)];
        var isMarked = !unmarked.SequenceEqual(labels);
        var isGroup = account is null && labels.Contains("") && _groups.Contains(Saved.KeyOf(labels).ToString());
        return new(line, unmarked, IsTotal: account is { IsTotal: true } || isMarked || isGroup);
    }

    /// <summary>The first spelling of a new label becomes the saved one, so that its other spellings join it.</summary>
    private string SavedSpelling(int column, string label)
    {
        if (_labels[column].Contains(label))
            return label;
        var spelling = Spelling.Of(label);
        _spellings[column].TryAdd(spelling, label);
        return _spellings[column][spelling];
    }

    private string[] WithCurrentNames(string[] labels)
    {
        var current = (string[])labels.Clone();
        foreach (var renaming in Saved.Renamings)
        {
            var column = Saved.ColumnNamed(renaming.Column);
            var isOldLabel = column >= 0 && Spelling.Same(current[column], renaming.From);
            if (
                isOldLabel
                && renaming.Covers(name =>
                    name == renaming.Column ? renaming.From : current.ElementAtOrDefault(Saved.ColumnNamed(name))
                )
            )
                current[column] = renaming.To;
        }

        return current;
    }

    /// <summary>"Total" stands for the whole column, and "North total" for North.</summary>
    private string WithoutTotalMark(string label, int column)
    {
        if (_labels[column].Contains(label) || Columns.FileColumnOf(column) < 0)
            return label;
        if (label == Series.All || Lexicon.IsBareTotal(label))
            return "";
        var subject = AccountChart.SubjectOf(label);
        return subject != label && _spellings[column].TryGetValue(Spelling.Of(subject), out var group) ? group : label;
    }
}
