using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Engine.Temporal;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>
/// Sets a version's values beside the actuals, to catch another sign, another unit and totals that disagree.
/// </summary>
internal sealed class VersionChecks(Hierarchy hierarchy, CostSense sense, VersionChoices choices)
{
    private const int MostNamed = 8;

    /// <summary>No budget is this many times the actuals, or so small a share of them, without a reason.</summary>
    private const double MaxSizeRatio = 4;

    private const double MinShareOfFullRow = 0.75;

    private const double Thousand = 1000;

    public List<Finding> Findings { get; } = [];

    /// <summary>The first that was met.</summary>
    public VersionQuestion? Question { get; private set; }

    public static Phrase Listed(IReadOnlyList<Phrase> names)
    {
        var named = Phrase.Join(", ", names.Take(MostNamed));
        return names.Count > MostNamed ? (Phrase)$"{named} and {names.Count - MostNamed:N0} more" : named;
    }

    /// <summary>The values with her choices applied, less the totals that their parts stand for.</summary>
    public Budget Apply(Budget given)
    {
        var (budget, figures) = WithoutAgreeingTotals(given);
        var levels = LevelsOf(budget.Lines);
        CheckUnit(levels);
        CheckSigns(levels);

        var useParts = choices.Reading.Mismatch == MismatchRule.Parts;
        var overruled = figures.Disagreements.Where(one => useParts || !one.HasRoom).ToList();
        Report(overruled, "The parts are used.", fix: null);
        Report(
            [.. figures.Disagreements.Except(overruled)],
            "The difference stands for its lines that have no value, which show no figure of their own.",
            new("Use the parts", options => options with { Mismatch = MismatchRule.Parts })
        );
        var dropped = overruled.Select(one => one.Total).Concat(figures.Redundant).ToHashSet();
        return budget with { Lines = [.. budget.Lines.Where(line => !dropped.Contains(line))] };
    }

    /// <summary>Names the lines that have actuals and nothing in the version.</summary>
    public void CheckCoverage(LoadedFigures figures)
    {
        IEnumerable<Series> LeftOut(Series line) =>
            figures.Mentions(line) ? hierarchy.AccountsOf(line).SelectMany(part => LeftOut(part.Series)) : [line];
        var lines = hierarchy.Lines.Where(line => !hierarchy.IsSubtotal(line) && !hierarchy.IsMeasure(line));
        var missing = lines.SelectMany(LeftOut).Where(line => Math.Abs(RecentLevelOf(line)) > 0);
        if (missing.Select(Quoted).ToList() is [_, ..] names)
            Findings.Add(
                new(FindingKind.Gap, $"The file has nothing for {Listed(names)}, which will count as 0.", null)
            );
    }

    /// <summary>
    /// Names the periods missing from a row that is otherwise full, where the actuals have an amount in every period.
    /// A bonus that is given only for its month is no hole.
    /// </summary>
    public void CheckHoles(Budget budget, LoadedFigures figures)
    {
        var finest = budget.Lines.Where(line => line.Period.Frequency == figures.Finest).ToList();
        var periods = finest.Select(line => line.Period).Distinct().OrderBy(period => period.Start).ToList();
        List<Phrase> holes = [];
        foreach (var row in finest.GroupBy(line => line.Series, line => line.Period))
        {
            var isNearlyFull = row.Count() >= MinShareOfFullRow * periods.Count;
            if (!isNearlyFull || hierarchy.Find(row.Key) is not { } series || !IsAlwaysPosted(series))
                continue;
            var empty = periods.Except(row).Where(period => figures.In(series, PeriodSpan.Of(period, hierarchy)) == 0);
            holes.AddRange(empty.Select(period => (Phrase)$"{Quoted(series)} in {period}"));
        }

        if (holes.Count > 0)
            Findings.Add(
                new(FindingKind.Gap, $"The file has no value for {Listed(holes)}, which will count as 0.", null)
            );
    }

    /// <summary>A label that the actuals have never had is a new account or entity, or else a misspelling.</summary>
    public void CheckNewLabels(Budget budget)
    {
        var known = hierarchy.Series.SelectMany(series => series.Key.Parts).ToHashSet();
        var keys = budget.Lines.Select(line => line.Series).Distinct();
        var labels = keys.SelectMany(key => key.Parts).Where(part => !known.Contains(part)).Select(part => part.Label);
        if (labels.Distinct().Select(label => (Phrase)$"\"{label}\"").ToList() is not [_, ..] names)
            return;

        Phrase cause = $"The actuals have no {Listed(names)}. What the file has there counts in the totals, as new.";
        Findings.Add(new(FindingKind.Assumption, cause, null) { Remedy = new("If it is misspelt, correct the file") });
    }

    private static Phrase Quoted(Series series) => $"\"{series.Name}\"";

    /// <summary>
    /// Leaves out the totals that miss their parts only by the file's rounding, or only in their sign: a map changes
    /// the sign of an account, and not that of the subtotal under it.
    /// </summary>
    private (Budget Budget, LoadedFigures Figures) WithoutAgreeingTotals(Budget given)
    {
        var lastPlace = Math.Min(1, Rounding.Unit([.. given.Lines.Select(line => line.Value)])) * (choices.Scale ?? 1);
        var rows = given.Lines.DistinctBy(line => line.Series).Count();
        bool Agrees(Disagreement one)
        {
            var terms = Math.Min(rows, hierarchy.LeavesOf(hierarchy[one.Total.Series]).Count);
            var tolerance = Rounding.Tolerance(lastPlace, terms, Math.Abs(one.Parts));
            return Math.Abs(Math.Abs(one.Total.Value) - Math.Abs(one.Parts)) <= tolerance;
        }

        var budget = given with { Lines = [.. given.Lines.Select(Restated)] };
        while (true)
        {
            var figures = new LoadedFigures(budget, hierarchy);
            var agreeing = figures.Disagreements.Where(Agrees).Select(one => one.Total).ToHashSet();
            if (agreeing.Count == 0)
                return (budget, figures);
            budget = budget with { Lines = [.. budget.Lines.Where(line => !agreeing.Contains(line))] };
        }
    }

    private BudgetLine Restated(BudgetLine line)
    {
        var series = hierarchy.Find(line.Series) ?? UnpostedValues.LineUnder(hierarchy, line.Series)!;
        if (hierarchy.IsMeasure(series))
            return line;

        var isFlipped = choices.Flip switch
        {
            SignFlip.All => true,
            SignFlip.Costs => IsUnderCosts(series),
            SignFlip.Income => !IsUnderCosts(series) && !IsProfit(series),
            _ => false,
        };
        return line with { Value = line.Value * (choices.Scale ?? 1) * (isFlipped ? -1 : 1) };
    }

    /// <summary>Whether its line is a cost. A rebate among the revenues changes sign with them.</summary>
    private bool IsUnderCosts(Series series) => sense.IsCost(hierarchy.TopLineOf(series));

    private bool IsProfit(Series series) =>
        hierarchy.IsSubtotal(hierarchy.LineOf(series)) && hierarchy.LeavesOf(series).Any(IsUnderCosts);

    /// <summary>
    /// Each series' amount for one of the data's own periods, in the version and in the last year of actuals.
    /// </summary>
    private List<Level> LevelsOf(IEnumerable<BudgetLine> lines)
    {
        List<Level> levels = [];
        foreach (var own in lines.GroupBy(line => line.Series))
        {
            if (hierarchy.Find(own.Key) is not { } series || hierarchy.IsMeasure(series))
                continue;
            var kind = hierarchy.KindOf(series);
            var periods = own.Sum(line => PeriodSpan.Of(line.Period, hierarchy).Counted(kind).Count());
            var level = new Level(series, own.Sum(line => line.Value) / periods, RecentLevelOf(series));
            if (level.Given != 0 && Math.Abs(level.Actual) > 0)
                levels.Add(level);
        }

        return levels;
    }

    private double RecentLevelOf(Series series)
    {
        var recent = RecentActualsOf(series);
        return SeriesKind.Flow.Combine(recent) / recent.Length;
    }

    private bool IsAlwaysPosted(Series series) =>
        Array.TrueForAll(RecentActualsOf(series), actual => Math.Abs(actual) > 0);

    /// <summary>The last year's, or as many as there are.</summary>
    private double[] RecentActualsOf(Series series)
    {
        var periods = Math.Min(hierarchy.Frequency.PerYear(), hierarchy.Periods);
        return hierarchy.ActualsOf(series)[^periods..].ToArray();
    }

    private void CheckUnit(List<Level> levels)
    {
        if (levels.Count == 0)
            return;
        var ratio = levels.Sum(level => Math.Abs(level.Actual)) / levels.Sum(level => Math.Abs(level.Given));
        if (ratio is <= MaxSizeRatio and >= 1 / MaxSizeRatio)
            return;

        var times = ratio > 1 ? ratio : 1 / ratio;
        Phrase size = $"The amounts are about {times:N0} times {(ratio > 1 ? "smaller" : "larger")} than the actuals";
        var scale = Math.Pow(Thousand, Math.Round(Math.Log(ratio, Thousand)));
        var isOtherUnit = scale != 1 && Math.Abs(Math.Log(ratio / scale)) <= Math.Log(MaxSizeRatio);
        if (choices.Scale is not null || !isOtherUnit)
        {
            Findings.Add(new(FindingKind.Assumption, $"{size}. Check the file's unit and its periods.", null));
            return;
        }

        var action = FormattableString.Invariant(
            $"{(scale > 1 ? "Multiply" : "Divide")} them by {Math.Max(scale, 1 / scale):N0}"
        );
        var setting = new Setting(nameof(VersionChoices.Scale), FormattableString.Invariant($"{scale:0.############}"));
        Question ??= new(
            new(
                $"{size}, so the file may be in another unit.",
                new($"{action}, or keep them with a scale of 1", setting)
            ),
            [new(action, now => now with { Scale = scale }), new("Keep them", now => now with { Scale = 1 })]
        );
    }

    /// <summary>A profit can rightly have the other sign, so only the lines that make it are asked about.</summary>
    private void CheckSigns(List<Level> levels)
    {
        var plain = levels.Where(level => !IsProfit(level.Series)).ToLookup(level => IsUnderCosts(level.Series));
        static bool AreOpposite(IEnumerable<Level> some) =>
            some.Sum(level => Math.Abs(level.Actual) * (level.IsOpposite ? 1 : -1)) > 0;
        var (flip, subject) = (AreOpposite(plain[true]), AreOpposite(plain[false])) switch
        {
            (true, true) => (SignFlip.All, "The amounts"),
            (true, false) => (SignFlip.Costs, "The costs"),
            (false, true) => (SignFlip.Income, "The amounts of income"),
            _ => (SignFlip.None, ""),
        };
        var opposite = plain.SelectMany(group => group).Where(level => level.IsOpposite).ToList();
        var names = Listed([
            .. opposite.OrderByDescending(level => Math.Abs(level.Given)).Select(level => Quoted(level.Series)),
        ]);
        if (flip == SignFlip.None || choices.Flip is not null)
        {
            if (opposite.Count > 0)
                Findings.Add(new(FindingKind.Assumption, $"The sign is not that of the actuals for {names}.", null));
            return;
        }

        var setting = new Setting(nameof(VersionChoices.Flip), flip.ToString().ToLowerInvariant());
        Question ??= new(
            new(
                $"{subject} have the opposite sign to the actuals: {names}.",
                new("Flip their sign, or flip none", setting)
            ),
            [
                new("Flip their sign", now => now with { Flip = flip }),
                new("Keep them", now => now with { Flip = SignFlip.None }),
            ]
        );
    }

    private void Report(List<Disagreement> totals, string outcome, Answer? fix)
    {
        if (totals.MaxBy(one => Math.Abs(one.Total.Value - one.Parts)) is not { } worst)
            return;

        var total = worst.Total;
        var names = totals.Select(one => hierarchy[one.Total.Series]).Distinct().Select(Quoted).ToList();
        Phrase stated = $"{Quoted(hierarchy[total.Series])} is {Phrase.Amount(total.Value)} in {total.Period}";
        Phrase others = totals.Count > 1 ? (Phrase)$" In all, {totals.Count} values disagree, of {Listed(names)}." : "";
        Findings.Add(
            new(
                FindingKind.Mismatch,
                $"{stated}, but its parts come to {Phrase.Amount(worst.Parts)}.{others} {outcome}",
                null
            )
            {
                Fix = fix,
                Remedy = fix is null ? null : Advice.ToSet("Or use the parts", nameof(ReadOptions.Mismatch), "parts"),
                Count = totals.Count,
            }
        );
    }

    private sealed record Level(Series Series, double Given, double Actual)
    {
        public bool IsOpposite => Given * Actual < 0;
    }
}
