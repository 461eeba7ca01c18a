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

    /// <summary>The least room between two labels, in letters.</summary>
    private const int LabelGap = 1;

    /// <summary>Runs of categories, such as each year's months, for an axis with no room to name them all.</summary>
    public IReadOnlyList<PeriodGroup> Groups { get; init; } = [];

    /// <summary>What each category is called within its group, if anything: "J" or "Q1".</summary>
    public IReadOnlyList<string> Initials { get; init; } = [];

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

    /// <summary>Whether its page's notes say what its lines and bands are.</summary>
    public bool IsKeyedInNotes { get; init; }

    /// <summary>Bars alone are named by the title.</summary>
    public bool HasLegend => Lines.Count > 0 && !IsKeyedInNotes;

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

    /// <summary>
    /// The groups that label an axis of so many letters, with no label on one too short to hold it. Empty where each
    /// category can have its own label, or no group can.
    /// </summary>
    public List<PeriodGroup> GroupsAlong(double lettersAcross)
    {
        bool HasRoom(PeriodGroup group) =>
            group.Label.Length + LabelGap <= lettersAcross * group.Count / Categories.Count;
        if (LabelStep(lettersAcross) == 1 || !Groups.Any(HasRoom))
            return [];
        return [.. Groups.Select(group => HasRoom(group) ? group : group with { Label = "" })];
    }

    /// <summary>The <see cref="Initials"/>, if an axis of so many letters has room for them all.</summary>
    public IReadOnlyList<string> InitialsAlong(double lettersAcross) =>
        Initials.Sum(initial => initial.Length + LabelGap) <= lettersAcross ? Initials : [];

    /// <summary>How many categories lie from one label to the next, along an axis of so many letters.</summary>
    public int LabelStep(double lettersAcross)
    {
        int[] roundSteps = [1, 2, 3, 4, 6, 12, 24];
        var lettersNeeded = Categories.Count * (Categories.Max(label => label.Length) + LabelGap);
        var least = (int)Math.Ceiling(lettersNeeded / lettersAcross);
        return roundSteps.FirstOrDefault(step => step >= least, least);
    }
}

/// <summary>So many neighbouring categories, from the first, under one label.</summary>
internal sealed record PeriodGroup(string Label, int First, int Count);

/// <summary>A line or a set of bars.</summary>
internal sealed record ChartSeries(string Name, IReadOnlyList<double> Values, Tone Tone)
{
    public bool IsDashed { get; init; }
}

/// <summary>A range, in the accent's colour at this opacity.</summary>
internal sealed record ChartBand(string Name, IReadOnlyList<double> Low, IReadOnlyList<double> High, double Opacity);

/// <summary>A bar of a bridge: a step up or down from the one before, or a total.</summary>
internal sealed record ChartStep(double Value, string Label, Tone Tone, bool IsTotal = false);
