using ForecastDashboard.App.Components.Explore;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Writing.Slides;

namespace ForecastDashboard.App.Components.Report;

/// <summary>One series of a <see cref="Briefing"/>, in the words and charts that Explore has for it.</summary>
internal sealed class BriefingSection
{
    public BriefingSection(DataSetView view)
    {
        Name = view.Series.Name;
        Headline = view.Outlook.Headline;
        Sentence = Story.Of(view.Outlook, view.Split, view.Numbers);
        Figures = [.. FiguresOf(view.Numbers, view.Hierarchy.Kind)];
        Fan = view.FanOf(view.Outlook, view.Outlook.RecentHistory());
        if (view.Split is not { Parts.Count: > 1 } split)
            return;
        Parts = view.StackOf(split);
        if (Headline.Prior is null)
            return;
        var changes = view.SharesOfChange(split);
        Changes = changes with { Rows = [.. changes.Rows.Select(row => row with { Link = null, Ink = null })] };
    }

    public string Name { get; }

    public Headline Headline { get; }

    public string Sentence { get; }

    public IReadOnlyList<SlideFigure> Figures { get; }

    public Figure Fan { get; }

    /// <summary>Null where the series has fewer than two parts.</summary>
    public Figure? Parts { get; }

    /// <summary>What each part adds to the change; null where there are no parts, or no earlier period.</summary>
    public TableView? Changes { get; }

    private IEnumerable<SlideFigure> FiguresOf(Numbers numbers, SeriesKind kind)
    {
        var point = Headline.Point;
        var range = Headline.Point.Interval(0.80);
        var basis = point.ActualSoFar is { } booked
            ? $"{numbers.Amount(booked)} is already actual"
            : "All of it is forecast";
        yield return new(
            $"{point.Period.Label()} outlook",
            numbers.Amount(point.Mean),
            kind == SeriesKind.Balance ? "Closing balance" : basis
        );
        yield return new(
            "80% range",
            numbers.Hidden ? Numbers.Mask : $"{numbers.Amount(range.Low)} to {numbers.Amount(range.High)}",
            "Meant to hold 8 times in 10"
        );
        if (Headline is not { Change: { } change, Prior: { } prior })
            yield break;
        var label = $"Change on {Headline.PriorPeriod.Label()}";
        yield return Headline.Growth is { } growth && prior > 0
            ? new(label, numbers.Growth(growth), $"{numbers.Change(change)} from {numbers.Amount(prior)}")
            : new(label, numbers.Change(change), $"From {numbers.Amount(prior)}");
    }
}
