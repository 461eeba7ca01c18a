using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>Problems in the words of a screen, which names no option and may be hiding amounts.</summary>
internal static class ScreenWording
{
    public static string Say(this Numbers numbers, Problem problem) =>
        problem.Sentence(numbers.Say(problem.Cause), problem.Remedy?.Advice);

    public static string Say(this Numbers numbers, Phrase phrase) =>
        numbers.Hidden ? phrase.WithAmounts(_ => Numbers.Mask) : phrase.ToString();
}
