using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>A row of a statement in a pack: one of the statement's own, "Other" for several, or a heading.</summary>
/// <param name="Label">What it is called.</param>
/// <param name="Style">How it looks.</param>
/// <param name="Rows">The statement's rows that it stands for, each with its sign.</param>
internal sealed record PackLine(string Label, RowStyle Style, IReadOnlyList<(StatementRow Row, int Sign)> Rows)
{
    /// <summary>The statement's row, where it is just one.</summary>
    public StatementRow? Own { get; init; }

    public int Indent { get; init; }

    public bool IsDetail { get; init; }

    /// <summary>+1 where more of it is favourable.</summary>
    public int Favour { get; init; } = 1;

    public bool IsShare => Own?.Kind == RowKind.Margin;

    /// <summary>Whether it is money, and so shares the table's scale.</summary>
    public bool IsMoney => Own?.Kind is not (RowKind.Margin or RowKind.Memo or RowKind.Measure);

    /// <summary>Whether its year is the sum of its periods.</summary>
    public bool IsFlow => Own?.Kind is not (RowKind.Margin or RowKind.Memo) && !Rows.Any(part => part.Row.IsBalance);

    public double Of(Func<StatementRow, double> read) =>
        Rows.Count == 0 ? double.NaN : Rows.Sum(part => part.Sign * read(part.Row));
}

/// <summary>
/// The rows that every statement in a pack has, and how they add up. A tree's long tail is folded into one "Other",
/// which therefore means the same on each page.
/// </summary>
internal sealed class PackLines
{
    /// <summary>How many lines a tree or a list may have on a page.</summary>
    private const int MaxLines = 15;

    private readonly List<PackLine> _lines = [];
    private readonly Dictionary<SeriesKey, int> _placeOf = [];
    private readonly HashSet<SeriesKey> _folded = [];
    private readonly HashSet<SeriesKey> _takenOff = [];
    private readonly Numbers _numbers;
    private readonly Hierarchy _hierarchy;
    private int? _otherAt;

    public PackLines(StatementTable table, Numbers numbers)
    {
        _numbers = numbers;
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
    }

    /// <summary>Says what a page leaves out; null where it has every line.</summary>
    public string? Omission { get; private set; }

    /// <summary>A row for each line, with the cells that <paramref name="fill"/> gives it after its label.</summary>
    /// <param name="columns">How many columns there are, the labels' included.</param>
    /// <param name="money">The scale of money.</param>
    /// <param name="fill">Makes a row's cells.</param>
    public List<PackRow> Rows(int columns, PackAmounts money, Func<LineCells, IEnumerable<PackCell>> fill)
    {
        PackRow RowOf(PackLine line, int place)
        {
            var amounts = line.IsMoney ? money : OwnAmountsOf(line);
            var hasUnits = !line.IsMoney && !line.IsShare && amounts.Units != "" && !_numbers.Hidden;
            var label = new PackCell(hasUnits ? $"{line.Label} ({amounts.Units})" : line.Label);
            var cells =
                line.Style == RowStyle.Heading
                    ? Enumerable.Repeat(PackCell.Empty, columns - 1)
                    : fill(new LineCells(line, place, amounts, TermsOf(line, place), RatioOf(line)));
            return new([label, .. cells], line.Style) { Indent = line.Indent, IsDetail = line.IsDetail };
        }

        return [.. _lines.Select(RowOf)];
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

    /// <summary>A measure or a rate may not be money, so it has no currency, and a scale of its own.</summary>
    private PackAmounts OwnAmountsOf(PackLine line)
    {
        var year = line.Own![StatementSpan.Year];
        return new(
            _numbers with
            {
                Settings = new(),
            },
            [year.Value, year.LastYear, year.LastForecast, .. line.Own.ByPeriod]
        );
    }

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
                + $"The workbook has them all.";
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
        foreach (var row in block)
        {
            var style = row.Kind switch
            {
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
                    IsDetail = isFolded || row.Depth > 0,
                }
            );
        }
    }

    private List<(int Row, int Sign)> TermsOf(PackLine line, int place)
    {
        if (place == _otherAt)
            return [.. line.Rows.Select(part => (_placeOf[part.Row.Key], part.Sign))];

        var own = line.Own!.Terms;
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
