using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>How past forecasts of the reported lines did, as the Accuracy screen and the pack both say it.</summary>
internal sealed class PastAccuracy
{
    private const int MaxLines = 16;

    // The shares of actuals inside the 80% range between which it counts as about right.
    private const double MinCoverage = 0.70;
    private const double MaxCoverage = 0.90;

    /// <summary>A lean below this share prints as 0.0%.</summary>
    private const double MinLean = 0.0005;

    private readonly Hierarchy _hierarchy;
    private readonly Accuracy _accuracy;
    private readonly CostSense _sense;
    private readonly int _horizon;

    public PastAccuracy(FittedRun run, Accuracy accuracy, CostSense sense)
    {
        _hierarchy = run.Hierarchy;
        _horizon = run.Options.Horizon;
        _accuracy = accuracy;
        _sense = sense;
        KeyLines = new(_hierarchy, sense);
        Lines = LineAccuracy.Of(_hierarchy, accuracy, KeyLines.Reported(MaxLines));
        var left = KeyLines.Reported(int.MaxValue).Count - MaxLines;
        Omission = left switch
        {
            <= 0 => null,
            1 => "The smallest line is left out.",
            _ => $"The {left} smallest lines are left out.",
        };
    }

    public KeyLines KeyLines { get; }

    public IReadOnlyList<LineAccuracy> Lines { get; }

    /// <summary>Says which lines are not listed; null where all are.</summary>
    public string? Omission { get; }

    /// <summary>Revenue and the bottom line, or else the total.</summary>
    public IReadOnlyList<LineAccuracy> Headlines => [.. Lines.Where(line => KeyLines.Headlines.Contains(line.Line))];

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

        string Missed(LineAccuracy line) =>
            $"{line.Line.Name} by "
            + $"{(double.IsNaN(line.MissShare) ? numbers.Amount(line.Miss) : numbers.Percent(line.MissShare))}";
        var coverage = Lines.Average(line => line.Coverage);
        return $"Looking up to {_hierarchy.Frequency.Count(_horizon)} ahead, past forecasts missed "
            + $"{Headlines.Select(Missed).ToList().InWords()} in an average {_accuracy.Frequency.Noun()}. "
            + $"The 80% ranges held {numbers.Percent(coverage, 0)} of these lines' actuals, "
            + $"so they were {VerdictOn(coverage)}.";
    }
}
