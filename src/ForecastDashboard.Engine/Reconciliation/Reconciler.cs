using ForecastDashboard.Engine.Reconciliation;
using ForecastDashboard.Engine.Reconciliation.Methods;

namespace ForecastDashboard.Engine;

/// <summary>A way to make forecasts add up.</summary>
public abstract class Reconciler
{
    private protected Reconciler(string name, string title, string description)
    {
        Name = name;
        Title = title;
        Description = description;
    }

    /// <summary><see cref="WlsRobust"/>, unless a backtest clearly favours another method.</summary>
    public static Reconciler Auto { get; } =
        new MinTShrink("auto", "Automatic", "Blends every level, unless past forecasts clearly favour another method.");

    /// <summary>The base forecasts as they are.</summary>
    public static Reconciler None { get; } = new Unreconciled();

    /// <summary>Sums the leaves' forecasts.</summary>
    public static Reconciler BottomUp { get; } = new BottomUp();

    /// <summary>Splits the total by the mean of each leaf's past shares.</summary>
    public static Reconciler TopDownAverage { get; } =
        new TopDownByHistory(
            "top-down-average",
            "Split the total by average shares (top-down)",
            "Forecasts the total, and gives each line the average of its past shares.",
            byPeriod: true
        );

    /// <summary>Splits the total by each leaf's share of past sums.</summary>
    public static Reconciler TopDownTotals { get; } =
        new TopDownByHistory(
            "top-down-totals",
            "Split the total by past totals (top-down)",
            "Forecasts the total, and gives each line its share of everything so far.",
            byPeriod: false
        );

    /// <summary>Splits each parent by its children's base forecasts.</summary>
    public static Reconciler TopDownForecast { get; } =
        new TopDownByForecast(
            "top-down-forecast",
            "Split the total by forecast shares (top-down)",
            "Forecasts the total, and splits it level by level in proportion to each line's own forecast.",
            fromMiddle: false
        );

    /// <summary>Keeps one level, sums above it and splits below it.</summary>
    public static Reconciler MiddleOut { get; } =
        new TopDownByForecast(
            "middle-out",
            "Keep one level (middle-out)",
            "Keeps the forecasts of one level, adds them up above it, and splits them below it.",
            fromMiddle: true
        );

    /// <summary>Least squares with equal weights.</summary>
    public static Reconciler Ols { get; } = new Ols();

    /// <summary>Least squares weighted by the number of leaves under each series.</summary>
    public static Reconciler WlsStruct { get; } = new WlsStruct();

    /// <summary>Least squares weighted by each series' mean squared residual.</summary>
    public static Reconciler WlsVar { get; } = new WlsVar();

    /// <summary>Minimum trace with the sample covariance of the residuals.</summary>
    public static Reconciler MinTSample { get; } = new MinTSample();

    /// <summary>Minimum trace with the residual covariance shrunk toward its diagonal.</summary>
    public static Reconciler MinTShrink { get; } =
        new MinTShrink(
            "mint-shrink",
            "Optimal blend (MinT shrink)",
            "Blends every level, trusting the forecasts that have erred least and allowing for lines that err together."
        );

    /// <summary>Least squares weighted by forecast variance, and guarded against odd and new lines.</summary>
    public static Reconciler WlsRobust { get; } = new WlsRobust();

    /// <summary>Every method.</summary>
    public static IReadOnlyList<Reconciler> All { get; } =
    [
        Auto,
        None,
        BottomUp,
        TopDownAverage,
        TopDownTotals,
        TopDownForecast,
        MiddleOut,
        Ols,
        WlsStruct,
        WlsVar,
        MinTSample,
        MinTShrink,
        WlsRobust,
    ];

    /// <summary>Its name on the command line.</summary>
    public string Name { get; }

    /// <summary>Its name on screen: plain words first, the textbook's second.</summary>
    public string Title { get; }

    /// <summary>What it does, in a sentence.</summary>
    public string Description { get; }

    /// <summary>Whether it weighs each series by its past errors.</summary>
    public virtual bool NeedsResiduals => false;

    /// <summary>Whether it splits the total by past shares.</summary>
    public virtual bool NeedsHistory => false;

    /// <summary>The method with this <see cref="Name"/>, or null.</summary>
    public static Reconciler? Find(string name) =>
        All.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Why the method cannot be used on this hierarchy, and what to use instead; null if it can.</summary>
    public virtual string? WhyNot(Hierarchy hierarchy) => null;

    /// <inheritdoc />
    public override string ToString() => Name;

    internal virtual string? WhyNot(BaseForecast forecast) => WhyNot(forecast.Hierarchy);

    /// <summary>The method's own result, before bounds and locks.</summary>
    internal abstract MethodResult Apply(BaseForecast forecast, ReconcileOptions options);

    private protected string? NeedsOneSetOfLeaves(Hierarchy hierarchy) =>
        hierarchy.Shape.Identities.Rows == 0
            ? null
            : $"{Name} does not apply, because a total has several definitions and so there is no one set of leaves. "
                + "Use mint-shrink, wls-var or ols.";

    private protected string? NeedsATree(Hierarchy hierarchy) =>
        hierarchy.Structure.HasTotal || hierarchy.Shape.Totals.Length == 0
            ? null
            : $"{Name} does not apply to signed formulas, because their lines are not shares of one total. "
                + "Use mint-shrink, wls-var or ols.";
}
