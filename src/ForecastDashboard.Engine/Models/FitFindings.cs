namespace ForecastDashboard.Engine;

/// <summary>An estimated coefficient, on the scale on which the model was fitted.</summary>
/// <param name="Name">A driver's name, or a textbook one such as "ar1".</param>
/// <param name="Value">The estimate.</param>
public sealed record Coefficient(string Name, double Value);

/// <summary>The shape of an unusual actual's effect.</summary>
public enum OutlierKind
{
    /// <summary>One period only.</summary>
    OneOff,

    /// <summary>A jump that dies away over a few periods.</summary>
    Fading,

    /// <summary>A jump that lasts.</summary>
    LevelShift,
}

/// <summary>An unusual actual.</summary>
/// <param name="Period">Where it is, or starts.</param>
/// <param name="Kind">The shape of its effect.</param>
/// <param name="Size">Its effect in that period, in the data's units.</param>
/// <param name="Discounted">Whether the model saw the series without that effect.</param>
public sealed record Outlier(Period Period, OutlierKind Kind, double Size, bool Discounted);
