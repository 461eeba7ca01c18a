using System.Text.Json.Serialization;

namespace ForecastDashboard.Engine;

/// <summary>A way to forecast one series from its past. Two instances of one kind are equal.</summary>
[JsonConverter(typeof(ModelNameConverter))]
public abstract class Model
{
    private protected Model() { }

    /// <summary>The default: a combination suited to each series.</summary>
    public static Model Auto { get; } = new AutoModel();

    /// <summary>Every model, the default first.</summary>
    public static IReadOnlyList<Model> All { get; } =
    [
        Auto,
        new Ets(),
        new Arima(),
        new Theta(),
        new TrendRegression(),
        new Structural(),
        new StlModel(),
        new Pooled(),
        new Croston(),
        new Tsb(),
        new Naive(),
        new SeasonalNaive(),
        new Drift(),
        new HistoricalMean(),
    ];

    /// <summary>Its name on the command line.</summary>
    public abstract string Name { get; }

    /// <summary>Its name on screen: plain words first, the textbook's second.</summary>
    public abstract string Title { get; }

    /// <summary>What it does and when to use it, for an analyst.</summary>
    public abstract string Description { get; }

    /// <summary>Whether it is a rule that works on the actuals as they are, with no drivers and no long seasons taken out.</summary>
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

    /// <summary>Fits the values as they are given. Transforms, outliers and the last safety net belong to <see cref="FitSteps"/>.</summary>
    internal abstract SeriesFit Fit(FitInput input);
}
