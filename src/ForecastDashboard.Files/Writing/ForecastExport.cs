namespace ForecastDashboard.Files.Writing;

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

    /// <summary>Says that the actuals have changed since the forecast was run; null where they have not.</summary>
    public string? OutOfDate { get; init; }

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
            return (accuracy, DescribeBacktest(accuracy.Origins));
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
        Assumption[] all =
        [
            new("Out of date", OutOfDate ?? ""),
            .. ForecastAssumptions.OfData(Forecast, label),
            .. ForecastAssumptions.OfMethod(Forecast, Run.Options),
            .. ForecastAssumptions.OfModels(Run.Options.Fit, Hierarchy),
            new("Scenario", Scenario ?? ""),
            .. Adjustments,
        ];
        return all.Where(assumption => assumption.Value != "");
    }

    private string DescribeBacktest(int originCount)
    {
        var origins = originCount == 1 ? "1 past origin" : FormattableString.Invariant($"{originCount} past origins");
        var horizon = Hierarchy.Frequency.Count(Run.Options.Horizon);
        var note = $"Forecasts made from {origins}, up to {horizon} ahead, against the actuals by {Frequency.Noun()}.";
        if (Adjustments.Count > 0)
            note += " Adjustments are not scored.";
        if (Hierarchy.Shape.Totals.Length > 0)
            note += " A method picked for doing best here is slightly flattered.";
        return note;
    }
}
