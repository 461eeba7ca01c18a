using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>What a data set holds, in whose light a delivery is read.</summary>
/// <param name="Actuals">Its lines. They are shared, so their arrays are not to be written to.</param>
/// <param name="Structure">How they add up.</param>
/// <param name="Hierarchy">Every series, totals included.</param>
/// <param name="Reading">How its files are read.</param>
internal sealed record SavedHistory(Actuals Actuals, Structure Structure, Hierarchy Hierarchy, ReadOptions Reading)
{
    /// <summary>What 1 stands for: 1,000 where the amounts are in thousands.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>The renamings so far, oldest first. A later file may still use an old label.</summary>
    public IReadOnlyList<Renaming> Renamings { get; init; } = [];

    /// <summary>
    /// The lines of the first file, which show what the reading set aside. They are read only where a line is unknown.
    /// </summary>
    public Func<StatedFile?> FirstFile { get; init; } = () => null;

    /// <summary>The actuals as their files state them, where a set-up shows them otherwise.</summary>
    public Ledger? Ledger { get; init; }

    /// <summary>Whether its lines are tied by formulas over one column, though there may be none yet.</summary>
    public bool HasFormulas => !Structure.HasTotal && Structure.Dimensions.Count == 1;

    /// <summary>The place of the column that the formulas are written over; -1 where there is none.</summary>
    public int FormulaColumn => HasFormulas ? ColumnNamed(Structure.Dimensions[0][0]) : -1;

    public static SavedHistory Of(FileReading reading) =>
        new(reading.Actuals, reading.Structure, reading.Hierarchy, reading.Choices)
        {
            Unit = reading.Units.Scale,
            Ledger = reading.Ledger,
        };

    public int ColumnNamed(string name)
    {
        var columns = Actuals.Columns.ToList();
        var exact = columns.IndexOf(name);
        return exact >= 0 ? exact : columns.FindIndex(column => Labels.Same(column, name));
    }

    public SavedHistory With(Actuals actuals, Structure structure) =>
        this with
        {
            Actuals = actuals,
            Structure = structure,
            Hierarchy = Hierarchy.From(actuals, structure),
        };

    /// <summary>
    /// The same with its formulas crossed with any other columns, so that a total which a file states for one entity
    /// is a series.
    /// </summary>
    public SavedHistory BySlice()
    {
        var others = Actuals.Columns.Where((_, column) => column != FormulaColumn).ToList();
        return HasFormulas && others.Count > 0
            ? With(Actuals, Structure.OfLines(Structure.LineColumns, Structure.Formulas, [others]))
            : this;
    }

    /// <summary>The rows that are lines of their own. Under formulas, the rows of the stated totals are not.</summary>
    public IEnumerable<ActualsRow> LeafRows()
    {
        var totals = Structure.Formulas.Select(formula => formula.Total).ToHashSet();
        var column = FormulaColumn;
        return Actuals.Rows.Where(row => column < 0 || !totals.Contains(row.Labels[column]));
    }

    /// <summary>The key of the series with these labels, one for each column. Empty ones name nothing.</summary>
    public SeriesKey KeyOf(IReadOnlyList<string> labels)
    {
        var parts = Actuals
            .Columns.Zip(labels)
            .Where(part => part.Second != "" && Hierarchy.Columns.Contains(part.First));
        return SeriesKey.Of([.. parts]);
    }

    /// <summary>A saved row's value in a period; NaN outside the history.</summary>
    public double ValueIn(ReadOnlySpan<double> row, Period period) =>
        period >= Hierarchy.First && period <= Hierarchy.Last ? row[period - Hierarchy.First] : double.NaN;
}
