using System.Runtime.CompilerServices;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>
/// The names by which rules know series: a line's own label, its path ("Revenue / Product") or its key. In a statement
/// only lines have names, so that the line "Sales" is never taken for the cost centre.
/// </summary>
internal sealed class LineNames
{
    private static readonly ConditionalWeakTable<Hierarchy, LineNames> Known = [];

    private readonly Hierarchy _hierarchy;
    private readonly ILookup<string, Series> _byName;

    private LineNames(Hierarchy hierarchy)
    {
        _hierarchy = hierarchy;
        var dimensions = hierarchy.Structure.Dimensions;
        var named = hierarchy.Structure.HasLines ? [dimensions[0]] : dimensions;
        bool IsNamed(Series series) =>
            named.Count == 0 || named.Any(columns => series.Key.Parts.All(part => columns.Contains(part.Column)));

        Lines = [.. InReadingOrder(hierarchy).Union(hierarchy.Series.Where(IsNamed))];
        var names = Lines.SelectMany(
            line => new[] { LabelOf(line), line.Name }.Distinct(),
            (line, name) => (line, name)
        );
        _byName = names.ToLookup(entry => entry.name, entry => entry.line, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Every series that has a name, in the statement's order, each line before its accounts.</summary>
    public IReadOnlyList<Series> Lines { get; }

    public static LineNames Of(Hierarchy hierarchy) => Known.GetValue(hierarchy, own => new LineNames(own));

    public static string LabelOf(Series line) => line.Key.Parts is [.., var last] ? last.Label : line.Name;

    /// <summary>The company-wide lines, each followed by the accounts under it.</summary>
    public static IEnumerable<Series> InReadingOrder(Hierarchy hierarchy)
    {
        IEnumerable<Series> WithAccounts(Series line) =>
            hierarchy.AccountsOf(line).SelectMany(part => WithAccounts(part.Series)).Prepend(line);
        return hierarchy.Lines.SelectMany(WithAccounts).Distinct();
    }

    /// <summary>The one of the names that is a slip of a letter or two away from the text, if any is.</summary>
    public static string? Nearest(string text, IEnumerable<string> names)
    {
        const int LettersPerSlip = 4;
        const int MaxSlips = 2;
        var allowed = Math.Clamp((text.Length + 1) / LettersPerSlip, 1, MaxSlips);
        var close = names.Where(name => Math.Abs(name.Length - text.Length) <= allowed);
        return close.FirstOrDefault(name => Slips(text.ToUpperInvariant(), name.ToUpperInvariant()) <= allowed);
    }

    /// <summary>The series that a name can mean. An account named as its line yields to the line.</summary>
    public IReadOnlyList<Series> Matching(string name)
    {
        List<Series> found = [.. _byName[name.Trim()]];
        if (found.Count == 0 && SeriesKey.TryParse(name, out var key) && _hierarchy.Find(key) is { } keyed)
            return [keyed];

        var sameCase = found.FindAll(line => line.Name == name || LabelOf(line) == name);
        if (sameCase.Count > 0)
            found = sameCase;
        var wholeNames = found.FindAll(line => line.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return wholeNames.Count > 0 ? wholeNames : found;
    }

    /// <summary>The shortest name that means this series alone.</summary>
    public string NameOf(Series line)
    {
        string[] names = [LabelOf(line), line.Name];
        return Array.Find(names, name => Matching(name) is [var only] && only == line) ?? line.Key.ToString();
    }

    /// <summary>The Levenshtein distance.</summary>
    private static int Slips(string one, string other)
    {
        var row = Enumerable.Range(0, other.Length + 1).ToArray();
        foreach (var (i, letter) in one.Index())
        {
            var diagonal = row[0];
            row[0] = i + 1;
            for (var j = 1; j < row.Length; j++)
            {
                var replaced = diagonal + (letter == other[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
