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

/// <summary>Something the analyst should know about a file. A warning may need her to act; the rest is for the record.</summary>
internal sealed record Finding(FindingKind Kind, string Message, CellAddress? Cell, bool IsWarning = true)
{
    /// <summary>The other choice that the message offers.</summary>
    public Answer? Fix { get; init; }

    public override string ToString() => Cell is { } cell ? $"{cell}: {Message}" : Message;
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

    public static Answer Until(Period last) =>
        new($"Read until {last}", options => options with { Until = last.ToString() });
}

/// <summary>A file cannot be read as asked. Where it has several equally good readings, <see cref="Answers"/> lists them.</summary>
internal sealed class ReadException(string cause, CellAddress? cell = null, string? remedy = null)
    : InputException((cell is null ? cause : $"{cell}: {cause}") + (remedy is null ? "" : $" {remedy}"))
{
    /// <summary>The message without its place, and without the remedy for the command line.</summary>
    public string Cause { get; } = cause;

    public CellAddress? Cell { get; } = cell;

    public IReadOnlyList<Answer> Answers { get; init; } = [];
}

/// <summary>Collects findings. Past a number of one kind it only counts, so that a large file gives a short list.</summary>
internal sealed class FindingList
{
    private const int MostOfAKind = 25;
    private readonly List<Finding> _kept = [];
    private readonly Dictionary<(FindingKind Kind, bool IsWarning), int> _counts = [];

    public void Warn(FindingKind kind, CellAddress? cell, string message, Answer? fix = null) =>
        Add(new(kind, message, cell) { Fix = fix });

    public void Note(FindingKind kind, CellAddress? cell, string message) =>
        Add(new(kind, message, cell, IsWarning: false));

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
