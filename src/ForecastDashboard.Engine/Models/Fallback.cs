using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models;

/// <summary>What stands in where a model cannot be used, and the notes that say so.</summary>
internal static class Fallback
{
    public const string NoSeason = "The history is too short to show a seasonal pattern, so none is forecast.";
    public const string OneSeason =
        "The history is too short to confirm a seasonal pattern, so any that is forecast is a rough one.";

    public const string BorrowedSeason =
        "The history is too short to show a seasonal pattern, so that of the totals above it is used.";

    public static SeriesFit TooShort(FitInput input) =>
        new Naive().Fit(input).WithNote("The history is too short for the model, so the last value is repeated.");

    public static SeriesFit Failed(FitInput input) =>
        new Naive().Fit(input).WithNote("The model found no usable fit, so the last value is repeated.");

    /// <summary>A forecast with no doubt in it.</summary>
    public static SeriesFit Flat(string model, double value, int horizon, string note) =>
        new()
        {
            Model = model,
            Description = note,
            Mean = Statistics.Repeat(value, horizon),
            StdDev = new double[horizon],
            Persistence = Spread.Lasting(0, horizon),
            Residuals = [],
            Notes = [note],
        };
}
