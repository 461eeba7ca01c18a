using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A ledger's rows through the maps and the edits of a set-up.</summary>
internal sealed class MappedLedger
{
    /// <exception cref="InputException">A map cannot be used.</exception>
    public MappedLedger(Ledger ledger, ReadOptions options, FindingList findings)
    {
        Ledger = ledger;
        Options = options;
        var lines = ledger.Lines;
        var maps = MapBinding.Bind(MapReader.ReadAll(Setup, ledger.Limits, findings), lines, findings);
        Mapping = new Mapping(
            maps,
            [.. Setup.Edits.Select(edit => lines.Renamings.Aggregate(edit, Follow))],
            lines.Renamings
        );
        Stated = [.. lines.LeafRows()];
        Rows = [.. Stated.Select(row => Mapping.OfLedger(lines.Actuals.Columns, row.Labels))];
    }

    public Ledger Ledger { get; }

    public ReadOptions Options { get; }

    public CompanySetup Setup => Options.Company ?? new();

    public Mapping Mapping { get; }

    /// <summary>The rows as they are stated, without those of totals.</summary>
    public IReadOnlyList<ActualsRow> Stated { get; }

    /// <summary>One for each that is stated.</summary>
    public IReadOnlyList<MappedRow> Rows { get; }

    public KnownLabels Known => field ??= new(Rows, Mapping);

    public SideReading SideReading => new(Options, Ledger.Lines.Hierarchy.Calendar, Ledger.Limits);

    /// <summary>The ledger behind what a data set shows, whose maps have been reported on already.</summary>
    public static MappedLedger Of(SavedHistory shown) => new(Ledger.Of(shown), shown.Reading, new FindingList());

    /// <summary>The labels that a column has before its own map applies.</summary>
    public IEnumerable<string> StatedLabels(string column)
    {
        if (Mapping.MakerOf(column) is { } maker)
            return maker.Entries.Select(entry => entry.Values.GetValueOrDefault(column)).OfType<string>().Distinct();
        var place = Ledger.Lines.ColumnNamed(column);
        return place < 0 ? [] : Stated.Select(row => row.Labels[place]).Distinct();
    }

    /// <summary>An edit stays with a line that a later delivery has renamed.</summary>
    private static LineEdit Follow(LineEdit edit, Renaming renaming)
    {
        if (renaming.IsMerge || renaming.Within != SeriesKey.Total)
            return edit;
        string Name(string column, string label) =>
            column == renaming.Column && label == renaming.From ? renaming.To : label;
        Dictionary<string, string>? Names(IReadOnlyDictionary<string, string>? labels) =>
            labels?.ToDictionary(part => part.Key, part => Name(part.Key, part.Value));
        return edit with
        {
            Label = Name(edit.Column, edit.Label),
            To = edit.To is null ? null : Name(edit.Column, edit.To),
            Labels = edit.Labels?.Select(label => Name(edit.Column, label)).ToList(),
            Within = Names(edit.Within),
            Under = Names(edit.Under),
        };
    }
}
