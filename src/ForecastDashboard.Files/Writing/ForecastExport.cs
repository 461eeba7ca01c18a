using System.Globalization;

namespace ForecastDashboard.Files.Writing;

/// <summary>Something that a forecast rests on, in words.</summary>
internal readonly record struct Assumption(string Name, string Value);

/// <summary>A forecast with what a workbook, a deck or a report says about it.</summary>
/// <param name="Title">The data set's name.</param>
/// <param name="Run">The run, for its options and its backtest.</param>
/// <param name="Forecast">The forecast as shown, after any scenario.</param>
internal sealed record ForecastExport(string Title, FittedRun Run, Forecast Forecast)
{
    /// <summary>The periods to show; null for the data's own.</summary>
    public Frequency? RollUp { get; init; }

    /// <summary>The scenario's name; null where nothing was adjusted.</summary>
    public string? Scenario { get; init; }

    /// <summary>What the engine's options do not tell: overrides, breaks and the like.</summary>
    public IReadOnlyList<Assumption> Adjustments { get; init; } = [];

    public Hierarchy Hierarchy => Forecast.Hierarchy;

    public Frequency Frequency => RollUp ?? Hierarchy.Frequency;

    /// <summary>The backtest of the forecast's method, or why there is none.</summary>
    public (Accuracy? Accuracy, string Note) Backtest()
    {
        try
        {
            var accuracy = Run.Score(Forecast.Options with { Method = Forecast.Method }, RollUp);
            var origins =
                accuracy.Origins == 1
                    ? "1 past origin"
                    : FormattableString.Invariant($"{accuracy.Origins} past origins");
            var adjusted = Adjustments.Count > 0 ? " Adjustments are not scored." : "";
            var chosen =
                Hierarchy.Shape.Totals.Length > 0 ? " A method picked for doing best here is slightly flattered." : "";
            return (
                accuracy,
                $"Forecasts made from {origins}, up to {Hierarchy.Frequency.Count(Run.Options.Horizon)} ahead, against the actuals by {Frequency.Noun()}.{adjusted}{chosen}"
            );
        }
        catch (InputException refusal)
        {
            return (null, refusal.Message);
        }
    }

    /// <summary>The data, the method and the models, leaving out what was not used.</summary>
    /// <param name="label">How to write a period; by default as files do.</param>
    public IEnumerable<Assumption> Assumptions(Func<Period, string>? label = null)
    {
        label ??= period => period.ToString();
        var (hierarchy, options, fit) = (Hierarchy, Forecast.Options, Run.Options.Fit);
        var last = Forecast.First + (Forecast.Horizon - 1);
        Assumption[] all =
        [
            new("Actuals", $"{label(hierarchy.First)} to {label(hierarchy.Last)}"),
            new(
                "Forecast",
                $"{label(Forecast.First)} to {label(last)} ({hierarchy.Frequency.Count(Forecast.Horizon)})"
            ),
            new(
                "Longer periods",
                hierarchy.Kind == SeriesKind.Flow ? "Add up their parts (flows)" : "Take the closing value (balances)"
            ),
            new(
                "Fiscal year ends",
                hierarchy.Calendar.IsFiscal
                    ? DateTimeFormatInfo.InvariantInfo.GetMonthName(hierarchy.Calendar.YearEndMonth)
                    : ""
            ),
            new("Structure", Structure()),
            new(
                "Method",
                Forecast.Explanation.Contains(Forecast.Method.Title, StringComparison.Ordinal)
                    ? Forecast.Explanation
                    : $"{Forecast.Method.Title}. {Forecast.Explanation}".TrimEnd()
            ),
            new("Level kept", Forecast.Method == Reconciler.MiddleOut ? options.Middle ?? "" : ""),
            new(
                "Across time",
                Run.Options.AllFrequencies && !options.OwnFrequencyOnly
                    ? "Blended with forecasts of longer periods"
                    : ""
            ),
            new(
                "Below zero",
                options.NonNegativity switch
                {
                    NonNegativity.All => "Not allowed",
                    NonNegativity.None => "Allowed",
                    _ => "Allowed only for lines that have been negative",
                }
            ),
            new("Locked", List(options.Locks.Select(NameOf))),
            new("Model", $"{fit.Model.Title}. {fit.Model.Description}"),
            new(
                "Transform",
                fit.Transform switch
                {
                    Transform.Log => "Logarithm",
                    Transform.BoxCox => "Box-Cox",
                    Transform.None => "None",
                    _ => "",
                }
            ),
            new(
                "Outliers",
                fit.Outliers switch
                {
                    OutlierHandling.Keep => "Kept",
                    OutlierHandling.Discount => "Discounted",
                    _ => "",
                }
            ),
            new(
                "Pinned models",
                List(
                    fit.Pins.Select(pin => $"{NameOf(pin.Series)}{(pin.Branch ? " and below" : "")}: {pin.Model.Title}")
                )
            ),
            new(
                "Excluded",
                List(
                    fit.Excluded.Select(days =>
                        FormattableString.Invariant($"{days.First:d MMM yyyy} to {days.Last:d MMM yyyy}")
                    )
                )
            ),
            new("Drivers", List(fit.Drivers.Select(driver => driver.Name))),
            new("Events", List(fit.Events.Select(happening => happening.Name).Distinct())),
            new(
                "Calendar effects",
                List([
                    fit.WorkingDays ? "Working days" : "",
                    fit.Easter ? "Easter" : "",
                    fit.Holidays.Count > 0 ? "Holidays" : "",
                ])
            ),
            new("Scenario", Scenario ?? ""),
        ];
        return all.Concat(Adjustments).Where(assumption => assumption.Value != "");
    }

    private static string List(IEnumerable<string> items) => string.Join("; ", items.Where(item => item != ""));

    private string NameOf(SeriesKey key) => Hierarchy.Shape.Find(key)?.Name ?? key.ToString();

    private string Structure()
    {
        var (structure, count) = (
            Hierarchy.Structure,
            FormattableString.Invariant($"{Hierarchy.Series.Count:N0} series")
        );
        return structure.Formulas.Count > 0 ? $"{count}, tied by formulas"
            : structure.HasTotal && structure.Dimensions.Count > 0 ? $"{count}, by {structure}"
            : $"{count}, with no totals";
    }
}
