using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>
/// Reads further measures from a file or a sheet: one for each column of values, or a statement of lines of its own.
/// </summary>
/// <param name="data">The open file.</param>
/// <param name="file">Its name and its sheet.</param>
/// <param name="known">The ledger's key columns and labels.</param>
/// <param name="reading">How the ledger was read.</param>
/// <param name="frequency">The ledger's frequency, to which finer values are accumulated.</param>
internal sealed class MeasureReader(
    DataFile data,
    CompanyFile file,
    KnownLabels known,
    SideReading reading,
    Frequency frequency
)
{
    private Func<string, bool> _keeps = known.IsKey;

    /// <exception cref="InputException">
    /// The file cannot be read, or its periods are longer than the ledger's.
    /// </exception>
    public List<MeasureTable> Read(FindingList findings) =>
        reading.Spelled(file, options => ReadWith(options with { Frequency = frequency, Crossed = true }, findings));

    private List<MeasureTable> ReadWith(ReadOptions options, FindingList findings)
    {
        var (first, _) = Lines(options);
        var offer = first.Layout.Offer;

        // The labels of a column such as Metric are all wanted here, unlike those of a column of scenarios.
        if (
            offer.Measures.Count > 0
            && !offer.Measures.Any(label => Lexicon.IsScenario(label) || Lexicon.IsVersion(label))
        )
            _keeps = heading => known.IsKey(heading) || (offer.Keys.Contains(heading) && !Lexicon.IsNote(heading));

        var areScenarios = offer.Values.All(Lexicon.IsScenario);
        var hasSeveral = first.Layout.ChosenValue is not null && offer.Values.Count > 1 && !areScenarios;
        List<string?> values = hasSeveral ? [.. offer.Values] : [null];
        return [.. values.Select(value => TableOf(options with { Value = value }, findings))];
    }

    private (StatedLines Lines, ReadContext Context) Lines(ReadOptions options) =>
        data.ReadLines(options, _keeps, (lines, context) => (lines, context), cancellation: reading.Cancellation);

    private MeasureTable TableOf(ReadOptions options, FindingList findings)
    {
        var (stated, context) = Lines(options);
        var title = TitleOf(stated);
        var table = ReadAs(stated, context, title);

        // A balance takes the last of the finer periods, where a flow takes their sum.
        var otherKind = stated.Kind == SeriesKind.Flow ? SeriesKind.Balance : SeriesKind.Flow;
        if (stated.Timeline.Accumulates && table.Rows.Any(row => row.Kind == otherKind))
        {
            var (again, againContext) = Lines(options with { Kind = otherKind });
            var others = ReadAs(again, againContext, title).Rows.ToLookup(row => Labels.Key(row.Labels));
            MeasureRow Accumulated(MeasureRow row) =>
                row.Kind == otherKind && others[Labels.Key(row.Labels)].FirstOrDefault() is { } other
                    ? row with
                    {
                        Values = other.Values,
                    }
                    : row;
            table = table with { Rows = [.. table.Rows.Select(Accumulated)] };
        }

        // Neither the lack of a grand total nor the other sheets matter to a further measure.
        bool Matters(Finding finding) => finding.Remedy?.Settings.Any(IsAboutTheWhole) != true;
        foreach (var finding in file.Own(context.Findings.ToList().Where(Matters)))
            findings.Add(finding);
        return table;
    }

    private static bool IsAboutTheWhole(Setting setting) =>
        setting.Name is nameof(ReadOptions.Structure) or nameof(ReadOptions.Formulas);

    private string TitleOf(StatedLines stated)
    {
        var sheet = stated.Layout.Grid.Name;
        var isTelling =
            sheet is not null && !stated.IsJoined && (data.Sheets.Count > 1 || !sheet.Any(char.IsAsciiDigit));
        var title = isTelling ? sheet! : Path.GetFileNameWithoutExtension(file.Name).Replace('_', ' ');
        return title == "" ? "Measure" : char.ToUpperInvariant(title[0]) + title[1..];
    }

    private MeasureTable ReadAs(StatedLines stated, ReadContext context, string title)
    {
        var table = stated.Table;
        var valueName = stated.Layout.ValueName;
        var isBare = valueName is null || Lexicon.IsBareValue(valueName);
        var columns = known.NamesFor(table.Columns, table.Lines.ConvertAll(line => line.Labels));
        bool NamesLines(int column) =>
            !Lexicon.IsCurrencyHeading(columns[column])
            && (!known.Columns.Contains(columns[column]) || IsOfOtherLines(table, column, columns[column]));

        var lineColumns = Enumerable.Range(0, columns.Length).Where(NamesLines).ToList();
        if (isBare && lineColumns.Count > 0)
            return Statement(stated, context, title, [.. columns.Where((_, column) => !lineColumns.Contains(column))]);

        var name = isBare ? title : valueName!;
        var kind = Lexicon.KindOf(name) ?? stated.Kind;
        var parts = table.Lines.Where(line => !line.Labels.Where((label, at) => IsTotal(columns[at], label)).Any());
        var rows = parts
            .Select(line => new MeasureRow(line.Labels, line.Values, kind) { Place = file.PlaceOf(line.Cell) })
            .ToList();
        if (rows.Count == 0)
            throw new ReadException("every row is a total. Add the rows that they are totals of.", table.Lines[0].Cell);
        return new(name, columns, table.First, rows)
        {
            NoRowIsZero = stated.Layout.IsTransactions && kind == SeriesKind.Flow,
        };
    }

    /// <summary>A balance sheet has a column of accounts too, but they are not the ledger's.</summary>
    private bool IsOfOtherLines(LineTable table, int place, string column)
    {
        var labels = table.Lines.Select(line => line.Labels[place]).ToHashSet();
        var saysLines = Labels.PlainWords(column).Any(word => word is "line" or "item" or "level" or "series");
        return (saysLines || Lexicon.IsAccount(column))
            && labels.Count(label => known.Has(column, label)) * 2 <= labels.Count;
    }

    private bool IsTotal(string column, string label) =>
        label == Series.All || (Lexicon.IsTotal(label) && !known.Has(column, label));

    /// <summary>Lines of its own, whose totals are found as in any statement and kept as formulas.</summary>
    private MeasureTable Statement(StatedLines stated, ReadContext context, string title, List<string> slices)
    {
        var statedTotals = stated
            .Table.Lines.SelectMany(line => line.Labels)
            .Where(Lexicon.IsTotal)
            .Distinct()
            .ToList();
        var read = SheetReader.Read(stated, context with { Options = context.Options with { Company = new() } });
        var rows = SavedHistory.Of(read).LeafRows().Where(row => row.Values.Any(double.IsFinite)).ToList();
        var columns = known.NamesFor(read.Actuals.Columns, rows.ConvertAll(row => row.Labels));
        var slicePlaces = Enumerable.Range(0, columns.Length).Where(at => slices.Contains(columns[at])).ToList();
        var linePlaces = Enumerable.Range(0, columns.Length).Except(slicePlaces).ToList();

        var paths = rows.ConvertAll(row =>
            linePlaces.Select(at => row.Labels[at]).Where(label => label != "").ToList()
        );
        var grandTotal = read.Structure.HasTotal ? GrandTotalAmong(statedTotals, paths) : null;
        var tree = new TreeOfLines(paths, grandTotal);
        var statementKind = KindOfStatement([title, .. stated.Layout.Titles]);
        MeasureRow RowOf(ActualsRow row, List<string> path) =>
            new(
                [tree.NameOf(path), .. slicePlaces.Select(at => row.Labels[at])],
                row.Values,
                statementKind ?? path.Select(Lexicon.KindOf).LastOrDefault(kind => kind is not null) ?? stated.Kind
            )
            {
                Place = file.Name,
            };

        string[] names = [columns[linePlaces[^1]], .. slicePlaces.Select(at => columns[at])];
        return new(title, names, read.Actuals.First, [.. rows.Zip(paths, RowOf)])
        {
            LineColumn = names[0],
            Formulas = [.. read.Structure.Formulas, .. tree.Formulas],
        };
    }

    /// <summary>
    /// A tree names each group after its total, so the stated total that names none is that of them all.
    /// </summary>
    private static string? GrandTotalAmong(List<string> totals, List<List<string>> paths)
    {
        var groups = paths.SelectMany(path => path).Select(Lexicon.WithoutTotal).ToHashSet();
        return totals.FindAll(total => !groups.Contains(Lexicon.WithoutTotal(total))) is [var only] ? only : null;
    }

    private static SeriesKind? KindOfStatement(List<string> titles)
    {
        if (titles.Exists(Lexicon.IsBalanceSheet))
            return SeriesKind.Balance;
        return titles.Exists(title => Lexicon.IsCashFlowStatement(title) || Lexicon.IsIncomeStatement(title))
            ? SeriesKind.Flow
            : null;
    }
}
