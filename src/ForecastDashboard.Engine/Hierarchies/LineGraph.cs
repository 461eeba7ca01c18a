namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>
/// The lines of a statement: subtotals made by signed formulas, the lines that they name, and the accounts nested
/// beneath those. A tree or a crossing has one line, with no name.
/// </summary>
internal sealed class LineGraph
{
    private const string SubtotalLevel = "Subtotal";
    private const string MeasureLevel = "Measure";

    private readonly List<LineNode> _nodes = [];

    /// <summary>The one line of a structure that has only slices.</summary>
    public LineGraph(int rows)
    {
        _nodes.Add(new LineNode("", []));
        Columns = [];
        InReadingOrder = [];
        EndOfRow = [.. Enumerable.Repeat(_nodes[0], rows)];
    }

    /// <exception cref="InputException">The formulas form a cycle, or do not fit the rows.</exception>
    public LineGraph(Structure structure, LabelledRows rows, TraitIndex traits)
    {
        var places = rows.PlacesOf(structure.LineColumns);
        var formulas = structure.Formulas;
        var isPlain = structure.IsPlainStatement;
        Columns = [.. places.Select(place => rows.Columns[place])];
        EndOfRow = new LineNode?[rows.Count];

        string LineOfRow(int row) => rows[row][places[0]] is "" && !isPlain ? Series.Blank : rows[row][places[0]];
        var rowsOfLine = Enumerable.Range(0, rows.Count).ToLookup(LineOfRow);
        List<string> stated = [.. rowsOfLine.Select(line => line.Key)];
        RequireSound(formulas, stated);

        var definitions = formulas.ToLookup(formula => formula.Total);
        var depths = FormulaOrder.Depths(formulas);
        var statements = FormulaOrder.Statements(formulas, stated);
        List<string> unsorted = isPlain ? [.. (rows.Unsorted ?? []).Select(row => row[places[0]]).Distinct()] : [];
        var readingOrder = ReadingOrder.IsThatOfAStatement(unsorted, formulas)
            ? ReadingOrder.Of(Columns[0], formulas, unsorted, keepOrder: true, traits)
            : ReadingOrder.Of(Columns[0], formulas, stated, rows.KeepOrder, traits);

        // Stored runs know a series by its place, so a plain statement keeps its order: by depth, then by mention.
        int SubtotalsFirst(string label) => definitions.Contains(label) ? depths[label] : int.MaxValue;
        var labels = isPlain
            ? formulas.SelectMany(LabelsOf).Union(stated).OrderBy(label => depths.GetValueOrDefault(label))
            : readingOrder.OrderBy(SubtotalsFirst);

        var lines = new Dictionary<string, LineNode>();
        foreach (var label in labels)
        {
            var isSubtotal = definitions.Contains(label);
            var (depth, level) = isPlain ? Numbered(depths.GetValueOrDefault(label)) : Named(label, isSubtotal, traits);
            string?[] cells = [label, .. new string?[Columns.Length - 1]];
            lines[label] = Add(
                new LineNode(label, cells)
                {
                    Depth = depth,
                    Level = level,
                    Statement = statements[label],
                }
            );

            var accounts = new Dimension(rows.Only(rowsOfLine[label]), places[1..]);
            if (isSubtotal && accounts.Count > 1)
                throw HasAccountsToo(label);
            if (!isSubtotal)
                Nest(lines[label], accounts, [.. rowsOfLine[label]], traits);
        }

        (LineNode, int) TermOf(FormulaTerm term) => (lines[term.Label], term.IsSubtracted ? -1 : 1);
        foreach (var formula in formulas)
            lines[formula.Total].Define(formula.ToString(), [.. formula.Terms.Select(TermOf)]);
        InReadingOrder = readingOrder.ConvertAll(label => lines[label]);
    }

    public string[] Columns { get; }

    /// <summary>Each total stands before its parts.</summary>
    public IReadOnlyList<LineNode> Nodes => _nodes;

    /// <summary>The subtotals and lines, without their accounts.</summary>
    public IReadOnlyList<LineNode> InReadingOrder { get; }

    /// <summary>The line or account that each row is posted to; null for a row that a formula defines.</summary>
    public LineNode?[] EndOfRow { get; }

    private static IEnumerable<string> LabelsOf(Formula formula) =>
        formula.Terms.Select(term => term.Label).Append(formula.Total);

    private static void RequireSound(IReadOnlyList<Formula> formulas, List<string> stated)
    {
        EngineLimits.Require(
            formulas.Count,
            EngineLimits.Formulas,
            "formulas",
            "Describe large trees with key columns instead."
        );
        if (FormulaOrder.FindCycle(formulas) is { } cycle)
            throw new InputException(new FormulaError(cycle.Formula + 1, cycle.Message).ToString());

        HashSet<string> known = [.. stated, .. formulas.Select(formula => formula.Total)];
        foreach (var (i, formula) in formulas.Index())
        {
            var unknown = LabelsOf(formula).FirstOrDefault(label => !known.Contains(label));
            if (unknown is null)
                continue;
            var message = $"\"{unknown}\" is not a line in the data, and no formula defines it. Check its spelling.";
            throw new InputException(new FormulaError(i + 1, message).ToString());
        }
    }

    private static (int Depth, string Level) Numbered(int depth) => (depth, LevelNames.Numbered(depth + 1));

    private static InputException HasAccountsToo(string subtotal) =>
        new(
            $"\"{subtotal}\" has a formula, and accounts of its own as well, which the formula would leave out. "
                + "Give the formula another name, or move those accounts to one of its parts."
        );

    private (int Depth, string Level) Named(string label, bool isSubtotal, TraitIndex traits)
    {
        if (isSubtotal)
            return (0, SubtotalLevel);
        return (1, traits.IsMeasure(SeriesKey.Of((Columns[0], label))) ? MeasureLevel : Columns[0]);
    }

    private LineNode Add(LineNode node)
    {
        node.Index = _nodes.Count;
        _nodes.Add(node);
        return node;
    }

    /// <summary>Adds a line's accounts beneath it, and posts its rows to them.</summary>
    private void Nest(LineNode line, Dimension accounts, int[] rows, TraitIndex traits)
    {
        var nodes = new LineNode[accounts.Count];
        nodes[0] = line;
        var ranks = accounts.Ranks(traits);
        List<int> inOrder = [.. Enumerable.Range(1, accounts.Count - 1).OrderBy(account => ranks[account])];
        foreach (var account in inOrder)
        {
            var (_, label, depth) = accounts[account];
            string?[] cells = [.. line.Cells];
            accounts.WriteCells(account, cells.AsSpan(1));
            var level = string.Join('/', [line.Level, .. accounts.Columns[..depth]]);
            nodes[account] = Add(
                new LineNode(label, cells)
                {
                    Depth = line.Depth + depth,
                    Level = level,
                    Statement = line.Statement,
                }
            );
        }

        foreach (var group in inOrder.GroupBy(account => accounts[account].Parent))
        {
            var column = accounts.Columns[accounts[group.Key].Depth];
            nodes[group.Key].Define(column, [.. group.Select(account => (nodes[account], 1))]);
        }

        foreach (var (k, row) in rows.Index())
            EndOfRow[row] = nodes[accounts.EndOfRow[k]];
    }
}
