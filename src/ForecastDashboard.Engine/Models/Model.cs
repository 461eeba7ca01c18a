namespace ForecastDashboard.Engine;

/// <summary>A way to forecast one series from its past.</summary>
public abstract class Model
{
    private protected Model()
    {
    }

    /// <summary>Every model.</summary>
    public static IReadOnlyList<Model> All { get; } = [new Naive()];

    /// <summary>Its name on the command line.</summary>
    public abstract string Name { get; }

    /// <summary>Its name on screen: plain words first, the textbook's second.</summary>
    public abstract string Title { get; }

    /// <summary>The model with this <see cref="Name"/>, or null.</summary>
    public static Model? Find(string name) => All.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <inheritdoc />
    public override string ToString() => Name;

    internal abstract SeriesFit Fit(SeriesHistory history, int horizon);
}
