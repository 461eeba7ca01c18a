using System.Text.Json.Serialization;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Auto;
using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Options;
using ForecastDashboard.Engine.Models.Pooling;
using ForecastDashboard.Engine.Models.Preparation;
using ForecastDashboard.Engine.Models.Regression;
using ForecastDashboard.Engine.Models.Simple;

namespace ForecastDashboard.Engine;

/// <summary>A way to forecast one series from its past. Two instances of one kind are equal.</summary>
[JsonConverter(typeof(ModelNameConverter))]
public abstract class Model
{
    private protected Model() { }

    /// <summary>The default: a combination suited to each series.</summary>
    public static Model Auto { get; } = new AutoModel();

    /// <summary>Exponential smoothing.</summary>
    public static Model Ets { get; } = new Ets();

    /// <summary>ARIMA, with its orders chosen by search.</summary>
    public static Model Arima { get; } = new Arima();

    /// <summary>The Theta method.</summary>
    public static Model Theta { get; } = new Theta();

    /// <summary>A regression on trend, season and drivers.</summary>
    public static Model Regression { get; } = new TrendRegression();

    /// <summary>A structural model of level, trend and season.</summary>
    public static Model Structural { get; } = new Structural();

    /// <summary>A seasonal decomposition, with its parts forecast separately.</summary>
    public static Model Stl { get; } = new StlModel();

    /// <summary>A model that learns from related series.</summary>
    public static Model Pooled { get; } = new PooledModel();

    /// <summary>Croston's method, for intermittent series.</summary>
    public static Model Croston { get; } = new Croston();

    /// <summary>The Teunter-Syntetos-Babai method, for intermittent series that may die out.</summary>
    public static Model Tsb { get; } = new Tsb();

    /// <summary>The last value.</summary>
    public static Model Naive { get; } = new Naive();

    /// <summary>The value one season before.</summary>
    public static Model SeasonalNaive { get; } = new SeasonalNaive();

    /// <summary>The same period of last year, times the latest year's growth.</summary>
    public static Model LastYear { get; } = new LastYearWithGrowth();

    /// <summary>The last value, carried along the mean change.</summary>
    public static Model Drift { get; } = new Drift();

    /// <summary>The mean of the history.</summary>
    public static Model Mean { get; } = new HistoricalMean();

    /// <summary>Every model, the default first.</summary>
    public static IReadOnlyList<Model> All { get; } =
    [
        Auto,
        Ets,
        Arima,
        Theta,
        Regression,
        Structural,
        Stl,
        Pooled,
        Croston,
        Tsb,
        Naive,
        SeasonalNaive,
        Drift,
        Mean,
        LastYear,
    ];

    /// <summary>Its name on the command line.</summary>
    public abstract string Name { get; }

    /// <summary>Its name on screen: plain words first, the textbook's second.</summary>
    public abstract string Title { get; }

    /// <summary>What it does and when to use it, for an analyst.</summary>
    public abstract string Description { get; }

    /// <summary>
    /// Whether it is a rule that works on the actuals as they are, with no drivers and no long seasons taken out.
    /// </summary>
    internal virtual bool IsSimple => false;

    /// <summary>Whether it looks at other series, through <see cref="FitInput.Kin"/>.</summary>
    internal virtual bool Borrows => false;

    /// <summary>The model with this <see cref="Name"/>, or null.</summary>
    public static Model? Find(string name) =>
        All.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <inheritdoc />
    public override bool Equals(object? obj) => obj is Model other && other.Name == Name;

    /// <inheritdoc />
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <inheritdoc />
    public override string ToString() => Name;

    /// <summary>
    /// Fits the values as they are given. Transforms, outliers and the last safety net belong to
    /// <see cref="FitSteps"/>.
    /// </summary>
    internal abstract SeriesFit Fit(FitInput input);
}
