using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>How past forecasts of the reported lines did, as the Accuracy screen and the pack both say it.</summary>
internal sealed class PastAccuracy
{
    private const int MaxLines = PackLines.MaxLines + 1;

    // The shares of actuals inside the 80% range between which it counts as about right.
    private const double MinCoverage = 0.70;
    private const double MaxCoverage = 0.90;

    /// <summary>A lean below this share prints as 0.0%.</summary>
    private const double MinLean = 0.0005;

    private readonly Hierarchy _hierarchy;

    private readonly CostSense _sense;
    private readonly int _horizon;

    public PastAccuracy(FittedRun run, Accuracy accuracy, CostSense sense)
    {
        _hierarchy = run.Hierarchy;
        _horizon = run.Options.Horizon;
        Accuracy = accuracy;
        _sense = sense;
        KeyLines = new(_hierarchy, sense);
        // Where a statement gives its last place to "Other", this list is one shorter, and so names the same lines.
        var count = KeyLines.Reported(int.MaxValue).Count;
        var listed = count <= MaxLines ? count : MaxLines - 1;
        Lines = LineAccuracy.Of(_hierarchy, accuracy, KeyLines.Reported(listed)).FindAll(line => line.Size > 0);
        Omission = listed == count ? null : $"The {count - listed} smallest lines are left out.";
    }

    public Accuracy Accuracy { get; }

    public KeyLines KeyLines { get; }

    public IReadOnlyList<LineAccuracy> Lines { get; }

    /// <summary>Says which lines are not listed; null where all are.</summary>
    public string? Omission { get; }

    /// <summary>Revenue and the bottom line, or else the total.</summary>
    public IReadOnlyList<LineAccuracy> Headlines => [.. Lines.Where(line => KeyLines.Headlines.Contains(line.Line))];

    /// <summary>The share of the lines' actuals that were inside their 80% range.</summary>
    public double Coverage => Lines.Select(line => line.Coverage).DefaultIfEmpty(double.NaN).Average();

    public bool AreRangesTooNarrow => Coverage < MinCoverage;

    /// <summary>"Revenue by 2.1% and Net income by 6.0%". A line near zero is missed by an amount.</summary>
    public static string Misses(IEnumerable<LineAccuracy> lines, Numbers numbers, Func<double, string> say)
    {
        string SizeOf(LineAccuracy line) =>
            double.IsNaN(line.MissShare) ? say(line.Miss) : numbers.Percent(line.MissShare);
        return lines.Select(line => $"{line.Line.Mention()} by {SizeOf(line)}").ToList().InWords();
    }

    /// <summary>What a share of actuals inside the 80% range says about the ranges.</summary>
    public static string VerdictOn(double coverage) =>
        coverage switch
        {
            < MinCoverage => "too narrow",
            > MaxCoverage => "cautious",
            _ => "about right",
        };

    public static string MissOf(LineAccuracy line, Numbers numbers) =>
        double.IsNaN(line.MissShare) ? Numbers.NotMeaningful : numbers.Percent(line.MissShare);

    /// <summary>Above zero where the forecasts were too high, as people read the line.</summary>
    public double LeanShareOf(LineAccuracy line) => _sense.SignOf(line.Line) * line.LeanShare;

    /// <summary>"2.5% too low".</summary>
    public string LeanOf(LineAccuracy line, Numbers numbers)
    {
        var lean = LeanShareOf(line);
        if (double.IsNaN(lean))
            return Numbers.NotMeaningful;
        return Math.Abs(lean) < MinLean
            ? "None"
            : $"{numbers.Percent(Math.Abs(lean))} too {(lean > 0 ? "high" : "low")}";
    }

    /// <summary>
    /// The misses of the headline lines, and whether the ranges held. Empty where nothing was scored.
    /// </summary>
    public string Sentence(Numbers numbers)
    {
        if (Headlines.Count == 0)
            return "";

        return $"Looking up to {_hierarchy.Frequency.Count(_horizon)} ahead, past forecasts missed "
            + $"{Misses(Headlines, numbers, numbers.Amount)} in an average {Accuracy.Frequency.Noun()}. "
            + $"The 80% ranges held {numbers.Percent(Coverage, 0)} of these lines' actuals, "
            + $"so they were {VerdictOn(Coverage)}.";
    }
}
