using System.Globalization;

namespace ForecastDashboard.Files.Reading;

/// <summary>A cell, with its row and column counted from 0. A text file has no sheet.</summary>
internal readonly record struct CellAddress(string? Sheet, int Row, int Column)
{
    /// <summary>The name that a spreadsheet gives it: D14.</summary>
    public string Name => Letters(Column) + (Row + 1).ToString(CultureInfo.InvariantCulture);

    public static string Letters(int column) =>
        (column >= 26 ? Letters((column / 26) - 1) : "") + (char)('A' + (column % 26));

    public override string ToString() =>
        Sheet is null
            ? FormattableString.Invariant($"Row {Row + 1}, column {Column + 1} (cell {Name})")
            : $"Sheet \"{Sheet}\", cell {Name}";
}

internal enum FindingKind
{
    /// <summary>A total that disagrees with its parts, or a suspected total whose parts were not found.</summary>
    Mismatch,
    Duplicate,
    Unfinished,
    Gap,

    /// <summary>A guess that changes the numbers if it is wrong.</summary>
    Assumption,
    SetAside,
    Subtotal,
    LateStart,
    Closed,
}

/// <summary>Something the analyst should know about a file. A warning may need her to act; a note is for the record.</summary>
internal sealed record Finding(FindingKind Kind, Phrase Cause, CellAddress? Cell, bool IsWarning = true)
{
    /// <summary>The other choice, as advice and the settings that carry it out.</summary>
    public Remedy? Remedy { get; init; }

    /// <summary>The other choice, where one click can make it.</summary>
    public Answer? Fix { get; init; }

    public Problem Problem => new(Cause, Remedy) { Place = Cell?.ToString() };

    /// <summary>The cause without its place, and the advice where no <see cref="Fix"/> stands in for it.</summary>
    public string Message => new Problem(Cause, Fix is null ? Remedy : null).ToString();

    public override string ToString() => Problem.ToString();
}

/// <summary>Makes the remedies that are a choice among the <see cref="ReadOptions"/>.</summary>
internal static class Advice
{
    /// <param name="advice">Words that a front end finishes with the option, or with where its control is.</param>
    /// <param name="setting">The name of a property of <see cref="ReadOptions"/>.</param>
    /// <param name="value">The value to give it, where only one would do.</param>
    public static Remedy ToSet(string advice, string setting, string? value = null) =>
        new(advice, new Setting(setting, value));
}

/// <summary>One way to settle an ambiguity, or to overrule a guess.</summary>
internal sealed record Answer(string Text, Func<ReadOptions, ReadOptions> Apply)
{
    public static Answer GapsAsZero { get; } = new("Count gaps as 0", options => options with { Gaps = GapRule.Zero });

    public static Answer KeepLast { get; } =
        new("Keep the later one", options => options with { Duplicates = DuplicateRule.Last });

    public static Answer LeaveOut(string label) =>
        new("Leave it out", options => options with { Exclude = [.. (options.Exclude ?? []).Union([label])] });

    public static Answer Keep(string label) =>
        new("Keep it", options => options with { Include = [.. (options.Include ?? []).Union([label])] });

    public static Answer ReadFromRow(int row) =>
        new("Read it instead", options => options with { HeaderRow = row + 1 });

    public static Answer Until(Period last) =>
        new($"Read until {last}", options => options with { Until = last.ToString() });
}

/// <summary>A file cannot be read as asked. Where it has several equally good readings, <see cref="Answers"/> lists them.</summary>
internal sealed class ReadException(Phrase cause, CellAddress? cell = null, Remedy? remedy = null)
    : InputException(new Problem(cause, remedy) { Place = cell?.ToString() })
{
    /// <summary>The message without its place, and without advice that <see cref="Answers"/> stand in for.</summary>
    public string Cause => new Problem(Problem.Cause, Answers.Count > 0 ? null : Problem.Remedy).ToString();

    public CellAddress? Cell { get; } = cell;

    public IReadOnlyList<Answer> Answers { get; init; } = [];
}

/// <summary>Collects findings. Past a number of one kind it only counts, so that a large file gives a short list.</summary>
internal sealed class FindingList
{
    private const int MostOfAKind = 25;
    private readonly List<Finding> _kept = [];
    private readonly Dictionary<(FindingKind Kind, bool IsWarning), int> _counts = [];

    public void Warn(FindingKind kind, CellAddress? cell, Phrase cause, Remedy? remedy = null, Answer? fix = null) =>
        Add(new(kind, cause, cell) { Remedy = remedy, Fix = fix });

    public void Note(FindingKind kind, CellAddress? cell, Phrase cause, Remedy? remedy = null) =>
        Add(new(kind, cause, cell, IsWarning: false) { Remedy = remedy });

    public void Add(Finding finding)
    {
        var group = (finding.Kind, finding.IsWarning);
        if ((_counts[group] = _counts.GetValueOrDefault(group) + 1) <= MostOfAKind)
            _kept.Add(finding);
    }

    public IReadOnlyList<Finding> ToList() =>
        [
            .. _kept
                .Concat(
                    _counts
                        .Where(count => count.Value > MostOfAKind)
                        .Select(count => new Finding(
                            count.Key.Kind,
                            $"And {Words.Number(count.Value - MostOfAKind)} more like the last.",
                            null,
                            count.Key.IsWarning
                        ))
                )
                .OrderBy(finding => (!finding.IsWarning, finding.Kind)),
        ];
}
