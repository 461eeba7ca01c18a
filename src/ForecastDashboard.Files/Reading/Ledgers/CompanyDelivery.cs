using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>What a data set with a set-up shows after a delivery.</summary>
/// <param name="History">The result.</param>
/// <param name="Renamings">The labels on show that it changes.</param>
/// <param name="Choices">The answers as they are to be kept.</param>
/// <param name="Stated">The new ledger as it was read; null where only side files came.</param>
/// <param name="Findings">What there is to say about the files that was not said before.</param>
/// <param name="Warnings">What to know before it is saved.</param>
internal sealed record DeliveredCompany(
    SavedHistory History,
    IReadOnlyList<Renaming> Renamings,
    DeliveryChoices Choices,
    StatedReading? Stated,
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<DeliveryWarning> Warnings
);

/// <summary>
/// Adds next month's ledger, newer side files or both to a data set, and asks about codes that are new.
/// </summary>
internal static class CompanyDelivery
{
    /// <summary>More lines than this are too many to offer one by one.</summary>
    private const int MaxPlacesOffered = 30;

    /// <param name="saved">What the data set shows.</param>
    /// <param name="file">The new ledger; null where only side files come.</param>
    /// <param name="choices">The side files, and the answers.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="DeliveryQuestion">
    /// A file can be taken in more than one way, or has labels that no map lists.
    /// </exception>
    /// <exception cref="InputException">A file cannot be used, or a rate is missing.</exception>
    public static DeliveredCompany Add(
        SavedHistory saved,
        DataFile? file,
        DeliveryChoices choices,
        CancellationToken cancellation
    )
    {
        var ledger = Ledger.Of(saved);
        var before = new Shaper(ledger, saved.Reading)
        {
            Earlier = saved.Structure,
            Cancellation = cancellation,
        }.Shape();
        choices = WithRenamesAsEdits(choices, before.Source);
        var options = saved.Reading with { Company = Updated(before.Source, choices) };
        ledger = ledger with { Lines = ledger.Lines with { Reading = options } };
        var delivered = file is null ? null : LedgerDelivery.Add(ledger, file, choices, cancellation);

        var hasNewColumns = MadeColumns(options, ledger).Except(MadeColumns(saved.Reading, ledger)).Any();
        var after = new Shaper(delivered?.Ledger ?? ledger, options)
        {
            Earlier = hasNewColumns ? null : saved.Structure,
            Cells = delivered?.Stated.Map,
            Cancellation = cancellation,
        }.Shape();
        var history = after.ToHistory();
        if (!choices.Unmapped)
            RequirePlaces(before, after, history.Hierarchy);

        var renamings = ShownRenamings.Between(before.Source, saved.Hierarchy, after.Source, history.Hierarchy);
        var said = before.Findings.Select(finding => finding.Cause).ToHashSet();
        var findings = after
            .Findings.Where(finding => !said.Contains(finding.Cause))
            .Concat(delivered?.Stated.Findings ?? []);
        var lacking = LackingMeasures(saved, history.Hierarchy, choices)
            .Select(problem => new DeliveryWarning(problem));
        return new(
            history with
            {
                Renamings = [.. saved.Renamings, .. renamings],
            },
            renamings,
            choices,
            delivered?.Stated,
            [.. findings],
            [
                .. delivered?.Warnings ?? [],
                .. ShownRenamings.OfSigns(before.Source, after.Source, history.Hierarchy),
                .. lacking,
            ]
        );
    }

    private static DeliveryChoices WithRenamesAsEdits(DeliveryChoices choices, MappedLedger source)
    {
        var edits = choices.Renamed.Select(declared => AsEdit(declared, source)).OfType<LineEdit>().ToList();
        var newer = choices.Company ?? new();
        return choices with
        {
            Renamed = [.. choices.Renamed.Where(declared => AsEdit(declared, source) is null)],
            Company = newer with { Edits = [.. edits, .. newer.Edits] },
        };
    }

    /// <summary>
    /// A declared rename of a name that a map or an edit gives, and that the ledger itself does not have.
    /// </summary>
    private static LineEdit? AsEdit(DeclaredRename declared, MappedLedger source)
    {
        bool IsOld(string label) => Spelling.Same(label, declared.Old);
        if (source.Ledger.Lines.Actuals.Rows.Any(row => row.Labels.Any(IsOld)))
            return null;
        foreach (var column in source.Known.Columns)
        {
            if (source.Rows.Select(row => row[column]).FirstOrDefault(IsOld) is { } label)
                return new(EditKind.Rename, column, label) { To = Values.Labels.Tidy(declared.New) };
        }

        return null;
    }

    private static IEnumerable<string> MadeColumns(ReadOptions options, Ledger ledger) =>
        MapReader.ReadAll(options.Company ?? new(), ledger.Limits, new FindingList()).SelectMany(map => map.Columns);

    /// <summary>
    /// The saved set-up with the delivery's files and answers. A file that is kept already is passed over.
    /// </summary>
    private static CompanySetup Updated(MappedLedger source, DeliveryChoices choices)
    {
        var setup = source.Setup;
        var newer = choices.Company ?? new();
        bool IsLatest(CompanyFile file) =>
            setup.Files.LastOrDefault(kept => (kept.Name, kept.Sheet, kept.Role) == (file.Name, file.Sheet, file.Role))
                is { } kept
            && kept.Content.AsSpan().SequenceEqual(file.Content);
        var files = newer.Files.Where(file => file.IsRead && !IsLatest(file)).ToList();

        // Once a map lists a code, it takes over from the answer that placed it.
        var maps = MapReader.ReadAll(new() { Files = files }, source.Ledger.Limits, new FindingList());
        bool IsSuperseded(LineEdit edit)
        {
            var map = source.Mapping.Maps.FirstOrDefault(own =>
                own.Key == edit.Column || own.NameColumn == edit.Column
            );
            return edit.Does is EditKind.Move or EditKind.FlipSign
                && map is not null
                && map.Find(edit.Label) is null
                && maps.Exists(later => Spelling.Same(later.Key, map.Key) && later.Find(edit.Label) is not null);
        }

        return setup with
        {
            Files = [.. setup.Files, .. files],
            Currency = newer.Currency ?? setup.Currency,
            Edits = [.. setup.Edits.Where(edit => !IsSuperseded(edit)), .. newer.Edits],
        };
    }

    /// <exception cref="DeliveryQuestion">A label is unmapped that was not before.</exception>
    private static void RequirePlaces(Shaped before, Shaped after, Hierarchy shown)
    {
        var known = before.Unmapped.Select(label => label.Name).ToHashSet();
        var labels = after.Unmapped.Where(label => !known.Contains(label.Name)).ToList();
        if (labels is not [var largest, ..])
            return;

        var named = labels.GroupBy(label => label.Map).Select(ofMap => MapReport.WithAmounts([.. ofMap]));
        var question = labels.Count == 1 ? "" : $" Where does {Words.Quote(largest.Label)} go?";
        var them = labels.Count == 1 ? "it" : "them";
        var remedy = new Remedy(
            $"Give a newer map, or keep {them} under \"{Mapping.Unmapped}\"",
            new Setting(CompanySetup.Map),
            new Setting(nameof(DeliveryChoices.Unmapped))
        );
        var keep = new DeliveryAnswer($"Keep {them} under {Mapping.Unmapped}", choices =>
            choices with
            {
                Unmapped = true,
            }
        );
        throw new DeliveryQuestion(
            new Problem($"The map lacks {Phrase.Join(", and ", named)}.{question}", remedy),
            [.. PlacesFor(largest, after.Source, shown), keep]
        );
    }

    /// <summary>An answer for each group on show that the label's map puts other labels under.</summary>
    private static IEnumerable<DeliveryAnswer> PlacesFor(UnmappedLabel label, MappedLedger source, Hierarchy shown)
    {
        var map = label.Map;
        var dimension = shown.Structure.Dimensions.FirstOrDefault(columns => columns.Intersect(map.Columns).Any())
            ?? [];
        var groups = dimension.TakeWhile(column => column != map.Key && column != map.NameColumn).ToList();
        var paths = source
            .Rows.Where(row => groups.Count > 0 && groups.TrueForAll(column => row[column] != Mapping.Unmapped))
            .Select(row => groups.ToDictionary(column => column, column => row[column]))
            .DistinctBy(path => Spelling.RowKey(path.Values))
            .ToList();
        var order = shown.Structure.Traits.Select(traits => traits.Line).ToList();
        int PlaceOf(Dictionary<string, string> path) => order.IndexOf(SeriesKey.Of((groups[0], path[groups[0]])));

        foreach (var path in paths.OrderBy(PlaceOf).Take(MaxPlacesOffered))
        {
            var edit = new LineEdit(EditKind.Move, map.Key, label.Label) { Under = path };
            yield return new($"Put {Words.Quote(label.Label)} under {string.Join(" / ", path.Values)}", choices =>
            {
                var newer = choices.Company ?? new();
                return choices with { Company = newer with { Edits = [.. newer.Edits, edit] } };
            });
        }
    }

    /// <summary>The further measures that have not come for the new last period, or have come only as a plan.</summary>
    private static IEnumerable<Problem> LackingMeasures(SavedHistory saved, Hierarchy shown, DeliveryChoices choices)
    {
        if (shown.Last <= saved.Hierarchy.Last)
            yield break;
        var measures = shown.Lines.Where(line => shown.IsMeasure(line) && shown.FormulasOf(line).Count == 0).ToList();
        var lacking = measures.FindAll(line => double.IsNaN(shown.ActualsOf(line)[^1])).ConvertAll(shown.LabelOf);
        var remedy = new Remedy("When the newer file comes, add it", new Setting(CompanySetup.With));
        if (lacking.Count > 0)
            yield return new(
                $"There is no value for {Words.List(lacking, 6)} in {shown.Last}. It is left unknown.",
                remedy
            );

        var planned = saved
            .Actuals.Planned.Where(value => value.Period <= shown.Last)
            .Select(value => value.Labels[0])
            .Distinct()
            .ToList();
        if (
            planned.Count > 0
            && choices.Company?.FilesOf(FileRole.Measures) is null or []
            && saved.Reading.Company!.Also.Count == 0
        )
            yield return new(
                $"What was planned for {Words.List(planned, 6)} up to {shown.Last} stands as the actual.",
                remedy
            );
    }
}
