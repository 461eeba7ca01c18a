using System.Text.RegularExpressions;
using ForecastDashboard.Analysis.Planning;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>A saved line or total of the account columns.</summary>
/// <param name="path">Its label in each of them; empty below the level at which it ends.</param>
/// <param name="label">Its own label.</param>
internal sealed class Account(string[] path, string label)
{
    public string[] Path => path;

    public string Label => label;

    /// <summary>The sums that make it; none for a line of its own.</summary>
    public List<Definition> Definitions { get; } = [];

    /// <summary>The first sum that it is part of, and its sign there.</summary>
    public (Definition Sum, int Sign)? Place { get; set; }

    /// <summary>The heading that its label took to tell it from another: "Revenue" in "Revenue: Product".</summary>
    public string? Section { get; set; }

    public bool IsTotal => Definitions.Count > 0;

    /// <summary>The labels of the totals above it, from the nearest up.</summary>
    public IEnumerable<string> Above()
    {
        for (var total = Place?.Sum.Total; total is not null; total = total.Place?.Sum.Total)
            yield return total.Label;
    }
}

/// <summary>One sum of a total's signed parts: a group of a tree, or the formula with this number.</summary>
internal sealed class Definition(Account total, int? formula)
{
    public Account Total => total;

    public int? Formula => formula;

    public List<(Account Part, int Sign)> Terms { get; } = [];

    public void Add(Account part, int sign)
    {
        Terms.Add((part, sign));
        part.Place ??= (this, sign);
    }
}

/// <summary>A name by which a file may call an account. The lower its rank, the surer it is.</summary>
internal readonly record struct AccountName(Account Account, NameRank Rank);

internal enum NameRank
{
    /// <summary>Its label.</summary>
    Own,

    /// <summary>Its label without the section, number or code that the reader added.</summary>
    Shortened,

    /// <summary>
    /// A label that it had before a renaming. After a merge, several lines of a file may name one account.
    /// </summary>
    Former,
}

/// <summary>The saved accounts, their totals, and the names by which each is found.</summary>
internal sealed partial class AccountChart
{
    private readonly OrderedDictionary<string, Account> _accounts = [];
    private readonly Dictionary<string, List<AccountName>> _named = [];

    public AccountChart(SavedHistory saved, IReadOnlyList<int> columns)
    {
        Depth = columns.Count;
        var paths = saved.Actuals.Rows.Select(row => columns.Select(column => row.Labels[column]).ToArray());
        if (saved.HasFormulas)
            AddFormulas(paths, saved.Structure.Formulas, columns.ToList().IndexOf(saved.FormulaColumn));
        else
            Top = AddTree(paths);

        var renamings = saved
            .Renamings.Where(renaming => columns.Contains(saved.ColumnNamed(renaming.Column)))
            .Reverse()
            .ToList();
        foreach (var account in _accounts.Values.Where(account => account != Top))
            AddNames(account, renamings);
    }

    /// <summary>The grand total of a tree; null under formulas.</summary>
    public Account? Top { get; }

    /// <summary>How many labels a path has.</summary>
    public int Depth { get; }

    public IEnumerable<Account> Accounts => _accounts.Values;

    /// <summary>What a total is the total of: "revenue" in "Total revenue". Empty for a bare "Total".</summary>
    public static string SubjectOf(string label) => TotalWord().Replace(label, "").Trim(' ', ':', '-', '_', ',', '–');

    public IReadOnlyList<AccountName> Named(string label) => _named.GetValueOrDefault(Spelling.Of(label), []);

    /// <summary>The total that a heading or a total's label stands for, where only one fits.</summary>
    public Account? TotalNamed(string label)
    {
        var totals = Accounts.Where(account => account.IsTotal).ToList();
        var exact = totals.FindAll(total => Spelling.Same(total.Label, label));
        var fitting =
            exact.Count > 0 ? exact : totals.FindAll(total => Spelling.Same(SubjectOf(total.Label), SubjectOf(label)));
        return fitting is [var only] ? only : null;
    }

    [GeneratedRegex(
        @"^(grand )?(sub-? ?)?totals?(\s+(for|of))?(?!\p{L})|(?<!\p{L})(sub-? ?)?totals?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalWord();

    [GeneratedRegex(@" \([0-9]+\)$")]
    private static partial Regex RepeatNumber();

    [GeneratedRegex(@"^[0-9][0-9.\-]* +(?=\p{L})")]
    private static partial Regex LeadingCode();

    private Account AccountAt(string key, string[] path, string label)
    {
        _accounts.TryAdd(key, new Account(path, label));
        return _accounts[key];
    }

    private void AddFormulas(IEnumerable<string[]> paths, IReadOnlyList<Formula> formulas, int place)
    {
        foreach (var path in paths)
            AccountAt(path[place], path, path[place]);

        var template = _accounts.GetAt(0).Value.Path;
        Account Labelled(string label) =>
            AccountAt(label, [.. template[..place], label, .. template[(place + 1)..]], label);
        foreach (var (number, formula) in formulas.Index())
        {
            var sum = new Definition(Labelled(formula.Total), number);
            sum.Total.Definitions.Add(sum);
            foreach (var term in formula.Terms)
                sum.Add(Labelled(term.Label), term.IsSubtracted ? -1 : 1);
        }
    }

    private Account AddTree(IEnumerable<string[]> paths)
    {
        var top = GroupAt([]);
        foreach (var path in paths.DistinctBy(Spelling.RowKey))
        {
            var labelled = path[..(Array.FindLastIndex(path, label => label != "") + 1)];
            var line = AccountAt($"line\n{Spelling.RowKey(path)}", path, labelled.LastOrDefault(""));
            GroupAt(labelled.Length == 0 ? [] : labelled[..^1]).Definitions[0].Add(line, 1);
        }

        return top;
    }

    private Account GroupAt(string[] labels)
    {
        string[] path = [.. labels, .. Enumerable.Repeat("", Depth - labels.Length)];
        var group = AccountAt($"group\n{Spelling.RowKey(labels)}", path, labels.LastOrDefault("Total"));
        if (group.IsTotal)
            return group;

        group.Definitions.Add(new Definition(group, formula: null));
        if (labels.Length > 0)
            GroupAt(labels[..^1]).Definitions[0].Add(group, 1);
        return group;
    }

    private void AddNames(Account account, List<Renaming> newestFirst)
    {
        HashSet<string> labels = [account.Label];
        foreach (var renaming in newestFirst.Where(renaming => labels.Contains(renaming.To)))
            labels.Add(renaming.From);

        foreach (var label in labels)
        {
            var isOwn = label == account.Label;
            AddName(label, account, isOwn ? NameRank.Own : NameRank.Former);
            foreach (var shortened in Shortenings(label, account).Distinct().Where(name => name != label))
                AddName(shortened, account, isOwn ? NameRank.Shortened : NameRank.Former);
        }
    }

    private static IEnumerable<string> Shortenings(string label, Account account)
    {
        var unnumbered = RepeatNumber().Replace(label, "");
        yield return unnumbered;
        yield return LeadingCode().Replace(unnumbered, "");

        var colon = unnumbered.LastIndexOf(": ", StringComparison.Ordinal);
        if (colon <= 0)
            yield break;
        account.Section ??= unnumbered[..colon];
        yield return unnumbered[(colon + 2)..];
    }

    private void AddName(string name, Account account, NameRank rank)
    {
        _named.TryAdd(Spelling.Of(name), []);
        _named[Spelling.Of(name)].Add(new(account, rank));
    }
}
