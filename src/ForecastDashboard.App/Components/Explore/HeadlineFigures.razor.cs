using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Explore;

public sealed partial class HeadlineFigures
{
    private Numbers Numbers => View.Numbers;

    private ReadHeadline Headline => View.Read(View.Outlook);

    private double Next => Headline.Sign * View.Forecast[View.Series].Mean[0];

    private string Basis
    {
        get
        {
            if (View.Hierarchy.KindOf(View.Series) == SeriesKind.Balance)
                return $"Balance at the {Headline.Period.Frequency.Noun()}'s end";
            return Headline.ActualSoFar is { } booked
                ? $"{Numbers.Amount(booked)} of it is already actual"
                : "All of it is forecast";
        }
    }

    private string Span(double level)
    {
        var range = Headline.Range(level);
        return Numbers.Hidden ? Numbers.Mask : $"{Numbers.Amount(range.Low)} to {Numbers.Amount(range.High)}";
    }
}
