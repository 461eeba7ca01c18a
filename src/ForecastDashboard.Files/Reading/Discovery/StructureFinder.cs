using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Works out which lines are totals, and how the others add up. What the user gave wins over any guess.
/// </summary>
internal sealed class StructureFinder(StatedLines stated, ReadContext context)
{
    private const string Account = "Account";

    private static readonly SharedCause Subtotal = new("A line is a total", "total");
    private static readonly SharedCause Repeat = new("An outline repeats a row");

    private readonly Layout _layout = stated.Layout;
    private readonly Mismatches _mismatches = new(stated.Table, context);
    private readonly HashSet<Line> _setAside = [];
    private readonly List<KnownTotal> _known = [];
    private readonly Structure? _given = context.Options is { Structure: { } text, Formulas: null }
        ? Structure.Parse(text)
        : null;
    private LineTable _table = stated.Table;

    private bool IsOutline => _layout.IsOutline;

    public Found Find()
    {
        var found = Choose();
        _mismatches.FillZeros();
        ReportLostColumns(found);
        if (found.Structure.HasTotal && _given is null && context.Options.Company?.Slices is null)
            KeyLabels.CheckSides(found.Table, context.Findings);
        return found with { Totals = _mismatches.Totals, SetAside = _setAside, KnownTotals = _known };
    }

    private Found Choose()
    {
        if (_layout.Level?.Labels.Contains("Total") == true)
            return OwnOutput();
        var options = context.Options;
        var searches =
            options.FindSubtotals != false
            && !_layout.IsTransactions
            && _given != Structure.None
            && !KeyLabels.IsList(_table, _layout);
        if (IsOutline && options.Formulas is null)
            return searches ? Search(OutlineAxis()) ?? Plain() : Flat(OutlineAxis());
        if (!IsOutline)
            _table = KeyLabels.Tidy(_table, _layout, context);

        var hasMarks =
            !IsOutline && (_table.Columns.Length > 1 || _table.Lines.Exists(line => line.Labels.Contains(Series.All)));
        if (options.Formulas is { } formulas)
        {
            _table = hasMarks ? MarkedTotals.Remove(_table, isOwnOutput: false, _mismatches, context.Findings) : _table;
            return WithGivenFormulas(formulas);
        }

        if (options.FindSubtotals != false && Axis.ParentAndChild(_table, context) is { } parents)
            return Search(parents) ?? Plain();
        if (!searches)
            return Plain();
        if (KeyLabels.IsStatementInSections(_table) && Search(Axis.Of(_table, [0, 1])) is { } statement)
            return statement;
        if (hasMarks)
            _table = MarkedTotals.Remove(_table, isOwnOutput: false, _mismatches, context.Findings);
        foreach (var columns in GuessedDimensions())
        {
            if (Search(Axis.Of(_table, columns)) is { } found)
                return found;
        }

        return Plain();
    }

    private Structure Guess() =>
        StructureGuess.Of(_table.Columns, _table.Lines.ConvertAll(line => line.Labels), totalsAreComplete: false);

    private List<int[]> GuessedDimensions() =>
        [.. Guess().Dimensions.Select(names => names.Select(name => Array.IndexOf(_table.Columns, name)).ToArray())];

    /// <summary>
    /// Formulas hold over one column, and only so many columns can be crossed. The others are summed over.
    /// </summary>
    private void ReportLostColumns(Found found)
    {
        var isGuessOrFormulas = _given is null && found.Structure != Structure.None;
        var kept =
            found.Structure.Formulas.Count > 0
                ? found.Table.Columns.Take(1)
                : found.Structure.Dimensions.SelectMany(names => names);
        if (!isGuessOrFormulas || found.Table.Columns.Except(kept).ToList() is not [_, ..] lost)
            return;
        var hasFormulas = found.Structure.Formulas.Count > 0;

        // With a set-up, the other columns may yet become slices.
        if (hasFormulas && context.Options.Company is not null)
            return;
        var reason = hasFormulas
            ? "the lines are tied by formulas over one column"
            : $"at most {EngineLimits.CrossedDimensions} columns can be crossed";
        var remedy = hasFormulas
            ? Advice.ToSet("To have every line for each, give the slices", nameof(ReadOptions.Company.Slices))
            : Advice.ToSet("To choose the columns, give the structure", nameof(ReadOptions.Structure));
        context.Findings.Warn(
            FindingKind.Assumption,
            found.Table.Lines[0].Cell,
            $"{reason}, so {Words.List(lost)} is summed over.",
            remedy
        );
    }

    private Axis OutlineAxis()
    {
        var nodes = Outline.Nodes(_table, _layout);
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

        _setAside.UnionWith(_table.Lines.Except(nodes.SelectMany(node => node.Lines)));

        // A row with no value at all goes, and passes on any rows under it.
        var empty = nodes.Where(node => !node.IsHeading && node.Lines.TrueForAll(line => !line.HasValues)).ToHashSet();
        foreach (var node in nodes)
        {
            while (node.Under is { } outer && empty.Contains(outer))
                node.Under = outer.Under;
        }

        nodes.RemoveAll(empty.Contains);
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
        _table = MarkedTotals.Remove(_table, isOwnOutput: true, _mismatches, context.Findings);
        return new Found(_table, _given ?? structure) { KeepOrder = isOutline };
    }

    /// <returns>Null where the axis has no totals, and the table is left to its key columns.</returns>
    private Found? Search(Axis axis)
    {
        var search = new TotalSearch(axis, stated, context) { Needed = _mismatches.NeededParts() };
        search.Run();
        _setAside.UnionWith(search.SetAsideLines);
        var nodes = search.Nodes;
        var isWholeKey = IsOutline || axis.Columns.Length == _table.Columns.Length;
        var mayAddTops = _given is not null || !isWholeKey || ImpliedTotal.Objection(nodes, _layout) is null;
        var isTree = mayAddTops && Arrangement.IsTree(nodes) && _layout.Level?.Labels.Contains("Level 2") != true;
        if (isTree)
            _known.AddRange(search.Totals);
        _mismatches.Check(nodes, axis);
        if (_layout.Level is null)
            nodes.FindAll(node => node.IsDefined).ForEach(NoteTotal);
        if (search.FoundAny && !isTree)
            return Formulas(axis, nodes, mayAddTops);

        var leaves = nodes.FindAll(node => !node.IsDefined);
        var keepsOwnColumns =
            _given is not null
            && !axis.IsParentAndChild
            && _given
                .Dimensions.SelectMany(names => names)
                .All(name => _table.Columns.Any(column => Labels.Same(column, name)));
        if (!IsOutline && !axis.IsParentAndChild && (!search.FoundAny || _table.Columns.Length > 1 || keepsOwnColumns))
        {
            _table = _table with { Lines = [.. leaves.SelectMany(node => node.Lines)] };
            return null;
        }

        var isList = IsOutline && !search.FoundAny && !(search.HasOutline && mayAddTops);
        return isList || (keepsOwnColumns && _table.Columns[0] != "Level 1")
            ? Flat(new Axis(axis.Columns, leaves))
            : Tree(axis, nodes);
    }

    private Found Tree(Axis axis, List<Node> nodes)
    {
        var own = axis.Columns.Select(column => _table.Columns[column]).ToList();
        (_table, var levels, var totalName) = Arrangement.AsTree(_table, axis, nodes, own[0]);
        var others = _table.Columns.Except(levels).ToList();
        var places = others.ConvertAll(other => Array.IndexOf(_table.Columns, other));
        var crossed = StructureGuess.Of(
            others,
            _table.Lines.ConvertAll(line => places.ConvertAll(place => line.Labels[place]))
        );

        // The user's structure cannot be kept if it names columns that the levels have replaced.
        var namesReplaced = own.Exists(context.Names) && !levels.Contains(own[0]);
        return new Found(
            _table,
            namesReplaced || _given is null ? Structure.Of([levels, .. crossed.Dimensions]) : _given
        )
        {
            KeepOrder = _layout.Kind != TableLayout.Long && !axis.IsParentAndChild && levels.Length > 1,
            TotalName = totalName,
        };
    }

    private void NoteTotal(Node total)
    {
        Phrase cause =
            $"{Words.Quote(total.Label)} is a total of "
            + $"{Words.Count(total.Definitions[0].Terms.Count, "line")}, and is not counted twice.";
        context.Findings.Add(Subtotal, total.Label, total.Size, () =>
            new(FindingKind.Subtotal, cause, total.Cell, IsWarning: false)
        );
    }

    /// <summary>
    /// The rows of an outline as a plain list. Rows that share a label are told apart by section, or else are
    /// duplicates.
    /// </summary>
    private Found Flat(Axis axis)
    {
        var rows = axis.Nodes.FindAll(node => !node.IsHeading);
        var objection = ImpliedTotal.Objection(rows, _layout);
        var keepsLast = context.Options.Duplicates == DuplicateRule.Last;
        var namesakes = rows.GroupBy(node => (node.Section, node.Label)).Where(group => group.Count() > 1).ToList();
        namesakes.ForEach(group => ReportRepeat(group.Last(), keepsLast));
        var dropped = namesakes.Where(_ => keepsLast).SelectMany(group => group.SkipLast(1)).ToHashSet();
        _setAside.UnionWith(dropped.SelectMany(node => node.Lines));
        rows.RemoveAll(dropped.Contains);

        // The engine adds the rows that still share a label.
        var groups = rows.GroupBy(node => (node.Section, node.Label)).ToList();
        if (rows.Exists(node => node.Section != ""))
            Arrangement.NameApart(groups.ConvertAll(group => group.First()));
        foreach (var group in groups)
        {
            foreach (var line in group.SelectMany(node => node.Lines))
                line.Labels = [group.First().Label, .. line.Labels[1..]];
        }

        _table = _table with { Lines = [.. rows.SelectMany(node => node.Lines)] };
        return Plain(objection);
    }

    private void ReportRepeat(Node last, bool keepsLast)
    {
        var outcome = keepsLast ? "The last was kept." : "They were added.";
        var finding = new Finding(
            FindingKind.Duplicate,
            $"{Words.Quote(last.Label)} has more than one row, a duplicate. {outcome}",
            last.Cell
        );
        var remedy = Advice.ToSet("To keep only the last, say so", nameof(ReadOptions.Duplicates), "last");
        context.Findings.Add(Repeat, last.Label, last.Size, () =>
            keepsLast ? finding : finding with { Remedy = remedy, Fix = Answer.KeepLast }
        );
    }

    /// <summary>The table by its key columns, with a total unless something speaks against one.</summary>
    private Found Plain(string? objection = null)
    {
        if (_given is not null)
            return new(_table, _given);
        if (_layout.Level is { } level && _table.Columns.Length > 0)
            objection = level.Labels.Contains("Level 2") ? "they come from formulas that the numbers do not show" : "";
        else if (KeyLabels.IsList(_table, _layout))
            objection = "they are a list of series that start at different times";
        else if (_table.Lines.Count > 1 && KindGuess.AreRates(_layout))
            objection = "they are rates or ratios";
        else if (_table is { Columns.Length: 1, Lines.Count: <= 1000 } && !IsOutline)
            objection = ImpliedTotal.Objection(Axis.Of(_table, [0]).Nodes, _layout);

        if (objection is { Length: > 0 })
            ImpliedTotal.Explain(objection, _table.Columns[0], _table.Lines[0].Cell, context.Findings);
        return new(_table, objection is null ? Guess() : Structure.None);
    }

    private Found Formulas(Axis axis, List<Node> nodes, bool mayAddTops)
    {
        if (axis.Columns.Length == _table.Columns.Length)
            RestoreMarkedTotals(nodes);
        Arrangement.NameApart(nodes);
        if (_layout.Level is null && mayAddTops)
            Arrangement.AddGrandTotal(nodes);
        var heads = nodes.Where(node => node.IsDefined);
        if (_layout.Kind == TableLayout.Long)
            heads = Arrangement.InOrder(heads);
        var (arranged, structure) = Arrangement.AsFormulas(
            _table,
            axis,
            nodes,
            NameOf(axis),
            heads.SelectMany(node => node.Definitions).ToList()
        );
        return new Found(arranged, structure) { KeepOrder = _layout.Kind != TableLayout.Long };
    }

    /// <summary>Key columns would form these totals again. Formulas do not, so each that has a name gets one.</summary>
    private void RestoreMarkedTotals(List<Node> nodes)
    {
        var inNodes = nodes.SelectMany(node => node.Lines).ToHashSet();
        foreach (
            var (line, total) in _mismatches.Totals.Where(entry =>
                !inNodes.Contains(entry.Key) && entry.Key.Labels.Any(Lexicon.IsTotal)
            )
        )
        {
            var parts = total.Parts.Select(part => part.Addend.Line).ToHashSet();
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
        IsOutline || axis.IsParentAndChild || (_layout.Kind == TableLayout.Down && context.Options.Formulas is null)
            ? Account
            : _table.Columns[axis.Columns[^1]];

    /// <summary>The user's formulas, over the key column whose labels they use.</summary>
    private Found WithGivenFormulas(string text)
    {
        if (_table.Columns.Length == 0)
            throw new ReadException("Formulas are written over the labels of a key column, and the file has none.");
        var axes = IsOutline ? [OutlineAxis()] : KeyedAxes();
        if (IsOutline)
            Hints.LinkByNumbering(axes[0].Nodes);

        var given = GivenFormulas.Over(axes, text);
        var search = new TotalSearch(given.Axis, stated, context) { Needed = _mismatches.NeededParts() };
        var (nodes, identities) = given.Impose(search, _mismatches);
        _setAside.UnionWith(search.SetAsideLines);
        var (arranged, structure) = Arrangement.AsFormulas(_table, given.Axis, nodes, NameOf(given.Axis), identities);
        return new Found(arranged, structure) { KeepOrder = _layout.Kind != TableLayout.Long };
    }

    /// <summary>A column of parents, then each dimension, then each column alone.</summary>
    private List<Axis> KeyedAxes()
    {
        var columns = GuessedDimensions().Concat(_table.Columns.Select((_, column) => new[] { column }));
        List<Axis?> axes = [Axis.ParentAndChild(_table, context), .. columns.Select(some => Axis.Of(_table, some))];
        return [.. axes.OfType<Axis>()];
    }
}
