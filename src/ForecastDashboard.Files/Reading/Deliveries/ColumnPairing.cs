using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>
/// Which of a file's key columns is which saved one. Saved columns that the reader made from an outline or from
/// formulas are in no file. They form the account columns, in which a line is found by its name.
/// </summary>
internal sealed partial class ColumnPairing
{
    /// <summary>
    /// The share of a column's labels that must be known for it to count as a saved column under another heading.
    /// </summary>
    private const double MinSharedLabels = 0.5;

    private const double MinSharedNames = 0.3;

    private readonly SavedHistory _saved;
    private readonly StatedFile _file;
    private readonly int[] _fileColumnOf;

    public ColumnPairing(SavedHistory saved, StatedFile file)
    {
        _saved = saved;
        _file = file;
        _fileColumnOf = [.. saved.Actuals.Columns.Select((_, column) => ByHeading(column))];
        foreach (var column in UnpairedSaved().Where(column => !IsMadeByReader(column)).ToList())
            _fileColumnOf[column] = ByLabels(column);
        UnpairDimensionsThatLackOuterColumns();

        AccountColumns = [.. UnpairedSaved()];
        NameColumns = ChooseNameColumns();
        SummedOver = [.. UnpairedFile().Except(NameColumns).Select(column => file.Columns[column])];
    }

    /// <summary>The saved columns whose labels come from a line's name.</summary>
    public IReadOnlyList<int> AccountColumns { get; }

    /// <summary>The file's columns that hold that name, the most specific last.</summary>
    public IReadOnlyList<int> NameColumns { get; }

    /// <summary>The file's columns that the history does not have.</summary>
    public IReadOnlyList<string> SummedOver { get; }

    /// <summary>The saved columns that the file has nothing for, so that its lines cannot be placed.</summary>
    public IReadOnlyList<string> Lacking
    {
        get
        {
            var varied = AccountColumns.Where(column => SavedLabels(column).Count > 1).ToList();
            var dimensions = varied.Where(column => !IsMadeByReader(column)).Select(DimensionOf).Distinct().Count();
            var canBeNamed = NameColumns.Count > 0 && dimensions + (varied.Exists(IsMadeByReader) ? 1 : 0) <= 1;
            return canBeNamed ? [] : [.. varied.Select(column => _saved.Actuals.Columns[column])];
        }
    }

    /// <summary>The file's column for a saved one; -1 for an account column.</summary>
    public int FileColumnOf(int savedColumn) => _fileColumnOf[savedColumn];

    [GeneratedRegex("^Level [0-9]+$")]
    private static partial Regex LevelHeading();

    private bool IsMadeByReader(int column) =>
        column == _saved.FormulaColumn || LevelHeading().IsMatch(_saved.Actuals.Columns[column]);

    private IEnumerable<int> UnpairedSaved() =>
        Enumerable.Range(0, _fileColumnOf.Length).Where(column => _fileColumnOf[column] < 0);

    private IEnumerable<int> UnpairedFile() => Enumerable.Range(0, _file.Columns.Count).Except(_fileColumnOf);

    private HashSet<string> SavedLabels(int column) => Spellings(_saved.Actuals.Rows.Select(row => row.Labels[column]));

    private HashSet<string> FileLabels(int column) => Spellings(_file.Lines.Select(line => line.Labels[column]));

    private static HashSet<string> Spellings(IEnumerable<string> labels) => [.. labels.Distinct().Select(Spelling.Of)];

    private int ByHeading(int column)
    {
        if (column == _saved.FormulaColumn)
            return -1;
        var found = _file.Columns.ToList().FindIndex(heading => Spelling.Same(heading, _saved.Actuals.Columns[column]));
        return found == _file.OutlineColumn ? -1 : found;
    }

    private int ByLabels(int column)
    {
        var known = SavedLabels(column);
        var candidates = UnpairedFile()
            .Where(other => other != _file.OutlineColumn && ShareKnown(other, known) >= MinSharedLabels);
        return candidates.OrderByDescending(other => ShareKnown(other, known)).FirstOrDefault(-1);
    }

    private double ShareKnown(int fileColumn, HashSet<string> known)
    {
        var labels = FileLabels(fileColumn);
        labels.Remove("");
        return labels.Count == 0 ? 0 : (double)labels.Count(known.Contains) / labels.Count;
    }

    /// <summary>
    /// The columns that nest with this one, by the place of the first; a column outside the structure stands alone.
    /// </summary>
    private int DimensionOf(int column) =>
        NestedColumns().FirstOrDefault(nested => nested.Contains(column), [column])[0];

    private IEnumerable<int[]> NestedColumns() =>
        _saved.Structure.Dimensions.Select(dimension => dimension.Select(_saved.ColumnNamed).ToArray());

    /// <summary>A file that gives a region without its state still names the line.</summary>
    private void UnpairDimensionsThatLackOuterColumns()
    {
        foreach (var nested in NestedColumns())
        {
            var lacksOuter = _fileColumnOf[nested[^1]] >= 0 && nested.Any(column => _fileColumnOf[column] < 0);
            if (lacksOuter)
                Array.ForEach(nested, column => _fileColumnOf[column] = -1);
        }
    }

    private List<int> ChooseNameColumns()
    {
        if (AccountColumns.Count == 0)
            return [];
        if (_file.OutlineColumn is { } outline)
            return [outline];

        var known = AccountColumns.SelectMany(SavedLabels).ToHashSet();
        var unpaired = UnpairedFile().ToList();
        var naming = unpaired.FindAll(column => ShareKnown(column, known) >= MinSharedNames);
        if (naming.Count == 0 && AccountColumns.Any(column => SavedLabels(column).Count > 1))
            naming = [.. unpaired.OrderBy(column => ShareKnown(column, known)).TakeLast(1)];
        return [.. naming.OrderBy(column => FileLabels(column).Count)];
    }
}
