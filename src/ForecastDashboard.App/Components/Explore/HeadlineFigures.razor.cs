using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Explore;

public sealed partial class HeadlineFigures
{
    private Numbers Numbers => View.Numbers;

    private Headline Headline => View.Outlook.Headline;

    private OutlookPoint Point => Headline.Point;

    private string Basis
    {
        get
        {
            if (View.Hierarchy.Kind == SeriesKind.Balance)
                return $"Balance at the {Point.Period.Frequency.Noun()}'s end";
            return Point.ActualSoFar is { } booked
                ? $"{Numbers.Amount(booked)} of it is already actual"
                : "All of it is forecast";
        }
    }

    private string Span(double level)
    {
        var range = Point.Interval(level);
        return Numbers.Hidden ? Numbers.Mask : $"{Numbers.Amount(range.Low)} to {Numbers.Amount(range.High)}";
    }
}
