using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Targets;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Finds the series of each of a file's values, and leaves one value for each series and period.</summary>
internal sealed class VersionRows
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly Hierarchy _hierarchy;
    private readonly IReadOnlyList<string> _columns;
    private readonly List<Finding> _findings = [];

    /// <summary>
    /// The places of the file's columns that name series, each with the key column that it is, if any.
    /// </summary>
    private readonly List<(int Place, string? KeyColumn)> _naming;

    public VersionRows(
        Hierarchy hierarchy,
        IReadOnlyList<string> columns,
        IReadOnlyList<Entry> entries,
        DuplicateRule? rule
    )
    {
        _hierarchy = hierarchy;
        _columns = columns;
        _naming = NamingColumns(entries);
        var rows = entries.Where(entry => !double.IsNaN(entry.Value)).GroupBy(entry => string.Join('\n', entry.Labels));
        var byKey = rows.ToLookup(row => KeyOf(row.First().Labels));
        Unknown = [.. byKey[null].Where(row => row.Any(entry => entry.Value != 0)).Select(row => row.ToList())];
        if (Unknown.Count > 0)
            _findings.Add(LeftOut());

        var known = byKey.Where(group => group.Key is not null);
        var cells = known.SelectMany(group => ByPeriod(group.Key!, group.SelectMany(row => row))).ToList();
        ReportRepeats(cells.FindAll(cell => cell.Entries.Count > 1), rule);
        double ValueOf(Cell cell) =>
            rule == DuplicateRule.Last ? cell.Entries[^1].Value : cell.Entries.Sum(entry => entry.Value);
        Lines = InOwnPeriods(cells.ConvertAll(cell => new BudgetLine(cell.Key, cell.Period, ValueOf(cell))));
    }

    public IReadOnlyList<BudgetLine> Lines { get; }

    /// <summary>The rows that have an amount, and name nothing in the data set.</summary>
    public IReadOnlyList<List<Entry>> Unknown { get; }

    public IReadOnlyList<Finding> Findings => _findings;

    private SeriesByLabel ByLabel => field ??= new(_hierarchy.Shape);

    private static string NameOf(Entry entry) =>
        string.Join(" / ", entry.Labels.Where(IsLabel).DefaultIfEmpty("Total"));

    private static bool IsLabel(string cell) => cell.Trim() is not (Series.All or "");

    /// <summary>A column that is not a key column still names series if most of its labels are theirs.</summary>
    private List<(int, string?)> NamingColumns(IReadOnlyList<Entry> entries)
    {
        var labels = _hierarchy.Series.SelectMany(series => series.Key.Parts, (_, part) => part.Label);
        var known = labels.ToHashSet(StringComparer.OrdinalIgnoreCase);
        List<(int Place, string? KeyColumn)> naming = [];
        foreach (var (place, name) in _columns.Index())
        {
            var own = _hierarchy.Columns.FirstOrDefault(column => column.Equals(name, AnyCase));
            var given = entries.Select(entry => entry.Labels[place].Trim()).Where(IsLabel).Distinct().ToList();
            var isCodes = naming.Exists(column => column.KeyColumn is not null) && !given.Exists(known.Contains);
            if (own is not null || (!isCodes && 2 * given.Count(known.Contains) >= Math.Max(given.Count, 1)))
                naming.Add((place, own));
        }

        // With no such column, rows are not all taken for the total: each must be found by its labels, or is named.
        var namesNothing = naming.Count == 0 && _hierarchy.Series.Count > 1;
        return namesNothing ? [.. _columns.Index().Select(column => (column.Index, (string?)null))] : naming;
    }

    /// <summary>
    /// A series' key, or that of a posting that the actuals do not have yet; null if it has no place.
    /// </summary>
    private SeriesKey? KeyOf(IReadOnlyList<string> labels)
    {
        var cells = _naming.Where(column => IsLabel(labels[column.Place])).ToList();
        var isKeyed = _naming.TrueForAll(column => column.KeyColumn is not null);
        var keyed = cells.ConvertAll(column => (Column: column.KeyColumn ?? "", Label: labels[column.Place].Trim()));
        if (isKeyed && Found(() => SeriesNames.Find(_hierarchy.Shape, keyed)) is { } exact)
            return exact.Key;
        if (Found(() => ByLabel.Find(keyed.Select(cell => cell.Label))) is { } labelled && (!isKeyed || IsTotal(keyed)))
            return labelled.Key;

        var key = isKeyed ? Completed(keyed) : null;
        return key is not null && UnpostedValues.LineUnder(_hierarchy, key) is not null ? key : null;
    }

    private static bool IsTotal(List<(string Column, string Label)> cells) =>
        cells.Exists(cell => cell.Label.Split(' ').Contains("total", StringComparer.OrdinalIgnoreCase));

    /// <summary>
    /// Each dimension takes the spelling and the outer labels that the data set has for it, if it has any. Null where
    /// it has several.
    /// </summary>
    private SeriesKey? Completed(List<(string Column, string Label)> cells)
    {
        if (IsTotal(cells))
            return null;

        List<(string, string)> parts = [];
        foreach (var dimension in _hierarchy.Structure.Dimensions)
        {
            var own = cells.FindAll(cell => dimension.Contains(cell.Column));
            own.Sort((left, right) => PlaceOf(left.Column) - PlaceOf(right.Column));
            bool Fits(Series series) =>
                own.TrueForAll(cell => cell.Label.Equals(series.Key.LabelIn(cell.Column), AnyCase));
            bool IsOwnOrOuter((string Column, string Label) part) =>
                dimension.Contains(part.Column) && PlaceOf(part.Column) <= PlaceOf(own[^1].Column);
            var fitting = own.Count == 0 ? [] : _hierarchy.Series.Where(Fits);
            var paths = fitting.Select(series => SeriesKey.Of([.. series.Key.Parts.Where(IsOwnOrOuter)])).ToHashSet();
            if (paths.Count > 1)
                return null;
            parts.AddRange(paths.FirstOrDefault()?.Parts ?? own);
        }

        return SeriesKey.Of([.. parts]);
    }

    private int PlaceOf(string column) => _hierarchy.Columns.Index().First(own => own.Item == column).Index;

    private static Series? Found(Func<Series> find)
    {
        try
        {
            return find();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private IEnumerable<Cell> ByPeriod(SeriesKey key, IEnumerable<Entry> entries)
    {
        Period InCalendar(Period period) => period.Frequency.HasCalendar() ? period.In(_hierarchy.Calendar) : period;
        var periods = entries.OrderBy(entry => entry.Cell.Row).GroupBy(entry => InCalendar(entry.Period));
        return periods.Select(period => new Cell(key, period.Key, [.. period]));
    }

    private Finding LeftOut()
    {
        double SumOf(List<Entry> row) => row.Sum(entry => entry.Value);
        var largest = Unknown.OrderByDescending(row => Math.Abs(SumOf(row))).ToList();
        var named = largest.ConvertAll(Phrase (row) => $"\"{NameOf(row[0])}\" ({Phrase.Amount(SumOf(row), "N0")})");
        var subject =
            Unknown.Count == 1 ? "One line is not in the data set, and is" : "Lines that are not in the data set are";
        var lines = _hierarchy.Series.Select(_hierarchy.LineOf).Distinct();
        var namesakes = lines.ToLookup(_hierarchy.LabelOf, StringComparer.OrdinalIgnoreCase);
        var isShared = largest.Exists(row => namesakes[NameOf(row[0])].Count() > 1);
        var columns = string.Join(", ", _hierarchy.Columns);
        var advice = isShared
            ? $"To count one that several lines are called, give the file the columns {columns}"
            : "To count one, give it a line's name in the file";
        return new(FindingKind.SetAside, $"{subject} left out: {VersionChecks.Listed(named)}.", largest[0][0].Cell)
        {
            Remedy = new(advice),
            Count = Unknown.Count,
        };
    }

    private void ReportRepeats(List<Cell> repeated, DuplicateRule? rule)
    {
        if (repeated is not [var first, ..])
            return;

        var names = repeated
            .Select(cell => cell.Key)
            .Distinct()
            .Select(Phrase (key) => $"\"{key.InWords()}\"")
            .ToList();
        var amounts = Phrase.Join(" and ", first.Entries.Take(2).Select(entry => Phrase.Amount(entry.Value)));
        var done = rule == DuplicateRule.Last ? "The later one is kept" : "They are added";
        Phrase example = $"\"{first.Key.InWords()}\" has {amounts} in {first.Period}";
        Phrase others = names.Count > 1 ? (Phrase)$" The lines with repeats are {VersionChecks.Listed(names)}." : "";
        _findings.Add(
            new(
                FindingKind.Duplicate,
                $"Rows are repeated: {example}. {done}.{others}",
                first.Entries[1].Cell,
                rule is null
            )
            {
                Remedy = rule is null
                    ? Advice.ToSet("Or keep the later one", nameof(ReadOptions.Duplicates), "last")
                    : null,
                Fix = rule is null ? Answer.KeepLast : null,
                Count = repeated.Count,
            }
        );
    }

    /// <summary>Periods shorter than the data's are gathered into its own.</summary>
    /// <exception cref="InputException">The two kinds of period do not fit into one another.</exception>
    private List<BudgetLine> InOwnPeriods(List<BudgetLine> lines)
    {
        var own = _hierarchy.Frequency;
        var shorter = lines.Where(line => !line.Period.Suits(_hierarchy)).OrderBy(line => line.Period).ToList();
        if (shorter.Find(line => !line.Period.Frequency.NestsIn(own)) is { } foreign)
            throw new InputException(
                $"The file is by {foreign.Period.Frequency.Noun()} and the data by {own.Noun()}, and neither makes up "
                    + $"the other. Give the version by {own.Noun()} or by year."
            );

        BudgetLine Gathered(IGrouping<(SeriesKey Key, Period Period), BudgetLine> parts)
        {
            var series = _hierarchy.Find(parts.Key.Key);
            var kind = series is null ? _hierarchy.Kind : _hierarchy.KindOf(series);
            var value = kind == SeriesKind.Balance ? parts.Last().Value : parts.Sum(part => part.Value);
            return new(parts.Key.Key, parts.Key.Period, value);
        }

        var gathered = shorter
            .GroupBy(line => (line.Series, line.Period.Within(own, _hierarchy.Calendar)))
            .Select(Gathered);
        return [.. lines.Where(line => line.Period.Suits(_hierarchy)), .. gathered];
    }

    private sealed record Cell(SeriesKey Key, Period Period, List<Entry> Entries);
}
