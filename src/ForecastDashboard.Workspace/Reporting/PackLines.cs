using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>
/// The rows that every statement in a pack has, and how they add up. A tree's long tail is folded into one "Other",
/// which therefore means the same on each page.
/// </summary>
internal sealed class PackLines
{
    /// <summary>How many lines a tree or a list may have on a page.</summary>
    public const int MaxLines = 15;

    private readonly List<PackLine> _lines = [];
    private readonly Dictionary<SeriesKey, int> _placeOf = [];
    private readonly HashSet<SeriesKey> _folded = [];
    private readonly HashSet<SeriesKey> _takenOff = [];
    private readonly HashSet<Series> _open;
    private readonly Numbers _numbers;
    private readonly Hierarchy _hierarchy;
    private int? _otherAt;

    /// <param name="table">The statement, with every account that any kind of file shows.</param>
    /// <param name="numbers">How counts are written.</param>
    /// <param name="open">The lines whose accounts stand on a page, and not only in the workbook.</param>
    public PackLines(StatementTable table, Numbers numbers, HashSet<Series> open)
    {
        _numbers = numbers;
        _open = open;
        _hierarchy = table.Source.Hierarchy;
        var blocks = BlocksOf(table.Rows);
        if (_hierarchy.Structure.HasTotal)
        {
            // A tree of income and costs has no formulas to give it an order, or to show what is taken off.
            var terms = table.Rows.Where(row => row.Kind == RowKind.Subtotal).SelectMany(total => total.Terms);
            _takenOff = [.. terms.Where(term => term.Sign < 0).Select(term => term.Key)];
            blocks = [.. blocks.OrderBy(block => block[0].Kind != RowKind.Line).ThenBy(IsTakenOff)];
        }

        var plain = blocks.FindAll(block => block[0].Kind == RowKind.Line);
        if (_hierarchy.Structure.Formulas.Count == 0 && plain.Count > MaxLines)
        {
            AddFolded(plain, table.Rows.FirstOrDefault(row => row.Kind == RowKind.Subtotal));
            blocks.RemoveAll(block => block[0].Kind == RowKind.Line);
        }

        var firstMeasure = blocks.Find(block => block[0].Kind == RowKind.Measure);
        foreach (var block in blocks)
        {
            if (block == firstMeasure && _lines.Count > 0)
                _lines.Add(new("Other measures", RowStyle.Heading, []));
            Add(block, isFolded: false);
        }

        All = [.. _lines.Select((line, place) => line with { Terms = TermsOf(line, place), Ratio = RatioOf(line) })];
    }

    public IReadOnlyList<PackLine> All { get; }

    /// <summary>Says what a page leaves out; null where it has every line.</summary>
    public string? Omission { get; private set; }

    /// <summary>A short statement would leave its page nearly empty, so its lines are opened by one level.</summary>
    public static HashSet<Series> WithRoomForAccounts(Hierarchy hierarchy)
    {
        bool CanOpen(Series line) =>
            !hierarchy.IsSubtotal(line) && !hierarchy.IsMeasure(line) && hierarchy.AccountsOf(line).Count > 1;
        var open = hierarchy.Lines.Where(CanOpen).ToHashSet();
        var rows = hierarchy.Lines.Count + open.Sum(line => hierarchy.AccountsOf(line).Count);
        return rows <= MaxLines ? open : [];
    }

    /// <summary>Each line with the accounts under it.</summary>
    private static List<List<StatementRow>> BlocksOf(IReadOnlyList<StatementRow> rows)
    {
        List<List<StatementRow>> blocks = [];
        foreach (var row in rows)
        {
            if (row.Depth == 0)
                blocks.Add([]);
            blocks[^1].Add(row);
        }

        return blocks;
    }

    private bool IsTakenOff(List<StatementRow> block) => _takenOff.Contains(block[0].Key);

    /// <summary>Lines that belong to no total cannot be added, so the smaller ones are left to the workbook.</summary>
    private void AddFolded(List<List<StatementRow>> blocks, StatementRow? total)
    {
        double SizeOf(List<StatementRow> block) =>
            block[0].Series is { } series ? LargestParts.SizeOf(_hierarchy, series) : 0;
        var ranked = blocks.OrderByDescending(SizeOf).ToList();
        var tail = ranked[(MaxLines - 1)..];
        foreach (var block in ranked.Take(MaxLines - 1).OrderBy(IsTakenOff))
            Add(block, isFolded: false);

        var label = $"Other ({_numbers.Plain(tail.Count)})";
        if (total is null)
        {
            _lines.Add(new(label, RowStyle.Heading, []) { IsDetail = true });
            Omission =
                $"These are the {MaxLines - 1} largest of {_numbers.Plain(blocks.Count)} lines. "
                + "The workbook has them all.";
        }
        else
        {
            var signs = total.Terms.ToDictionary(term => term.Key, term => term.Sign);
            _otherAt = _lines.Count;
            _folded.UnionWith(tail.Select(block => block[0].Key));
            var parts = tail.ConvertAll(block => (block[0], signs.GetValueOrDefault(block[0].Key, 1)));
            _lines.Add(new(label, RowStyle.Plain, parts) { Favour = total.Favour });
        }

        tail.ForEach(block => Add(block, isFolded: true));
    }

    private void Add(List<StatementRow> block, bool isFolded)
    {
        var isOpen = block[0].Series is { } line && _open.Contains(line);
        var depthShown = isOpen ? 1 : 0;
        foreach (var row in block)
        {
            var style = row.Kind switch
            {
                RowKind.Line when isOpen => RowStyle.Key,
                RowKind.Subtotal => RowStyle.Total,
                RowKind.Margin or RowKind.Memo => RowStyle.Aside,
                _ => RowStyle.Plain,
            };
            _placeOf.TryAdd(row.Key, _lines.Count);
            _lines.Add(
                new(_takenOff.Contains(row.Key) ? $"Less: {row.Label}" : row.Label, style, [(row, 1)])
                {
                    Own = row,
                    Favour = row.Favour,
                    Indent = row.Depth + (isFolded || style == RowStyle.Aside ? 1 : 0),
                    IsDetail = isFolded || row.Depth > depthShown,
                }
            );
        }
    }

    private List<(int Row, int Sign)> TermsOf(PackLine line, int place)
    {
        if (place == _otherAt)
            return [.. line.Rows.Select(part => (_placeOf[part.Row.Key], part.Sign))];

        var own = line.Own?.Terms ?? [];
        var shown = own.Where(term => !_folded.Contains(term.Key) && _placeOf.ContainsKey(term.Key));
        List<(int Row, int Sign)> terms = [.. shown.Select(term => (_placeOf[term.Key], term.Sign))];
        if (_otherAt is { } other && own.Any(term => _folded.Contains(term.Key)))
            terms.Add((other, 1));
        terms.Sort();
        return terms;
    }

    private (int Top, int Bottom)? RatioOf(PackLine line) =>
        line.Own?.Ratio is var (top, bottom) ? (_placeOf[top], _placeOf[bottom]) : null;
}
