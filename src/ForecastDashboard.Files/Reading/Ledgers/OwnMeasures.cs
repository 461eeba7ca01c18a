using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>
/// Reads the further measures that a ledger's own file holds, in other value columns or on other sheets.
/// </summary>
/// <param name="file">The first file, or a delivery.</param>
/// <param name="ledger">The ledger with that file's lines in it.</param>
/// <param name="own">How the file's lines were read.</param>
/// <param name="offered">The file's columns of values.</param>
internal sealed class OwnMeasures(DataFile file, Ledger ledger, ReadOptions own, IReadOnlyList<string> offered)
{
    public IReadOnlyList<Period> AddedTo { get; init; } = [];

    public CancellationToken Cancellation { get; init; }

    /// <summary>The tables of the column or the sheet with this name; null where the file has neither.</summary>
    public List<MeasureTable>? Read(string name, Func<KnownLabels> known, FindingList findings)
    {
        if (Labels.Find(offered, name) is >= 0 and var column)
            return [Column(offered[column])];
        if (Labels.Find(file.Sheets, name) is not (>= 0 and var sheet))
            return null;

        var hierarchy = ledger.Lines.Hierarchy;
        var reading = new SideReading(own, hierarchy.Calendar, ledger.Limits) { Cancellation = Cancellation };
        var named = new CompanyFile(Guid.Empty, file.Name, FileRole.Measures) { Sheet = file.Sheets[sheet] };
        var reader = new MeasureReader(file, named, known(), reading, hierarchy.Frequency);
        return named.Naming(() => reader.Read(findings));
    }

    /// <summary>The column is read as a delivery would be, which gives its rows the ledger's own labels.</summary>
    private MeasureTable Column(string name)
    {
        var lines = ledger.Lines;
        var kind = Lexicon.KindOf(name) ?? lines.Actuals.Kind;
        if (Lexicon.CountsThings(name))
            lines = lines with { Reading = lines.Reading with { FlipSigns = null } };

        var stated = DeliveryReader.Read(file, lines, own with { Value = name }, kind, Cancellation).File;
        var parts = new MatchedFile(lines, stated).Lines().Where(line => !line.IsTotal);
        var rows = parts.Select(line => new MeasureRow(line.Labels, line.Stated.Values, kind)).ToList();
        if (rows.Count == 0)
            throw new ReadException(
                $"The column {Words.Quote(name)} has values only for totals. Add those of their parts."
            );
        return new(name, lines.Actuals.Columns, stated.First, rows)
        {
            IsOfLedgerRows = true,
            NoRowIsZero = lines.Reading.Gaps == GapRule.Zero && kind == SeriesKind.Flow,
            IsPostings = stated.IsPostings,
            AddedTo = AddedTo,
            IsCumulative = lines.Reading.Cumulative == true,
        };
    }
}
