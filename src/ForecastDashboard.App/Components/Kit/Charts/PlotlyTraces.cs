using System.Text.RegularExpressions;
using Plotly.Blazor;
using Plotly.Blazor.Traces;
using BarLib = Plotly.Blazor.Traces.BarLib;
using HeatMapLib = Plotly.Blazor.Traces.HeatMapLib;
using ScatterLib = Plotly.Blazor.Traces.ScatterLib;
using TreeMapLib = Plotly.Blazor.Traces.TreeMapLib;
using WaterfallLib = Plotly.Blazor.Traces.WaterfallLib;

namespace ForecastDashboard.App.Components.Kit.Charts;

/// <summary>
/// Turns a figure's marks into Plotly traces. This is the one place where text is encoded for Plotly.
/// </summary>
internal sealed partial class PlotlyTraces(Figure figure)
{
    private const string HoverWithName = "%{hovertext}";
    private const string HoverAlone = "%{hovertext}<extra></extra>";

    private static readonly object[][] Diverging =
    [
        [0, "fall-soft"],
        [0.5, "even"],
        [1, "rise-soft"],
    ];

    private readonly Numbers _scale = figure.Scale;

    /// <summary>
    /// Plotly reads text as HTML, and decodes no other entities reliably. It also fills "%{x}" in as a template, and on
    /// export
    /// takes "R&amp;D;" for an entity, so an invisible joiner breaks those two up.
    /// </summary>
    public static string Encode(string text) =>
        Misread().Replace(text, "$0\u2060").Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public IEnumerable<ITrace> All() =>
        figure.Marks.SelectMany(mark =>
            mark switch
            {
                LineMark line => Line(line),
                BandMark band => Band(band),
                BarMark bars => [Bars(bars)],
                DotMark dots => [Dots(dots)],
                StepsMark steps => [Steps(steps)],
                TilesMark tiles => [Tiles(tiles)],
                HeatMark heat => [Heat(heat)],
                _ => throw new ArgumentException($"There is no trace for {mark.GetType().Name}."),
            }
        );

    /// <summary>A value on the axis.</summary>
    public object Position(double value)
    {
        if (!double.IsFinite(value))
            return null!;
        return figure.Kind == ValueKind.Amount ? _scale.Scaled(figure.Sign * value) : figure.Sign * value;
    }

    [GeneratedRegex(@"%(?=\{)|&(?=#?\w+;)")]
    private static partial Regex Misread();

    private static int[] Known(Mark mark) =>
        [.. Enumerable.Range(0, mark.Values.Count).Where(i => double.IsFinite(mark.Values[i]))];

    /// <summary>Every place from the first known value to the last, so that a gap shows as one.</summary>
    private static int[] Span(Mark mark) =>
        Known(mark) is [var first, ..] known ? [.. Enumerable.Range(first, known[^1] - first + 1)] : [];

    private static List<object>? LinksOf(Mark mark, IEnumerable<int> places) =>
        mark.Links is null ? null : [.. places.Select(i => (object)mark.Links[i]!)];

    /// <summary>A label in two lines at most, to fit a tile with this share of the area. Hover has all of it.</summary>
    private static string Wrapped(string label, double share)
    {
        var width = Math.Clamp((int)(64 * Math.Sqrt(share)), 10, 30);
        List<string> lines = [];
        foreach (var word in label.Split(' '))
        {
            if (lines.Count > 0 && lines[^1].Length + word.Length < width)
                lines[^1] += $" {word}";
            else
                lines.Add(word);
        }

        string Cut(string line, int i) =>
            line.Length > width + 1 || (i == 1 && lines.Count > 2)
                ? $"{string.Concat(line.EnumerateRunes().Take(width))}…"
                : line;
        return string.Join("<br>", lines.Take(2).Select(Cut).Select(Encode));
    }

    private List<object> X(IEnumerable<int> places) => [.. places.Select(i => (object)Encode(figure.Categories[i]))];

    private List<object> Y(IReadOnlyList<double> values, IEnumerable<int> places) =>
        [.. places.Select(i => Position(values[i]))];

    private List<string> Hover(Mark mark, IEnumerable<int> places) =>
        [
            .. places.Select(i =>
                Encode(figure.Exact(figure.Sign * mark.Values[i]) + (mark.Notes?[i] is { } note ? $" ({note})" : ""))
            ),
        ];

    private IEnumerable<ITrace> Line(LineMark mark)
    {
        var places = Span(mark);
        var line = new ScatterLib.Line
        {
            Color = mark.Ink.Name,
            Width = (decimal)mark.Width,
            Dash = mark.Stroke switch
            {
                Stroke.Dashed => "6px,4px",
                Stroke.Dotted => "2px,3px",
                _ => "solid",
            },
        };
        if (mark.Anchor is (int at, double value) && places.Length > 0)
        {
            yield return new Scatter
            {
                X = X([at, places[0]]),
                Y = [Position(value), Position(mark.Values[places[0]])],
                Mode = ScatterLib.ModeFlag.Lines,
                Line = line,
                HoverInfo = ScatterLib.HoverInfoFlag.Skip,
                ShowLegend = false,
            };
        }

        // A value with no neighbour would not show on a line.
        bool Alone(int i) =>
            double.IsFinite(mark.Values[i])
            && (i == 0 || !double.IsFinite(mark.Values[i - 1]))
            && (i == mark.Values.Count - 1 || !double.IsFinite(mark.Values[i + 1]));
        var dotted = figure.Categories.Count <= 16 || places.Any(Alone);
        yield return new Scatter
        {
            Name = Encode(mark.Name),
            X = X(places),
            Y = Y(mark.Values, places),
            Mode = dotted ? ScatterLib.ModeFlag.Lines | ScatterLib.ModeFlag.Markers : ScatterLib.ModeFlag.Lines,
            Line = line,
            Marker = dotted ? new ScatterLib.Marker { Size = (decimal)mark.Width + 3 } : null,
            HoverTextArray = Hover(mark, places),
            HoverTemplate = HoverWithName,
            ShowLegend = mark.InLegend,
            Meta = mark.Link,
            CustomData = LinksOf(mark, places),
        };
    }

    private IEnumerable<ITrace> Band(BandMark mark)
    {
        var places = Known(mark);
        var colour = FormattableString.Invariant($"{mark.Ink.Name}/{mark.Opacity}");
        Scatter Edge(IReadOnlyList<double> values) =>
            new()
            {
                X = X(mark.Anchor is { } start ? [start.At, .. places] : places),
                Y = mark.Anchor is { } opening ? [Position(opening.Value), .. Y(values, places)] : Y(values, places),
                Mode = ScatterLib.ModeFlag.Lines,
                Line = new ScatterLib.Line { Width = 0, Color = colour },
                HoverInfo = ScatterLib.HoverInfoFlag.Skip,
                ShowLegend = false,
            };

        var low = Edge(mark.Values);
        var high = Edge(mark.High);
        var hover = Edge(mark.High);
        high.Name = Encode(mark.Name);
        high.Fill = ScatterLib.FillEnum.ToNextY;
        high.FillColor = colour;
        high.ShowLegend = mark.InLegend;
        hover.Name = high.Name;
        hover.X = X(places);
        hover.Y = Y(mark.High, places);
        hover.HoverInfo = null;
        hover.HoverTemplate = HoverWithName;
        hover.HoverTextArray = [.. places.Select(i => Encode(RangeOf(mark.Values[i], mark.High[i])))];
        return [low, high, hover];
    }

    private string RangeOf(double low, double high) =>
        figure.Sign > 0
            ? $"{figure.Exact(low)} to {figure.Exact(high)}"
            : $"{figure.Exact(-high)} to {figure.Exact(-low)}";

    private Bar Bars(BarMark mark)
    {
        var places = Known(mark);
        return new Bar
        {
            Name = Encode(mark.Name),
            X = X(places),
            Y = Y(mark.Values, places),
            Marker = new BarLib.Marker
            {
                Color = mark.Ink.Name,
                OpacityArray = figure.ForecastFrom is { } from
                    ? [.. places.Select(i => (decimal?)(i < from ? 1 : 0.62m))]
                    : null,
            },
            HoverTextArray = Hover(mark, places),
            HoverTemplate = HoverWithName,
            ShowLegend = mark.InLegend,
            Meta = mark.Link,
            CustomData = LinksOf(mark, places),
        };
    }

    private Scatter Dots(DotMark mark)
    {
        var places = Known(mark);
        return new Scatter
        {
            Name = Encode(mark.Name),
            X = X(places),
            Y = Y(mark.Values, places),
            Mode = ScatterLib.ModeFlag.Markers,
            Marker = new ScatterLib.Marker
            {
                Size = 9,
                Color = mark.Hollow ? Ink.Surface.Name : mark.Ink.Name,
                Line = new ScatterLib.MarkerLib.Line { Color = mark.Ink.Name, Width = 2 },
            },
            HoverTextArray = Hover(mark, places),
            HoverTemplate = HoverWithName,
            ShowLegend = mark.InLegend,
            Meta = mark.Link,
            CustomData = LinksOf(mark, places),
        };
    }

    private Waterfall Steps(StepsMark mark)
    {
        var places = Known(mark);
        var scale = _scale.Showing(mark.Values);
        string Label(int i)
        {
            var amount = figure.Sign * mark.Values[i];
            return mark.IsTotal[i] ? scale.InScale(amount) : scale.ChangeInScale(amount);
        }

        return new Waterfall
        {
            X = X(places),
            Y = Y(mark.Values, places),
            Measure = [.. places.Select(i => (object)(mark.IsTotal[i] ? "absolute" : "relative"))],
            TextArray = [.. places.Select(i => Encode(Label(i)))],
            TextPosition = WaterfallLib.TextPositionEnum.Outside,
            ClipOnAxis = false,
            Increasing = new() { Marker = new() { Color = Ink.Rise.Name } },
            Decreasing = new() { Marker = new() { Color = Ink.Fall.Name } },
            Totals = new() { Marker = new() { Color = mark.Ink.Name } },
            Connector = new()
            {
                Line = new() { Color = Ink.Other.Name, Width = 1 },
            },
            HoverTextArray = Hover(mark, places),
            HoverTemplate = HoverAlone,
            ShowLegend = false,
            CustomData = LinksOf(mark, places),
        };
    }

    private TreeMap Tiles(TilesMark mark)
    {
        var places = Known(mark);
        var whole = places.Sum(i => Math.Abs(mark.Values[i]));
        return new TreeMap
        {
            Ids = [.. places.Select(i => (object)$"tile {i}")],
            Labels = [.. places.Select(i => (object)Wrapped(figure.Categories[i], Math.Abs(mark.Values[i]) / whole))],
            Parents = [.. places.Select(_ => (object)"")],
            Values = [.. places.Select(i => Position(Math.Abs(mark.Values[i])))],
            Text =
            [
                .. places.Select(i =>
                    (object)$"{Encode(_scale.InScale(figure.Sign * mark.Values[i]))}<br>{Encode(mark.Notes?[i] ?? "")}"
                ),
            ],
            TextTemplate = "<b>%{label}</b><br>%{text}",
            TextFont = new TreeMapLib.TextFont { Color = Ink.Text.Name, Size = 12 },
            Marker = new TreeMapLib.Marker
            {
                Colors = [.. places.Select(i => (object)(double.IsFinite(mark.Shades[i]) ? mark.Shades[i] : 0))],
                ColorScale = Diverging,
                CMin = -1,
                CMax = 1,
                Pad = new()
                {
                    T = 0,
                    L = 0,
                    R = 0,
                    B = 0,
                },
                Line = new() { Color = Ink.Surface.Name, Width = 3 },
            },
            Tiling = new() { Pad = 0 },
            PathBar = new() { Visible = false },
            HoverTextArray = [.. places.Select(i => $"{Encode(figure.Categories[i])}<br>{Hover(mark, [i])[0]}")],
            HoverTemplate = HoverAlone,
            CustomData = LinksOf(mark, places),
        };
    }

    private HeatMap Heat(HeatMark mark)
    {
        var across = figure.Categories.Count;
        List<object> Grid(Func<int, object?> cell) =>
            [.. mark.Rows.Select((_, row) => (object)Enumerable.Range(row * across, across).Select(cell).ToArray())];
        return new HeatMap
        {
            X = X(Enumerable.Range(0, across)),
            Y = [.. mark.Rows.Select(row => (object)Encode(row))],
            Z = Grid(i => double.IsFinite(mark.Shades[i]) ? Math.Clamp(mark.Shades[i], -1, 1) : 0),
            Text = Grid(i => Encode(mark.Texts[i])),
            TextTemplate = "%{text}",
            TextFont = new HeatMapLib.TextFont { Color = Ink.Text.Name, Size = 12 },
            HoverText = Grid(i =>
                $"{Encode(mark.Rows[i / across])}<br>{Encode(figure.Categories[i % across])}: {Hover(mark, [i])[0]}"
            ),
            HoverTemplate = HoverAlone,
            ColorScale = Diverging,
            ZMin = -1,
            ZMax = 1,
            ShowScale = false,
            XGap = 3,
            YGap = 3,
            CustomData = mark.Links is null ? null : Grid(i => mark.Links[i]),
        };
    }
}
