using System.Text.RegularExpressions;
using ForecastDashboard.Analysis.Insights;
using MathNet.Numerics.Statistics;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>A rule that the history supports.</summary>
/// <param name="Rule">The rule, ready to be accepted.</param>
/// <param name="Line">The line that would follow.</param>
/// <param name="Driver">The line that it would follow.</param>
/// <param name="Ratio">The median of the one over the other lately.</param>
/// <param name="Low">Its lower quartile.</param>
/// <param name="High">Its upper quartile.</param>
/// <param name="Evidence">The same in a sentence.</param>
internal sealed record SuggestedRule(
    Rule Rule,
    Series Line,
    Series Driver,
    double Ratio,
    double Low,
    double High,
    Phrase Evidence
);

/// <summary>
/// Suggests that a line follows another where their labels say that it might, and their ratio has been steady. Labels
/// come first, since any two lines that grow together have a steady ratio: rent does not follow revenue.
/// </summary>
internal static class RuleSuggestions
{
    private const int Years = 3;
    private const int MinPeriods = 6;

    /// <summary>The most that the quartiles of a ratio may differ by, as a share of its median.</summary>
    private const double SteadySpread = 0.25;

    /// <summary>
    /// Tax follows profit by law, so its ratio may wander further, if it is one that a tax rate could be.
    /// </summary>
    private const double TaxSpread = 0.75;
    private const double MinTaxRate = 0.05;
    private const double MaxTaxRate = 0.6;

    /// <summary>The share of the periods in which the driver must have its usual sign.</summary>
    private const double MinUsableShare = 0.6;

    /// <summary>
    /// In the statement's order. None is for a line that has a rule, and together they make no circle. The evidence
    /// takes each line times <paramref name="signOf"/>, or as stored without one.
    /// </summary>
    public static IReadOnlyList<SuggestedRule> For(
        Hierarchy hierarchy,
        IEnumerable<Rule> existing,
        Func<Series, int>? signOf = null
    )
    {
        signOf ??= _ => 1;
        var lines = LineNames.InReadingOrder(hierarchy).ToList();
        List<SuggestedRule> found = [];
        foreach (var kinship in Kinship.All)
        {
            var drivers = lines.FindAll(line => Matches(line, kinship.Driver));
            foreach (var line in lines.Where(line => Matches(line, kinship.Line)))
            {
                var leaves = hierarchy.LeavesOf(line).ToHashSet();
                var apart = drivers.Where(driver => !leaves.Overlaps(hierarchy.LeavesOf(driver)));
                var candidates = apart
                    .Select(driver => Weigh(hierarchy, line, driver, kinship, signOf(line) * signOf(driver)))
                    .OfType<SuggestedRule>();
                var best = candidates
                    .OrderByDescending(one => SharedWords(one.Line, one.Driver))
                    .ThenBy(SpreadOf)
                    .FirstOrDefault();
                if (best is not null)
                    found.Add(best);
            }
        }

        // Accounts go before their totals, since each may have a driver of its own.
        var finestFirst = found
            .OrderBy(one => hierarchy.LeavesOf(one.Line).Count)
            .ThenByDescending(one => one.Line.Key.Parts.Count)
            .ToList();
        var taken = existing.Select(rule => rule.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        finestFirst.RemoveAll(one => taken.Contains(one.Rule.Name));
        var refused = RuleSet.Bind([.. existing, .. finestFirst.Select(one => one.Rule)], hierarchy).Refused;
        var usable = finestFirst.ExceptBy(refused.Select(one => one.Entry.Id), one => one.Rule.Id);
        return [.. usable.OrderBy(one => lines.IndexOf(one.Line))];
    }

    private static double SpreadOf(SuggestedRule one) => (one.High - one.Low) / Math.Abs(one.Ratio);

    /// <summary>The label in separate lower-case words, also where it is written as "CostOfRevenue".</summary>
    private static string WordsOf(Series line) =>
        Regex.Replace(LineNames.LabelOf(line), @"(?<=\p{Ll})(?=\p{Lu})|_", " ").ToLowerInvariant();

    private static bool Matches(Series line, string pattern) => Regex.IsMatch(WordsOf(line), pattern);

    /// <summary>"Product cost" belongs with "Product revenue", however steady its ratio to all revenue is.</summary>
    private static int SharedWords(Series line, Series driver)
    {
        string[] generic = ["sales", "revenue", "revenues", "cost", "costs", "of", "total", "net", "income", "tax"];
        return WordsOf(line).Split(' ').Intersect(WordsOf(driver).Split(' ')).Except(generic).Count();
    }

    private static SuggestedRule? Weigh(Hierarchy hierarchy, Series line, Series driver, Kinship kinship, int readSign)
    {
        var perYear = hierarchy.Frequency.PerYear();
        var count = Math.Min(hierarchy.Periods, Math.Max(Years * perYear, MinPeriods));
        var pairs = hierarchy.ActualsOf(line)[^count..].ToArray().Zip(hierarchy.ActualsOf(driver)[^count..].ToArray());
        var known = pairs.Where(pair => !double.IsNaN(pair.First + pair.Second)).ToList();
        var sign = kinship.IsTax || known.Sum(pair => pair.Second) > 0 ? 1 : -1;
        double[] ratios = [.. known.Where(pair => pair.Second * sign > 0).Select(pair => pair.First / pair.Second)];
        if (ratios.Length < Math.Max(MinPeriods, MinUsableShare * known.Count))
            return null;

        var ratio = ratios.Median();
        var low = ratios.LowerQuartile();
        var high = ratios.UpperQuartile();
        var isSteady = ratio != 0 && high - low <= (kinship.IsTax ? TaxSpread : SteadySpread) * Math.Abs(ratio);
        if (!isSteady || (kinship.IsTax && Math.Abs(ratio) is < MinTaxRate or > MaxTaxRate))
            return null;

        var names = LineNames.Of(hierarchy);
        var rate = kinship.Rate is { } name && names.Matching(name).Count == 0 ? name : null;
        var rule = Rule.From(RuleText.Follows(names.NameOf(line), names.NameOf(driver), rate), hierarchy);
        var isShare = hierarchy.IsMeasure(line) || !hierarchy.IsMeasure(driver) || Math.Abs(ratio) < 1;
        Phrase Figure(double value) => isShare ? $"{value:0.0%}" : Phrase.Amount(value, "#,0.##");
        var middleHalf = new Interval(low, high).Times(readSign);
        Phrase evidence =
            $"Over the last {hierarchy.Frequency.Count(count)}, "
            + $"{names.NameOf(line)} was typically {Figure(readSign * ratio)} {(isShare ? "of" : "per")} "
            + $"{names.NameOf(driver)}, and between {Figure(middleHalf.Low)} and {Figure(middleHalf.High)} "
            + $"in half of them.";
        return new SuggestedRule(rule, line, driver, ratio, low, high, evidence);
    }
}
