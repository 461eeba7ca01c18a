using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>
/// Guesses what each of several files is for, from its headings and labels and from those of the others.
/// </summary>
/// <param name="glances">Each file, or each sheet of a workbook.</param>
/// <param name="saved">The data set that they are for; null for a new one.</param>
internal sealed class RoleGuess(IReadOnlyList<FileGlance> glances, SavedHistory? saved)
{
    private readonly List<FileGlance> _lists =
    [
        .. glances.Where(glance => glance is { HasPeriods: false, WrittenRole: null, Headings.Count: > 1 }),
    ];

    public List<CompanyFile> Roles()
    {
        var tables = glances
            .Where(glance => glance is { HasPeriods: true, WrittenRole: null, IsRates: false })
            .ToList();
        var main = tables.Where(table => saved is null || ContinuesSaved(table)).MaxBy(Merit);
        if (saved is not null && main is { IsPlan: true })
            main = null;
        var maps = MapsFor(main);
        FileRole RoleOf(FileGlance glance) =>
            glance switch
            {
                _ when glance == main => FileRole.Actuals,
                { WrittenRole: { } role } => role,
                { IsRates: true } when main?.File.Id != glance.File.Id || HasCurrencies(main, maps) => FileRole.Rates,
                _ when maps.Contains(glance) => FileRole.Map,
                _ when tables.Contains(glance) && glance.File.Id != main?.File.Id => RoleBeside(main, glance),
                _ => FileRole.Unused,
            };

        // The reader joins the sheets of one table and names the rest, so few of the actuals' own need a role.
        bool IsListed(FileGlance glance) =>
            glance.File.Id != main?.File.Id || RoleOf(glance) != FileRole.Unused || IsOtherStatement(glance);
        string? SheetOf(FileGlance glance) => glance == main && glance.IsReadUnasked ? null : glance.File.Sheet;
        var listed = glances.Where(IsListed);
        return [.. listed.Select(glance => glance.File with { Role = RoleOf(glance), Sheet = SheetOf(glance) })];
    }

    private static bool IsOtherStatement(FileGlance sheet) =>
        sheet.HasPeriods && (Lexicon.IsBalanceSheet(sheet.Title) || Lexicon.IsCashFlowStatement(sheet.Title));

    private static bool HasCurrencies(FileGlance? main, List<FileGlance> maps) =>
        maps.SelectMany(map => map.Headings).Concat(main?.Headings ?? []).Any(Lexicon.IsCurrencyHeading);

    /// <summary>Each test counts only among the tables that the tests before it leave equal.</summary>
    private (bool, bool, int, bool, bool, bool, int) Merit(FileGlance table) =>
        (
            !table.IsPlan,
            !table.HasTotals,
            _lists.Count(list => table.HasHeading(list.Headings[0])),
            table.IsReadUnasked,
            Lexicon.IsIncomeStatement(table.Title)
                || Lexicon.MentionsActual(table.Title)
                || Lexicon.SuggestsLedger(table.Title),
            !Lexicon.SuggestsBalance(table.Title)
                && !IsOtherStatement(table)
                && !table.Headings.Any(Lexicon.CountsThings),
            table.Rows
        );

    /// <summary>
    /// The lists whose first column is a key column of the actuals, or one that another such list makes.
    /// </summary>
    private List<FileGlance> MapsFor(FileGlance? main)
    {
        List<string> keys = [.. main?.Headings ?? []];
        if (saved is not null)
            keys.AddRange([.. saved.Hierarchy.Columns, .. Ledger.Of(saved).Lines.Actuals.Columns]);

        bool Fits(FileGlance list) =>
            keys.Exists(key => Spelling.Same(key, list.Headings[0]))
            || (list.File.Id != main?.File.Id && main?.HasLabelsOf(list.LabelSets[0]) == true);
        List<FileGlance> maps = [];
        while (_lists.Except(maps).FirstOrDefault(Fits) is { } map)
        {
            maps.Add(map);
            keys.AddRange(map.Headings);
        }

        return maps;
    }

    private FileRole RoleBeside(FileGlance? main, FileGlance table)
    {
        var isLikeActuals = saved is null ? main is not null && AreAlike(main, table) : ContinuesSaved(table);
        var namesMeasure = table
            .Headings.Append(table.Title)
            .Any(name => Lexicon.CountsThings(name) || Lexicon.SuggestsBalance(name));
        if (table.IsPlan && (isLikeActuals || !namesMeasure))
            return FileRole.Budget;
        if (table.HasTotals)
            return FileRole.Unused;
        return isLikeActuals ? FileRole.NextMonth : FileRole.Measures;
    }

    private static bool AreAlike(FileGlance main, FileGlance table) =>
        main.IsAcross ? table.IsAcross && main.LabelSets.All(table.HasLabelsOf) : main.Headings.All(table.HasHeading);

    /// <summary>Whether it has the saved ledger's values, by all of its keys.</summary>
    private bool ContinuesSaved(FileGlance table)
    {
        var (lines, valueName) = Ledger.Of(saved!);
        var rows = lines.Actuals.Rows;
        bool Has(string column, int place) =>
            table.HasHeading(column) || table.HasLabelsOf(rows.Select(row => row.Labels[place]).Distinct());
        if (table.IsAcross)
            return lines.Actuals.Columns.Count == 0 || table.HasLabelsOf(rows.SelectMany(row => row.Labels).Distinct());

        var measures = saved!.Hierarchy.Lines.Where(saved.Hierarchy.IsMeasure).Select(line => line.Name);
        var hasValues =
            table.HasHeading(valueName)
            || !table.Headings.Any(heading =>
                Lexicon.CountsThings(heading)
                || Lexicon.KindOf(heading) == SeriesKind.Balance
                || measures.Contains(heading)
            );
        var keys = lines.Actuals.Columns.Index().ToList();
        var headsSeries =
            keys.Count == 1 && table.Headings.Any(heading => rows.Any(row => Spelling.Same(row.Labels[0], heading)));
        return headsSeries || (hasValues && keys.TrueForAll(key => Has(key.Item, key.Index)));
    }
}
