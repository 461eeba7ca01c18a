using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A line, an account or a slice: its labels in one dimension, the outermost first.</summary>
internal sealed record Member(int Dimension, IReadOnlyList<(string Column, string Label)> Path)
{
    public string Column => Path[^1].Column;

    public string Label => Path[^1].Label;
}

/// <summary>Finds what a label names in a data set, whichever column it stands in.</summary>
internal sealed class DimensionMembers
{
    private readonly KnownLabels _known;
    private readonly ILookup<string, Member> _bySpelling;
    private readonly ILookup<string, Member> _byWords;

    public DimensionMembers(Hierarchy hierarchy, KnownLabels known)
    {
        _known = known;
        Dimensions = hierarchy.Structure.Dimensions.Count > 0 ? hierarchy.Structure.Dimensions : [hierarchy.Columns];
        Member MemberOf(Series series, int dimension) =>
            new(dimension, [.. series.Key.Parts.Where(part => Dimensions[dimension].Contains(part.Column))]);
        var all = hierarchy.Series.SelectMany(_ => Enumerable.Range(0, Dimensions.Count), MemberOf);
        var members = all.Where(member => member.Path.Count > 0)
            .DistinctBy(member => string.Concat(member.Path))
            .ToList();
        _bySpelling = members.ToLookup(member => Spelling.Of(member.Label));
        _byWords = members.ToLookup(member => Lexicon.WithoutTotal(member.Label));
    }

    /// <summary>The columns of each dimension. The first is that of the lines.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Dimensions { get; }

    /// <summary>A sheet's name without its scenario, its year and words for the statement.</summary>
    public static string OwnWordsOf(string sheet)
    {
        var words = Labels.PlainWords(Lexicon.WithoutStatement(Lexicon.WithoutScenario(sheet)));
        return string.Join(' ', words.Where(word => StampParser.Any(word) is not { IsYear: true }));
    }

    /// <summary>Those with this label. Failing any, "Total payroll" and "Payroll" name each other.</summary>
    public List<Member> Named(string label)
    {
        if (_bySpelling[Spelling.Of(label)].ToList() is [_, ..] exact)
            return exact;
        var words = Lexicon.WithoutTotal(label);
        var isTotal = Lexicon.IsTotal(label);
        return words == "" ? [] : [.. _byWords[words].Where(member => isTotal || Lexicon.IsTotal(member.Label))];
    }

    /// <summary>The one that a label names; null if there is none, or nothing tells several apart.</summary>
    /// <param name="label">The label.</param>
    /// <param name="headings">What it stands under.</param>
    /// <param name="mayBeIn">The dimensions to look in.</param>
    /// <param name="usualColumn">The column that most labels beside it belong to.</param>
    public Member? Find(string label, IEnumerable<string> headings, Func<int, bool> mayBeIn, string? usualColumn = null)
    {
        var above = headings.SelectMany(Named).Select(member => member.Path[^1]).ToHashSet();
        (int, bool, int) Fit(Member member) =>
            (
                member.Path.SkipLast(1).Count(above.Contains),
                member.Column == usualColumn && !Lexicon.IsTotal(label),
                -member.Dimension
            );
        var named = Named(label).FindAll(member => mayBeIn(member.Dimension));
        if (named.GroupBy(Fit).MaxBy(group => group.Key) is not { } best)
            return null;

        // A line and its account of the same name are told by the line.
        var outermost = best.MinBy(member => member.Path.Count)!;
        var holdsAll = best.All(member => member.Path.Take(outermost.Path.Count).SequenceEqual(outermost.Path));
        return holdsAll ? outermost : null;
    }

    /// <summary>The same for a heading, which may have a name that a map or an edit has since changed.</summary>
    public Member? FindHeading(string heading, IEnumerable<string> above, Func<int, bool> mayBeIn)
    {
        var names = _known.NewNamesOf(heading).Prepend(heading);
        return names.Select(name => Find(name, above, mayBeIn)).FirstOrDefault(member => member is not null);
    }

    /// <summary>The member that a sheet is named after, as in "North" or "Budget 2026 North"; null if none.</summary>
    public Member? InName(string sheet)
    {
        var rest = OwnWordsOf(sheet);
        return FindHeading(sheet, [], _ => true) ?? (_byWords[rest].ToList() is [var only] && rest != "" ? only : null);
    }
}
