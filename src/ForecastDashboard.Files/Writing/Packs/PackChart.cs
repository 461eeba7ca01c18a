using System.Globalization;

namespace ForecastDashboard.Files.Writing.Packs;

/// <summary>
/// A chart over periods, or a bridge. Values are in the units that the caption names, one for each category, with NaN
/// where there is none.
/// </summary>
internal sealed record PackChart(string Title, string Caption, IReadOnlyList<string> Categories)
{
    /// <summary>How much paler a forecast's bar is than an actual's.</summary>
    public const double ForecastOpacity = 0.45;

    /// <summary>Each lies inside the one before.</summary>
    public IReadOnlyList<ChartBand> Bands { get; init; } = [];

    public ChartSeries? Bars { get; init; }

    public IReadOnlyList<ChartSeries> Lines { get; init; } = [];

    /// <summary>A bridge's bars. A chart that has them has nothing else.</summary>
    public IReadOnlyList<ChartStep> Steps { get; init; } = [];

    /// <summary>The first category that is not wholly actual.</summary>
    public int? ForecastFrom { get; init; }

    /// <summary>Labelled upright lines, each just before its category.</summary>
    public IReadOnlyList<(int Before, string Label)> Dividers { get; init; } = [];

    /// <summary>Whether the axis of amounts has no labels.</summary>
    public bool HidesAmounts { get; init; }

    /// <summary>The separators of its labels on a page. A slide takes those of the computer that shows it.</summary>
    public NumberFormatInfo Locale { get; init; } = NumberFormatInfo.InvariantInfo;

    public bool IsBridge => Steps.Count > 0;

    /// <summary>The caption, with a warning where a bridge's bars are cut short.</summary>
    public string FullCaption
    {
        get
        {
            var isCut = IsBridge && ValueAxis.Of(this).LeavesOutZero;
            string[] parts = [Caption, isCut ? "axis does not start at zero" : ""];
            return string.Join("; ", parts.Where(part => part != ""));
        }
    }

    /// <summary>Where each bar of a bridge starts and ends. A total stands on zero.</summary>
    public List<(double From, double To)> StepSpans()
    {
        List<(double From, double To)> spans = [];
        foreach (var step in Steps)
        {
            var from = step.IsTotal || spans.Count == 0 ? 0 : spans[^1].To;
            spans.Add((from, from + step.Value));
        }

        return spans;
    }

    /// <summary>How many categories lie from one label to the next, along an axis of so many letters.</summary>
    public int LabelStep(double lettersAcross)
    {
        const int Gap = 1;
        int[] roundSteps = [1, 2, 3, 4, 6, 12, 24];
        var lettersNeeded = Categories.Count * (Categories.Max(label => label.Length) + Gap);
        var least = (int)Math.Ceiling(lettersNeeded / lettersAcross);
        return roundSteps.FirstOrDefault(step => step >= least, least);
    }
}

/// <summary>A line or a set of bars.</summary>
internal sealed record ChartSeries(string Name, IReadOnlyList<double> Values, Tone Tone)
{
    public bool IsDashed { get; init; }
}

/// <summary>A range, in the accent's colour at this opacity.</summary>
internal sealed record ChartBand(string Name, IReadOnlyList<double> Low, IReadOnlyList<double> High, double Opacity);

/// <summary>A bar of a bridge: a step up or down from the one before, or a total.</summary>
internal sealed record ChartStep(double Value, string Label, Tone Tone, bool IsTotal = false);
