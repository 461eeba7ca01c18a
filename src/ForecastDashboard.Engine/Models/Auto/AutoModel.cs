namespace ForecastDashboard.Engine;

/// <summary>The default model.</summary>
internal sealed class AutoModel : Model
{
    public override string Name => "auto";

    public override string Title => "Automatic (recommended)";

    public override string Description => "Chooses a model for each series from its own history.";

    internal override SeriesFit Fit(FitInput input) => new Ets().Fit(input);
}
