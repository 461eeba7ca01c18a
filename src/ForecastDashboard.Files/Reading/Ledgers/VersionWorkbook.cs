using ForecastDashboard.Files.Reading.Sheets;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>
/// Reads the sheets of a version: those that the user named, or else the likeliest with those that complete it.
/// </summary>
/// <param name="file">The workbook.</param>
/// <param name="labels">The data set's labels.</param>
/// <param name="members">What a sheet may be named after.</param>
/// <param name="read">Reads one sheet, as the part of the data set that it is named after.</param>
internal sealed class VersionWorkbook(
    DataFile file,
    VersionLabels labels,
    DimensionMembers members,
    Func<string, Member?, VersionFile> read
)
{
    private const int RowsSearched = 200;
    private const int ColumnsSearched = 30;
    private const int MaxNamed = 6;

    private readonly List<(string Name, VersionFile Part)> _read = [];
    private readonly List<Finding> _findings = [];

    /// <summary>The sheet that the actuals were read from; null if none. A copy of their workbook has it too.</summary>
    public string? SheetOfActuals { get; init; }

    /// <exception cref="InputException">A sheet that belongs to the version cannot be read.</exception>
    public VersionFile Read(ReadOptions options)
    {
        if (options.Sheet is null)
            ReadLikeliest(file.GlanceAtSheets(options));
        else
            file.SheetsNamed(options.Sheet).ForEach(name => _read.Add((name, ReadSheet(name))));

        if (_read.DistinctBy(sheet => sheet.Part.Scale).Count() > 1)
            throw new ReadException(
                $"The sheets {NamesRead} state different units, so they are not one table.",
                remedy: Advice.ToSet("Give them one unit, or name the sheet to read", nameof(ReadOptions.Sheet))
            );
        var whole = _read is [var only] ? only.Part : Joined();
        return whole with { Findings = [.. _findings, .. whole.Findings] };
    }

    private string NamesRead => Words.List(_read.Select(sheet => sheet.Name), MaxNamed);

    private static bool IsOfActuals(GlancedSheet sheet) =>
        Lexicon.PlanRank(sheet.Name, prefersForecast: false) == 0
        && (Lexicon.MentionsActual(sheet.Name) || Lexicon.MentionsPlan(sheet.Name));

    /// <summary>Each sheet's total is its own, and no line of the whole.</summary>
    private static IEnumerable<Entry> LabelledIn(VersionFile part) =>
        part.Entries.Where(entry => !entry.Labels.All(VersionLabels.IsBareTotal));

    private static IEnumerable<(string Series, Period Period)> CellsOf(VersionFile part)
    {
        string KeyOf(Entry entry) =>
            string.Concat(part.Columns.Zip(entry.Labels).Where(cell => cell.Second != "").Order());
        return LabelledIn(part).Select(entry => (KeyOf(entry), entry.Period));
    }

    private void ReadLikeliest(List<GlancedSheet> sheets)
    {
        var known = sheets.ToDictionary(sheet => sheet, sheet => CountKnownIn(sheet.Name));
        var most = known.Values.Max();
        var isBySlice = sheets.Exists(sheet => NamedAfter(sheet.Name)?.Dimension > 0);
        bool MayBeVersion(GlancedSheet sheet) =>
            known[sheet] > 0 && !sheet.IsAside && !IsOfActuals(sheet) && !(isBySlice && IsOfUnknownSlice(sheet.Name));
        (bool, bool, bool, bool, bool, int) Merit(GlancedSheet sheet) =>
            (
                MayBeVersion(sheet),
                sheet.Periods > 0,
                sheet.HasCells,
                sheet.IsPlan && 2 * known[sheet] >= most,
                sheet.Name == SheetOfActuals && 2 * known[sheet] >= most,
                known[sheet]
            );

        var best = sheets.MaxBy(Merit)!;
        _read.Add((best.Name, ReadSheet(best.Name)));
        foreach (var other in sheets.Where(sheet => sheet != best && MayBeVersion(sheet)))
        {
            if (TryReadSheet(other.Name) is { } part && Completes(other.Name, part))
                _read.Add((other.Name, part));
        }

        var unread = sheets.Where(sheet => sheet.Periods > 0 && known[sheet] > 0 && !sheet.IsAside);
        Report([.. unread.Select(sheet => sheet.Name).Except(_read.Select(sheet => sheet.Name))]);
    }

    /// <summary>The sheet of an entity that the data set lacks would be taken for that of the whole company.</summary>
    private bool IsOfUnknownSlice(string sheet)
    {
        var isOfWhole = Lexicon.IsConsolidated(sheet) || Lexicon.IsTotal(sheet);
        return !isOfWhole
            && members.InName(sheet) is null
            && SheetFamily.CouldBeEntity(DimensionMembers.OwnWordsOf(sheet));
    }

    private int CountKnownIn(string sheet)
    {
        var grid = file.LoadTop(sheet);
        var cells = grid.FilledRows(0).Take(RowsSearched).SelectMany(row => grid.LabelsIn(row, ColumnsSearched));
        return cells.Distinct().Count(labels.Knows);
    }

    private VersionFile ReadSheet(string name) => read(name, NamedAfter(name));

    /// <summary>Workings and notes need not be tables. The sheet of an entity or a line must be.</summary>
    private VersionFile? TryReadSheet(string name)
    {
        try
        {
            return ReadSheet(name);
        }
        catch (ReadException) when (NamedAfter(name) is null)
        {
            return null;
        }
    }

    /// <summary>A lone "Sales" may be the sheet of the revenue, so a slice needs another sheet of its kind.</summary>
    private Member? NamedAfter(string sheet)
    {
        if (members.InName(sheet) is not { } member)
            return null;
        var alike = file.Sheets.Count(other => members.InName(other)?.Dimension == member.Dimension);
        return member.Dimension == 0 || alike > 1 ? member : null;
    }

    /// <summary>Whether it repeats no value, and is for the same periods or is named as their sequel.</summary>
    private bool Completes(string name, VersionFile part)
    {
        var (firstName, first) = _read[0];
        var periods = first.Entries.Select(entry => entry.Period).ToHashSet();
        var belongs =
            part.Entries.Any(entry => periods.Contains(entry.Period))
            || SheetFamily.Stem(name) == SheetFamily.Stem(firstName);
        var repeats = _read.SelectMany(sheet => CellsOf(sheet.Part)).Intersect(CellsOf(part)).Any();
        return belongs && !repeats && part.Scale == first.Scale && IsMostlyKnown(part);
    }

    private bool IsMostlyKnown(VersionFile part)
    {
        var keyColumns = members.Dimensions.SelectMany(columns => columns).ToHashSet();
        bool IsKnown(Entry entry) =>
            part
                .Columns.Zip(entry.Labels)
                .All(cell => cell.Second == "" || !keyColumns.Contains(cell.First) || labels.Knows(cell.Second));
        var rows = LabelledIn(part).DistinctBy(entry => Labels.Key(entry.Labels)).ToList();
        return 2 * rows.Count(IsKnown) >= rows.Count;
    }

    private void Report(List<string> unread)
    {
        var first = _read[0].Name;
        var subject =
            _read.Count == 1 ? $"The sheet {NamesRead} was read" : $"The sheets {NamesRead} were read together";
        if (unread is [var next, ..])
            _findings.Add(
                new(FindingKind.SetAside, $"{subject}, and not {Words.List(unread, MaxNamed)}.", null)
                {
                    Remedy = Advice.ToSet("To read others, name them, joined by +", nameof(ReadOptions.Sheet)),
                    Fix = Answer.ReadSheet($"Read only {Words.Quote(next)}", next),
                }
            );
        else if (_read.Count > 1)
            _findings.Add(
                new(FindingKind.Assumption, $"{subject}.", null)
                {
                    Remedy = Advice.ToSet("To read only one, name it", nameof(ReadOptions.Sheet)),
                    Fix = Answer.ReadSheet($"Read only {Words.Quote(first)}", first),
                }
            );
    }

    private VersionFile Joined()
    {
        var parts = _read.ConvertAll(sheet => sheet.Part);
        var columns = parts.SelectMany(part => part.Columns).Distinct().ToList();
        IEnumerable<Entry> Widened(VersionFile part)
        {
            var places = columns.ConvertAll(part.Columns.ToList().IndexOf);
            return LabelledIn(part)
                .Select(entry =>
                    entry with
                    {
                        Labels = places.ConvertAll(place => place < 0 ? "" : entry.Labels[place]),
                    }
                );
        }

        return new(columns, [.. parts.SelectMany(Widened)], [.. parts.SelectMany(part => part.Findings)])
        {
            Rates = parts.Select(part => part.Rates).FirstOrDefault(rates => rates is not null),
        };
    }
}
