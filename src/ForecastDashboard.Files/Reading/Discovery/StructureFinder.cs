using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>The lines that are read, and how they add up.</summary>
/// <param name="Table">The parts; under formulas, the stated totals too.</param>
/// <param name="Structure">How they add up.</param>
/// <param name="Subtotals">The lines of the file that are totals of others.</param>
internal sealed record Found(LineTable Table, Structure Structure, HashSet<Line> Subtotals)
{
    /// <summary>Whether the order of the lines means something.</summary>
    public bool KeepOrder { get; init; }

    /// <summary>What the file calls its grand total, where that says what the values are.</summary>
    public string? TotalName { get; init; }
}

/// <summary>Works out which lines are totals, and how the others add up. What the user gave wins over any guess.</summary>
internal sealed class StructureFinder(LineTable table, Layout layout, ReadContext context)
{
    private const string Account = "Account";
    private readonly HashSet<Line> _subtotals = [];
    private readonly Structure? _given =
        context.Options.Structure is { } text && context.Options.Formulas is null ? Structure.Parse(text) : null;
    private LineTable _table = table;
    private Dictionary<Line, List<Line>> _marked = [];

    /// <summary>The sums of a tree that <see cref="Find"/> came upon.</summary>
    public List<KnownTotal> Totals { get; } = [];

    private bool IsOutline => layout.OutlineColumns.Count > 0;

    public Found Find()
    {
        var searches =
            context.Options.FindSubtotals != false
            && !layout.IsTransactions
            && _given != Structure.None
            && !KeyLabels.IsList(_table, layout);
        if (layout.Level is not null && layout.Level.Labels.Contains("Total"))
            return OwnOutput();
        if (!IsOutline)
            _table = KeyLabels.Tidy(_table, layout, context);

        var parentAndChild =
            IsOutline || context.Options.Formulas is not null || context.Options.FindSubtotals == false
                ? null
                : Axis.ParentAndChild(_table, context);
        if (
            parentAndChild is null
            && !IsOutline
            && searches
            && context.Options.Formulas is null
            && KeyLabels.IsStatementInSections(_table)
            && Search(Axis.Of(_table, [0, 1])) is { } statement
        )
            return statement;
        if (
            parentAndChild is null
            && !IsOutline
            && (searches || context.Options.Formulas is not null)
            && (_table.Columns.Length > 1 || _table.Lines.Exists(line => line.Labels.Contains(Series.All)))
        )
        {
            (_table, _marked) = MarkedTotals.Remove(_table, isOwnOutput: false, context);
            _subtotals.UnionWith(_marked.Keys);
        }

        if (context.Options.Formulas is { } formulas)
            return GivenFormulas(formulas);
        var guess = StructureGuess.Of(
            _table.Columns,
            _table.Lines.ConvertAll(line => line.Labels),
            totalsAreComplete: false
        );
        if (parentAndChild is not null)
            return Search(parentAndChild) ?? Plain(guess);
        if (IsOutline)
            return searches ? Search(OutlineAxis()) ?? Plain(guess) : Flat(OutlineAxis(), guess);

        foreach (
            var columns in guess
                .Dimensions.Where(_ => searches)
                .Select(dimension => dimension.Select(name => Array.IndexOf(_table.Columns, name)).ToArray())
        )
        {
            if (Search(Axis.Of(_table, columns)) is { } found)
                return found;
        }

        return Plain(
            StructureGuess.Of(_table.Columns, _table.Lines.ConvertAll(line => line.Labels), totalsAreComplete: false)
        );
    }

    private Axis OutlineAxis()
    {
        var nodes = Outline.Nodes(_table, layout);
        bool Matches(string label, Node? node) =>
            node is not null
            && (
                Labels.Same(label, node.Label)
                || Labels.Same(label, $"{node.Section}: {node.Label}")
                || Matches(label, node.Under is { IsHeading: true } ? node.Under : null)
            );
        foreach (var label in context.Options.Exclude ?? [])
        {
            if (nodes.RemoveAll(node => Matches(label, node)) == 0)
                context.Findings.Warn(
                    FindingKind.SetAside,
                    null,
                    $"There is no line {Words.Quote(label)} to leave out."
                );
        }

        nodes.RemoveAll(node =>
            !node.IsHeading
            && !node.Values.AsSpan().ContainsAnyExcept(double.NaN)
            && node.Under is null
            && !nodes.Exists(other => other.Under == node)
        );
        return nodes.Exists(node => !node.IsHeading)
            ? new Axis([0], nodes)
            : throw new ReadException("Every line is left out. Exclude fewer of them.");
    }

    private Found OwnOutput()
    {
        var structure = StructureGuess.Of(_table.Columns, _table.Lines.ConvertAll(line => line.Labels));
        var isOutline = _table.Columns is ["Level 1", ..] && structure.Dimensions.Count == 1;
        var places = new Dictionary<string, int>();
        int[] Places(Line line) =>
            [
                .. line
                    .Labels.Select((_, depth) => string.Join('\n', line.Labels.Take(depth + 1)))
                    .Select(path => places.TryAdd(path, places.Count) ? places.Count - 1 : places[path]),
            ];

        // The file lists a level at a time, so an outline's order is that in which each ancestor first comes.
        if (isOutline)
            _table = _table with
            {
                Lines =
                [
                    .. _table.Lines.OrderBy(Places, Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b))),
                ],
            };
        (_table, var totals) = MarkedTotals.Remove(_table, isOwnOutput: true, context);
        return new Found(_table, _given ?? structure, [.. totals.Keys]) { KeepOrder = isOutline };
    }

    /// <returns>Null where the axis has no totals, and the table is left to its key columns.</returns>
    private Found? Search(Axis axis)
    {
        var search = new TotalSearch(axis, layout, context);
        search.Run();
        var nodes = search.Nodes;
        if (Arrangement.IsTree(nodes))
            Totals.AddRange(search.Totals);
        var hasFormulaLevels = layout.Level?.Labels.Contains("Level 2") == true;
        new Mismatches(_table, context).Check(nodes, axis);
        _subtotals.UnionWith(nodes.Where(node => node.Definitions.Count > 0).SelectMany(node => node.Lines));
        if (search.FoundAny && layout.Level is null)
            NoteTotals(nodes);

        var keepsOwnColumns =
            _given is not null
            && _given
                .Dimensions.SelectMany(dimension => dimension)
                .All(name => _table.Columns.Any(column => Labels.Same(column, name)))
            && !axis.IsParentAndChild;
        var isTree = Arrangement.IsTree(nodes) && !hasFormulaLevels;
        if (search.FoundAny && !isTree)
            return Formulas(axis, nodes);
        if (!IsOutline && !axis.IsParentAndChild && (!search.FoundAny || _table.Columns.Length > 1 || keepsOwnColumns))
        {
            _table = _table with
            {
                Lines = [.. nodes.Where(node => node.Definitions.Count == 0).SelectMany(node => node.Lines)],
            };
            return null;
        }

        if (keepsOwnColumns && _table.Columns[0] != "Level 1")
            return Flat(new Axis(axis.Columns, nodes.FindAll(node => node.Definitions.Count == 0)), _given!);
        if (IsOutline && !search.FoundAny && !search.HasOutline)
            return Flat(new Axis(axis.Columns, nodes), Structure.Of([_table.Columns[0]]));

        var own = axis.Columns.Select(column => _table.Columns[column]).ToList();
        (_table, var levels, var totalName) = Arrangement.AsTree(_table, axis, nodes, own[0]);
        var others = _table.Columns.Except(levels).ToList();
        var crossed = StructureGuess.Of(
            others,
            _table.Lines.ConvertAll(line =>
                others.Select(other => line.Labels[Array.IndexOf(_table.Columns, other)]).ToArray()
            )
        );
        var namesOwn =
            _given
                ?.Dimensions.SelectMany(dimension => dimension)
                .Any(name => own.Exists(column => Labels.Same(column, name))) == true
            && !levels.Contains(own[0]);
        return new Found(
            _table,
            namesOwn || _given is null ? Structure.Of([levels, .. crossed.Dimensions]) : _given,
            _subtotals
        )
        {
            KeepOrder = layout.Kind != TableLayout.Long && !axis.IsParentAndChild && levels.Length > 1,
            TotalName = totalName,
        };
    }

    private void NoteTotals(List<Node> nodes)
    {
        foreach (var node in nodes.Where(node => node.Definitions.Count > 0))
            context.Findings.Note(
                FindingKind.Subtotal,
                node.Cell,
                $"{Words.Quote(node.Label)} is a total of {Words.Count(node.Definitions[0].Terms.Count, "line")}, and is not counted twice."
            );
    }

    /// <summary>The rows of an outline as a plain list. Rows that share a label are told apart by section, or else added.</summary>
    private Found Flat(Axis axis, Structure structure)
    {
        var rows = axis.Nodes.FindAll(node => !node.IsHeading);
        var repeats = rows.GroupBy(node => (node.Section, node.Label)).Where(group => group.Count() > 1).ToList();
        var dropped = new HashSet<Node>();
        foreach (var group in repeats)
        {
            var keepsLast = context.Options.Duplicates == DuplicateRule.Last;
            context.Findings.Warn(
                FindingKind.Duplicate,
                group.Last().Cell,
                $"{Words.Quote(group.Key.Label)} has more than one row, a duplicate. "
                    + (keepsLast ? "The last was kept." : "They were added."),
                keepsLast
                    ? null
                    : Advice.ToSet("To keep only the last, say so", nameof(ReadOptions.Duplicates), "last"),
                keepsLast ? null : Answer.KeepLast
            );
            dropped.UnionWith(group.SkipLast(1));
            foreach (var other in group.SkipLast(1).Where(_ => !keepsLast))
                Sums.AddKnown(other.Values, 1, group.Last().Values);
        }

        rows.RemoveAll(dropped.Contains);
        if (rows.Exists(node => node.Section != ""))
            Arrangement.NameApart(rows);
        rows.ForEach(node => node.Lines[0].Labels = [node.Label]);
        _table = _table with { Lines = rows.ConvertAll(node => node.Lines[0]) };
        return Plain(structure);
    }

    private Found Plain(Structure guess) =>
        new(
            _table,
            _given ?? (KeyLabels.AreUnrelated(_table, layout, context.Findings) ? Structure.None : guess),
            _subtotals
        );

    private Found Formulas(Axis axis, List<Node> nodes)
    {
        if (axis.Columns.Length == _table.Columns.Length)
            RestoreMarkedTotals(nodes);
        Arrangement.NameApart(nodes);
        if (layout.Level is null)
            Arrangement.AddGrandTotal(nodes);
        var heads = nodes.Where(node => node.Definitions.Count > 0);
        if (layout.Kind == TableLayout.Long)
            heads = Arrangement.InOrder(heads);
        if (layout.Kind == TableLayout.Long)
            nodes = [.. nodes.OrderBy(node => node.Label, StringComparer.Ordinal)];
        if (axis.Columns.Length < _table.Columns.Length)
        {
            var others = _table.Columns.Where((_, column) => !axis.Columns.Contains(column));
            context.Findings.Warn(
                FindingKind.Assumption,
                nodes[0].Cell,
                $"the lines are tied by formulas, which hold over one column, so {Words.List(others)} is summed over.",
                Advice.ToSet("To look at one line by it, leave the others out", nameof(ReadOptions.Exclude))
            );
        }

        var (arranged, structure) = Arrangement.AsFormulas(
            _table,
            axis,
            nodes,
            NameOf(axis),
            heads.SelectMany(node => node.Definitions).ToList()
        );
        return new Found(arranged, structure, _subtotals) { KeepOrder = layout.Kind != TableLayout.Long };
    }

    /// <summary>Key columns would form these totals again. Formulas do not, so each that has a name gets one.</summary>
    private void RestoreMarkedTotals(List<Node> nodes)
    {
        foreach (var (line, parts) in _marked.Where(total => total.Key.Labels.Any(Lexicon.IsTotal)))
        {
            var terms = nodes.FindAll(node => node is { Uses: 0, Lines: [var own] } && parts.Contains(own));
            if (terms.Count < parts.Count)
                continue;
            nodes.Add(new Node(line.Labels.First(Lexicon.IsTotal), line.Cell, [line]) { Section = terms[0].Section });
            Identity
                .Sum(
                    nodes[^1],
                    terms.OrderByDescending(term => term.Size).ThenBy(term => term.Label, StringComparer.Ordinal)
                )
                .Adopt();
        }
    }

    private string NameOf(Axis axis) =>
        IsOutline || axis.IsParentAndChild || (layout.Kind == TableLayout.Down && context.Options.Formulas is null)
            ? Account
            : _table.Columns[axis.Columns[^1]];

    /// <summary>The user's formulas, over the key column whose labels they use.</summary>
    private Found GivenFormulas(string text)
    {
        if (_table.Columns.Length == 0)
            throw new ReadException("Formulas are written over the labels of a key column, and the file has none.");
        var dimensions = StructureGuess
            .Of(_table.Columns, _table.Lines.ConvertAll(line => line.Labels), totalsAreComplete: false)
            .Dimensions.Select(dimension => dimension.Select(name => Array.IndexOf(_table.Columns, name)).ToArray());
        var axes = IsOutline
            ? [OutlineAxis()]
            : dimensions
                .Concat(_table.Columns.Select((_, column) => new[] { column }))
                .Select(columns => Axis.Of(_table, columns))
                .Prepend(Axis.ParentAndChild(_table, context))
                .OfType<Axis>()
                .ToList();
        axes.ForEach(candidate =>
        {
            if (IsOutline)
                Hints.LinkByNumbering(candidate.Nodes);
            Arrangement.NameApart(candidate.Nodes);
        });
        var (axis, parsed) = axes.Select(candidate =>
                (
                    Axis: candidate,
                    Parsed: FormulaParser.Parse(
                        text,
                        candidate.Nodes.Where(node => !node.IsHeading).Select(node => node.Label)
                    )
                )
            )
            .MinBy(choice => choice.Parsed.Errors.Count);
        if (parsed.Errors.Count > 0)
            throw new FormulaException(parsed.Errors);

        var search = new TotalSearch(axis, layout, context);
        var byLabel = search.Nodes.Where(node => !node.IsHeading).ToDictionary(node => node.Label);
        Node NodeOf(string label) =>
            byLabel.TryGetValue(label, out var node) ? node : byLabel[label] = new Node(label, axis.Nodes[0].Cell, []);
        foreach (var formula in parsed.Formulas)
            new Identity(
                NodeOf(formula.Total),
                [.. formula.Terms.Select(term => new Term(NodeOf(term.Label), term.IsSubtracted ? -1 : 1))]
            ).Adopt();
        search.SetAsideRatios(node => node.Uses == 0 && node.Definitions.Count == 0);

        var nodes = search.Nodes;
        var count = nodes.Count;
        new Mismatches(_table, context).Check(nodes, axis);
        foreach (var added in nodes.Skip(count))
            added.Label = Labels.Distinguish([.. byLabel.Keys, $"{added.Section}: {added.Label}"])[^1];
        var seen = new Dictionary<string, int>();
        var identities = parsed
            .Formulas.Select(formula =>
                byLabel[formula.Total].Definitions[
                    (seen[formula.Total] = seen.GetValueOrDefault(formula.Total) + 1) - 1
                ]
            )
            .ToList();
        _subtotals.UnionWith(identities.SelectMany(identity => identity.Head.Lines));
        var (arranged, structure) = Arrangement.AsFormulas(_table, axis, nodes, NameOf(axis), identities);
        return new Found(arranged, structure, _subtotals) { KeepOrder = layout.Kind != TableLayout.Long };
    }
}

/// <summary>Formulas cannot be read. Each error has its line, so that an editor can show it in place.</summary>
internal sealed class FormulaException(IReadOnlyList<FormulaError> errors)
    : InputException(string.Join('\n', errors.Take(10)))
{
    public IReadOnlyList<(int Line, string Message)> Errors { get; } =
    [.. errors.Select(error => (error.Line, error.Message))];
}
