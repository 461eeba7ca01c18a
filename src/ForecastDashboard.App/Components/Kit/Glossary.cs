using System.Text.RegularExpressions;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>What each term on the screens means, for a reader who knows finance and not statistics.</summary>
internal static partial class Glossary
{
    private static readonly Dictionary<string, string> Terms = new(StringComparer.OrdinalIgnoreCase)
    {
        ["80% range"] =
            "If the future behaves like the past, the actual lands inside this range 8 times in 10, above it "
            + "once and below it once.",
        ["95% range"] =
            "If the future behaves like the past, the actual lands inside this range 19 times in 20. "
            + "Use it for a cautious case.",
        ["Base forecast"] =
            "The forecast of a series from its own history alone, before it is adjusted to add up with the others.",
        ["Reconciliation"] =
            "Each series is first forecast alone, so the parts miss their totals. "
            + "Reconciliation adjusts the forecasts until every total equals its parts.",
        ["MinT"] =
            "Minimum trace: the blend of all levels' forecasts with the least error variance. "
            + "Series that forecast well move little, and noisy ones move more.",
        ["OLS"] =
            "Ordinary least squares: the smallest adjustment that makes the forecasts add up, with every "
            + "series trusted alike.",
        ["WLS"] =
            "Weighted least squares: the smallest adjustment that makes the forecasts add up, with large or "
            + "noisy series allowed to move more.",
        ["Share of change"] =
            "A part's change as a share of its total's. "
            + "Where the parts nearly cancel out, the shares are not meaningful (n/m).",
        ["Backtest"] =
            "A rehearsal: the latest actuals are hidden, forecast from the ones before, and compared with what "
            + "happened.",
        ["Origin"] = "The last period of actuals that a past forecast was allowed to see.",
        ["Horizon"] = "How many periods ahead a forecast looks.",
        ["Leaf"] = "A series at the bottom of the tree, with no parts of its own.",
        ["MASE"] =
            "Mean absolute scaled error: the typical miss, divided by the miss from simply repeating the "
            + "season before. Lower is better, and large and small series count alike.",
        ["RMSE"] =
            "Root mean squared error: the typical miss in the data's own units, with large misses counting for "
            + "more. Lower is better.",
        ["MAE"] = "Mean absolute error: the average miss in the data's own units, high or low. Lower is better.",
        ["MAPE"] =
            "Mean absolute percentage error: the average miss as a share of the actual. "
            + "It balloons for series near zero.",
        ["sMAPE"] =
            "Symmetric MAPE: the miss as a share of the average of actual and forecast, so it never passes 200%.",
        ["WAPE"] =
            "Weighted absolute percentage error: all the misses as a share of all the actuals. "
            + "A period near zero does not blow it up.",
        ["MPE"] = "Mean percentage error, or bias: above zero the forecasts ran high, and below zero they ran low.",
        ["CRPS"] =
            "Continuous ranked probability score: scores the whole range, not only its middle, in the data's "
            + "own units. Lower is better.",
        ["Coverage"] =
            "The share of actuals that fell inside the range. "
            + "An honest 80% range covers about 80%; far less means that it is too narrow.",
        ["Quantile"] =
            "The amount that the actual stays under with a given chance. "
            + "There is a 10% chance of ending below the 10% quantile.",
        ["Outlier"] =
            "An actual far from what the model expected: a one-off, a shock that fades, or a lasting shift in level.",
        ["Fallback"] =
            "A simpler rule that stands in where the usual one cannot be used, as for a line with too short a "
            + "history. One awkward series never stops a run.",
        ["Lock"] = "A locked series keeps its base forecast, and the others move to add up to it.",
        ["Cross-temporal"] =
            "Forecasts are made at every frequency, such as month, quarter and year, and blended so that they "
            + "add up over time as well as across the tree.",
        ["Override lock"] = "Keeps this value where it is while the overrides around it move everything else.",
        ["Structural break"] =
            "A policy or a reorganisation that moved money between lines and left the total alone. "
            + "Models are fitted before it, and each line is scaled to its new share.",
        ["Forecast factor"] =
            "A line's mean share of the total since the break, divided by its mean share before. "
            + "Its forecast is multiplied by this, and the lines are then rescaled to the total.",
        ["Unadjusted"] = "The forecast from the actuals before the break, as if the break had never happened.",
        ["Temporal benchmarking"] =
            "Bends a monthly or quarterly forecast as little as possible, so that it adds up to totals for "
            + "longer periods with no step between them (Denton, Cholette-Dagum).",
        ["Rho"] =
            "How long a correction lingers, from 0 (only within its own period) to 1 (smoothly, and on past "
            + "the last total).",
        ["Lambda"] = "How a correction is shared out: 0 gives each period the same amount, and 1 the same percentage.",
        ["Joint paths"] =
            "Many simulated futures, in each of which the series move together as they have in the past. "
            + "A range worked out from them allows for errors that cancel or pile up.",
        ["Variance"] = "The gap to the budget, signed so that above zero is good news: more income, or less cost.",
        ["Chance of meeting it"] = "The chance of doing at least as well as the budget, by the forecast's range.",
        ["Version"] =
            "A budget, a forecast made elsewhere, or a published copy of the forecast with the actuals, settings, "
            + "adjustments and comments that made it. Nothing changes it afterwards.",
        ["Damping"] =
            "Publishes only part of each revision: at 25%, every line moves a quarter of the way back to the "
            + "previous version. Totals still add up, and overrides still hold.",
        ["Stands out"] =
            "About 1 value in 20 falls outside a 95% range by chance. One stands out if it is too far out for "
            + "that, given how many were checked (Benjamini-Hochberg, at 5%).",
        ["Value added"] =
            "How much smaller or larger the average miss was. Overrides are judged against the forecast just "
            + "before them, and the whole plan, with breaks and damping, against the untouched forecast.",
        ["Persistent bias"] =
            "Whether the versions lean the same way more than chance explains (a t-test at 5%). "
            + "It needs four versions whose forecasts do not overlap.",
        ["ETS"] =
            "Exponential smoothing: tracks a level, a trend and a seasonal pattern, giving recent periods more weight.",
        ["Pin"] =
            "Fixes the model of one series, or of a whole branch, whatever model the rest of the run takes. "
            + "The narrowest pin wins.",
        ["Residual"] =
            "An actual less what the model expected one period before. "
            + "A good model leaves residuals that are small and show no pattern.",
        ["Ljung-Box"] =
            "The Ljung-Box test: under 5%, the residuals echo one another more than chance explains, so the "
            + "model has missed a pattern.",
        ["Components"] =
            "The level is where the series stands with the season taken out, the trend or slope is where that "
            + "is heading, and the season is what each time of year adds.",
        ["Driver"] =
            "An outside series or event, such as a price or a promotion, that helps to explain the actuals. "
            + "Its future values must be known or forecast.",
        ["ARIMA"] = "A model that forecasts from how a series has echoed its own recent values and surprises.",
    };

    public static bool Knows(string term) => Terms.ContainsKey(term);

    public static string Explain(string term) => Terms[term];

    /// <summary>The terms that stand in the titles of methods and models.</summary>
    [GeneratedRegex(@"\b(MinT|OLS|WLS|ETS|ARIMA)\b")]
    public static partial Regex Names();
}
