using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>One table of a budget or a forecast, as it is stated.</summary>
internal sealed class VersionSheet
{
    /// <summary>The choices that can be made in loading a version. A finding offers no other.</summary>
    private static readonly HashSet<string> Settings =
    [
        nameof(ReadOptions.Sheet),
        nameof(ReadOptions.Value),
        nameof(ReadOptions.Measure),
        nameof(ReadOptions.HeaderRow),
        nameof(ReadOptions.DateOrder),
        nameof(ReadOptions.DecimalMark),
        nameof(ReadOptions.Encoding),
        nameof(ReadOptions.Duplicates),
    ];

    private readonly Layout _layout;
    private readonly ReadContext _context;
    private readonly Dictionary<int, Node> _outline;

    /// <summary>The headings that start a whole statement, whose own headings are indented no further.</summary>
    private readonly List<Node> _blocks;

    /// <param name="grid">Its cells.</param>
    /// <param name="context">How to read them.</param>
    /// <param name="isLine">Whether a label is one of the data set's lines or accounts.</param>
    /// <exception cref="InputException">It is no table, or a cell is no amount.</exception>
    public VersionSheet(Grid grid, ReadContext context, Func<string, bool> isLine)
    {
        _context = context;
        grid.Findings.ForEach(context.Findings.Add);
        _layout = LayoutFinder.Find(grid, context);
        RequireOwnAmounts();
        KeepOneScenario();
        SetAsidePercentages(isLine);
        (Columns, var entries) = SheetReader.ReadEntries(_layout, context);
        UnreadCells.Report(_layout, context);
        YearColumn.Check(_layout, context);

        _outline = _layout.IsOutline ? OutlineByRow() : [];
        var sections = _outline.Values.Where(node => node.IsHeading && node.Under?.Indent == node.Indent);
        _blocks = [.. sections.Select(node => node.Under!).Where(block => !isLine(block.Label))];

        var marks = Outline.FootnoteMarks(_layout);
        string Unmarked(string label) => marks.Count == 0 || isLine(label) ? label : Outline.WithoutMarks(label, marks);
        Entry Tidied(Entry entry) =>
            _layout.IsOutline
                ? WithOutlineLabel(entry, isLine)
                : entry with
                {
                    Labels = [.. entry.Labels.Select(Unmarked)],
                };
        Entries = [.. entries.Select(Tidied)];
        Units = Units.Of(_layout);
    }

    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<Entry> Entries { get; }

    public Units Units { get; }

    /// <summary>What was guessed or set aside, where that may need her to act.</summary>
    public IEnumerable<Finding> Warnings =>
        _context.Findings.ToList().Where(finding => finding.IsWarning).Select(WithOwnChoices);

    /// <summary>The headings and totals that a value's row stands under, the innermost first.</summary>
    public List<string> HeadingsOf(Entry entry)
    {
        var row = entry.Cell.Row;
        List<string> headings = [];
        for (var node = _outline.GetValueOrDefault(row)?.Under; node is not null; node = node.Under)
            headings.Add(node.Label);
        var place = _layout.IsOutline ? -1 : _layout.HeadingRows.FindLastIndex(heading => heading < row);
        if (place >= 0)
            headings.AddRange(_layout.Grid.LabelsIn(_layout.HeadingRows[place]).Take(1));
        if (_blocks.FindLast(block => block.Cell.Row < row) is { } outer && !headings.Contains(outer.Label))
            headings.Add(outer.Label);
        return headings.FindAll(heading => heading != "");
    }

    /// <summary>Whether a value's label in a column was carried down from a row above.</summary>
    public bool IsCarried(Entry entry, int place) =>
        !_layout.IsOutline
        && place < _layout.Keys.Count
        && _layout.Grid.IsEmpty(entry.Cell.Row, _layout.Keys[place].Column);

    private static Finding WithOwnChoices(Finding finding) =>
        finding.Remedy?.Settings.All(setting => Settings.Contains(setting.Name)) == false
            ? finding with
            {
                Remedy = null,
                Fix = null,
            }
            : finding;

    private void RequireOwnAmounts()
    {
        if (Lexicon.IsYearToDate(_layout.ValueName ?? ""))
            throw new ReadException(
                "the amounts are for the year to date. Give each period's own amount.",
                _layout.HeadingOf(_layout.Values[0].Column)
            );
    }

    /// <summary>A column that tells the budget from the actuals is not one to add over.</summary>
    private void KeepOneScenario()
    {
        bool HoldsScenarios(CodedColumn key) =>
            KeyColumns.IsMeasure(key, _layout, _context)
            && key.Labels.Exists(label => Lexicon.MentionsPlan(label) || Lexicon.IsActual(label));
        if (_layout.IsOutline || _layout.Keys.Find(HoldsScenarios) is not { } column)
            return;

        var labels = column.StatedLabels;
        var asked = Labels.Find(labels, _context.Options.Measure);
        var chosen = asked >= 0 ? labels[asked] : labels.MaxBy(_context.PlanRank)!;
        var others = labels.FindAll(label => label != chosen);
        var place = _layout.Keys.IndexOf(column);
        SetAside(row => column.LabelAt(row) != chosen);
        _layout.Keys.RemoveAt(place);
        _context.ExplainedColumns.Add(column.Column);
        if (asked < 0)
            _context.Findings.Warn(
                FindingKind.Assumption,
                _layout.HeadingOf(column.Column),
                $"the rows of {Words.Quote(chosen)} were read, and those of {Words.List(others)} set aside.",
                Advice.ToSet("To read another, name it", nameof(ReadOptions.Measure)),
                Answer.ReadMeasure(others.MaxBy(_context.PlanRank)!)
            );
    }

    /// <summary>A margin is worked out from the lines, and may be an error where they are 0.</summary>
    private void SetAsidePercentages(Func<string, bool> isLine)
    {
        var grid = _layout.Grid;
        var firstColumn = _layout.Values[0].Column;
        bool IsPercentage(int row)
        {
            var labels = grid.LabelsIn(row, firstColumn).ToList();
            var isShown = _layout.Values.Exists(value => grid.Classify(row, value.Column) == NumberKind.Percent);
            return (isShown || labels.Exists(label => label.EndsWith('%'))) && !labels.Any(isLine);
        }

        if (_layout.Kind == TableLayout.Across && !_layout.Rows.TrueForAll(IsPercentage))
            SetAside(place => IsPercentage(_layout.Rows[place]));
    }

    private void SetAside(Func<int, bool> isAtPlace)
    {
        var places = Enumerable.Range(0, _layout.Rows.Count).Where(isAtPlace).ToHashSet();
        _context.ExplainedRows.UnionWith(places.Select(place => _layout.Rows[place]));
        _layout.RemoveRows(places);
    }

    private Dictionary<int, Node> OutlineByRow() =>
        Outline.Nodes(_layout).DistinctBy(node => node.Cell.Row).ToDictionary(node => node.Cell.Row);

    /// <summary>A code and a name make one label, unless the data set knows only one of them.</summary>
    private Entry WithOutlineLabel(Entry entry, Func<string, bool> isLine)
    {
        var node = _outline[entry.Cell.Row];
        var whole = node.IsUnlabelled ? "" : node.Label;
        var cells = _layout.OutlineColumns.Select(column => _layout.Grid.Label(entry.Cell.Row, column));
        var last = _layout.OutlineColumns.Count > 1 && entry.Labels[0] != "" ? entry.Labels[0] : whole;
        return entry with { Labels = [cells.Prepend(whole).FirstOrDefault(isLine) ?? last] };
    }
}
