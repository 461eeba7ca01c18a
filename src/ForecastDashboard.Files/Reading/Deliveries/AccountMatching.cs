namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>
/// Finds the saved account of each named line: by its label, then by what it stands under, then by its order.
/// </summary>
internal static class AccountMatching
{
    public static void Match(List<NamedLine> lines, AccountChart chart)
    {
        if (lines is [{ Label: "" } only] && chart.Accounts.Where(account => !account.IsTotal).ToList() is [var sole])
        {
            only.Account = sole;
            return;
        }

        // The sort is stable, so equally good pairs follow the order of the file and of the chart.
        var pairs = lines.SelectMany(line => CandidatesFor(line, chart).Select(name => (Line: line, Name: name)));
        HashSet<Account> taken = [];
        foreach (var (line, name) in pairs.OrderByDescending(pair => Fit(pair.Line, pair.Name)))
        {
            if (line.Account is null && (name.Rank == NameRank.Former || taken.Add(name.Account)))
                line.Account = name.Account;
        }
    }

    private static IEnumerable<AccountName> CandidatesFor(NamedLine line, AccountChart chart)
    {
        var byLabel = chart.Named(line.Label).Where(name => !line.Lines[0].IsRatio || name.Rank != NameRank.Shortened);
        if (!line.SaysTotal)
            return byLabel;

        // A tree names a group after its heading, or after its total without the word.
        var subject = AccountChart.SubjectOf(line.Label);
        var group = subject == "" && line.Context is [.., var heading] ? heading : subject;
        var byGroup = chart
            .Named(group)
            .Where(name => name.Account.IsTotal)
            .Select(name => name with { Rank = NameRank.Shortened });
        AccountName[] top = subject == "" && chart.Top is { } total ? [new(total, NameRank.Shortened)] : [];
        return [.. byLabel, .. byGroup, .. top];
    }

    private static (bool IsCurrent, bool SameKind, int SharedContext, bool SameSpelling, bool IsOwn) Fit(
        NamedLine line,
        AccountName name
    )
    {
        var account = name.Account;
        var above = account.Above().Append(account.Section ?? "").Append(account.IsTotal ? account.Label : "");
        var subjects = above
            .Select(label => Spelling.Of(AccountChart.SubjectOf(label)))
            .Where(subject => subject != "")
            .ToHashSet();
        var isInSection =
            account.Section is { } section && line.Context is [.., var heading] && Spelling.Same(section, heading);
        return (
            name.Rank != NameRank.Former,
            account.IsTotal == (line.SaysTotal || line.HasLinesUnder),
            line.Context.Count(outer => subjects.Contains(Spelling.Of(AccountChart.SubjectOf(outer))))
                + (isInSection ? 1 : 0),
            account.Label == line.Label,
            name.Rank == NameRank.Own
        );
    }
}
