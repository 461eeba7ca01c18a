namespace ForecastDashboard.Files.Reading;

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

    /// <summary>A label that its map lacks.</summary>
    Unmapped,

    /// <summary>The reader failed at a step, or broke one of its own guarantees, and went on without it.</summary>
    Failure,
}

/// <summary>
/// Something the analyst should know about a file. A warning may need her to act; a note is for the record.
/// </summary>
internal sealed record Finding(FindingKind Kind, Phrase Cause, CellAddress? Cell, bool IsWarning = true)
{
    /// <summary>The stake of a finding that bears on every number.</summary>
    public const double WholeTable = double.PositiveInfinity;

    /// <summary>The other choice, as advice and the settings that carry it out.</summary>
    public Remedy? Remedy { get; init; }

    /// <summary>The other choice, where one click can make it.</summary>
    public Answer? Fix { get; init; }

    /// <summary>About how much money the finding bears on, in the file's unit. Findings are ranked by it.</summary>
    public double Stake { get; init; } = WholeTable;

    /// <summary>How many lines, rows or cells have this cause.</summary>
    public int Count { get; init; } = 1;

    /// <summary>The exception behind a <see cref="FindingKind.Failure"/>.</summary>
    public Exception? Fault { get; init; }

    /// <summary>The file and the cell, where it is about another file than the one that is read.</summary>
    public string? Place { get; init; }

    public Problem Problem => new(Cause, Remedy) { Place = Place ?? Cell?.ToString() };

    /// <summary>
    /// The cause without its <see cref="Cell"/>, and the advice where no <see cref="Fix"/> stands in for it.
    /// </summary>
    public string Message => new Problem(Cause, Fix is null ? Remedy : null) { Place = Place }.ToString();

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

    public static Answer GapsAsUnknown { get; } =
        new("Count gaps as unknown", options => options with { Gaps = GapRule.Missing });

    public static Answer KeepLast { get; } =
        new("Keep the later one", options => options with { Duplicates = DuplicateRule.Last });

    public static Answer LeaveOut(params IReadOnlyList<string> labels) =>
        new($"Leave {ItOrThem(labels)} out", options => options with { Exclude = Join(options.Exclude, labels) });

    public static Answer Keep(params IReadOnlyList<string> labels) =>
        new($"Keep {ItOrThem(labels)}", options => options with { Include = Join(options.Include, labels) });

    public static Answer ReadFromRow(int row) =>
        new("Read it instead", options => options with { HeaderRow = row + 1 });

    public static Answer ReadValue(string name) =>
        new($"Read {Words.Quote(name)}", options => options with { Value = name });

    public static Answer ReadMeasure(string name) =>
        new($"Read {Words.Quote(name)}", options => options with { Measure = name });

    /// <summary>Another sheet has its own columns and labels, so the choices about those are dropped.</summary>
    public static Answer ReadSheet(string text, string name) => new(text, options => new()
            {
                Sheet = name,
                FiscalYearEnd = options.FiscalYearEnd,
                Company = options.Company,
                Crossed = options.Crossed,
            });

    public static Answer From(Period first) =>
        new($"Read from {first}", options => options with { From = first.ToString() });

    public static Answer Until(Period last) =>
        new($"Read until {last}", options => options with { Until = last.ToString() });

    private static string ItOrThem(IReadOnlyList<string> labels) => labels.Count == 1 ? "it" : "them";

    private static string[] Join(IReadOnlyList<string>? earlier, IReadOnlyList<string> labels) =>
        [.. (earlier ?? []).Union(labels)];
}

/// <summary>
/// A file cannot be read as asked. Where it has several equally good readings, <see cref="Answers"/> lists them.
/// </summary>
internal sealed class ReadException(Phrase cause, CellAddress? cell = null, Remedy? remedy = null)
    : InputException(new Problem(cause, remedy) { Place = cell?.ToString() })
{
    /// <summary>The message without its place, and without advice that <see cref="Answers"/> stand in for.</summary>
    public string Cause => new Problem(Problem.Cause, Answers.Count > 0 ? null : Problem.Remedy).ToString();

    public CellAddress? Cell { get; } = cell;

    public IReadOnlyList<Answer> Answers { get; init; } = [];

    /// <summary>The exception behind a refusal that is the reader's fault, and not the file's.</summary>
    public Exception? Fault { get; init; }
}
