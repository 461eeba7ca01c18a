using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using static ForecastDashboard.App.Components.Kit.Charts.PlotlyTraces;

namespace ForecastDashboard.App.Components.Kit.Charts;

/// <summary>A figure as wwwroot/js/figure.js reads it: Plotly traces, and what the layout needs to know.</summary>
internal static class FigureJson
{
    // The JSON travels as an attribute value or an argument, never as markup, so it needs no escaping beyond JSON's
    // own.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string ToJson(this Figure figure, string source)
    {
        var traces = new PlotlyTraces(figure);
        var locale = figure.Numbers.Locale;
        return JsonSerializer.Serialize(
            new
            {
                Title = Encode(figure.Title),
                Caption = Encode(figure.Caption),
                Source = Encode(source),
                Traces = traces.All().ToArray<object>(),
                Categories = figure.Categories.Select(Encode),
                AxisName = figure.NameAxis ? Encode(figure.CategoryName) : null,
                figure.Ticks,
                figure.ForecastFrom,
                Dividers = figure.Dividers.Select(divider => new
                {
                    At = divider.Before,
                    Label = Encode(divider.Label),
                }),
                Levels = figure.Levels.Select(level => new
                {
                    At = traces.Position(level.Value),
                    Label = Encode(level.Label),
                }),
                figure.Stacked,
                figure.FromZero,
                Percent = figure.Kind == ValueKind.Share,
                Suffix = figure.Kind == ValueKind.Amount ? figure.Scale.Suffix : "",
                HideValues = figure.Kind == ValueKind.Amount && figure.Numbers.Hidden,
                Separators = locale.NumberDecimalSeparator + locale.NumberGroupSeparator,
            },
            Options
        );
    }
}
