using System.Globalization;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Files.Writing.Pages;

/// <summary>Draws a chart as SVG, with its title and legend. Lengths are in pixels at the printed size.</summary>
internal sealed class SvgChart(PackChart chart, double width, double height)
{
    private const double TextSize = 12;
    private const double LineHeight = 15;
    private const double Top = 20;
    private const double RoomForAmounts = 54;
    private const double RoomAtRight = 26;
    private const double Nudge = 5;
    private const int MaxLabelLines = 4;

    /// <summary>The share of its category's width that a bar takes.</summary>
    private const double BarWidth = 0.7;

    private readonly ValueAxis _axis = ValueAxis.Of(chart);

    private double Left => chart.IsBridge ? 0 : RoomForAmounts;

    private double Right => chart.IsBridge ? width : width - RoomAtRight;

    private double Bottom => height - Nudge - (LineHeight * LabelLines);

    private double CategoryWidth => (Right - Left) / chart.Categories.Count;

    private double LettersAcross => (Right - Left) / (TextSize * TextWidth.Letter);

    private List<PeriodGroup> Groups => field ??= chart.GroupsAlong(LettersAcross);

    private IReadOnlyList<string> Initials => field ??= Groups.Count == 0 ? [] : chart.InitialsAlong(LettersAcross);

    private int LabelLines => chart.IsBridge ? chart.Categories.Max(label => Wrapped(label).Count) : PeriodLabelLines;

    private int PeriodLabelLines => Initials.Count == 0 ? 1 : 2;

    public Tag Figure()
    {
        var marks = chart.IsBridge ? Bridge() : OverPeriods();
        var svg = new Tag("svg", marks)
            .With("viewBox", $"0 0 {Tag.Number(width)} {Tag.Number(height)}")
            .With("role", "img")
            .With("aria-label", Description());
        var caption = new Tag(
            "figcaption",
            new Tag("strong", chart.Title),
            chart.FullCaption == "" ? null : $" ({chart.FullCaption})"
        );
        return new("figure", caption, svg, chart.HasLegend ? Legend() : null);
    }

    private static string Colour(Tone tone) => $"#{tone.Hex}";

    private static Tag Text(string text, double x, double y, string anchor, Tone tone) =>
        new Tag("text", text).With("x", x).With("y", y).With("text-anchor", anchor).With("fill", Colour(tone));

    private static Tag Rule(double x1, double y1, double x2, double y2, Tone tone) =>
        new Tag("line").With("x1", x1).With("y1", y1).With("x2", x2).With("y2", y2).With("stroke", Colour(tone));

    private string Description()
    {
        var steps = chart.Steps.Select((step, i) => $"{chart.Categories[i]} {step.Label}");
        return string.Join(". ", steps.Prepend(chart.Title));
    }

    private double X(double category) => Left + (CategoryWidth * (category + 0.5));

    private double Y(double value)
    {
        var share = (Math.Clamp(value, _axis.Low, _axis.High) - _axis.Low) / (_axis.High - _axis.Low);
        return Bottom - (share * (Bottom - Top));
    }

    private string Points(IEnumerable<int> places, IReadOnlyList<double> values) =>
        string.Join(' ', places.Select(i => $"{Tag.Number(X(i))},{Tag.Number(Y(values[i]))}"));

    private List<string> Wrapped(string label)
    {
        var lines = TextWidth.Wrap(label, CategoryWidth / TextSize);
        return lines.Count <= MaxLabelLines
            ? lines
            : [.. lines.Take(MaxLabelLines - 1), lines[MaxLabelLines - 1] + "…"];
    }

    private Tag Bar(int category, double from, double to, Tone tone) =>
        new Tag("rect")
            .With("x", X(category - (BarWidth / 2)))
            .With("y", Math.Min(Y(from), Y(to)))
            .With("width", BarWidth * CategoryWidth)
            .With("height", Math.Max(1, Math.Abs(Y(from) - Y(to))))
            .With("fill", Colour(tone));

    private IEnumerable<Tag> Bridge()
    {
        yield return Rule(Left, Y(0), Right, Y(0), Tone.Grey);
        foreach (var (i, (from, to)) in chart.StepSpans().Index())
        {
            var step = chart.Steps[i];
            if (i + 1 < chart.Steps.Count)
                yield return Rule(X(i), Y(to), X(i + 1), Y(to), Tone.Grey);
            yield return Bar(i, from, to, step.Tone);

            var tone = step.IsTotal ? Tone.Text : step.Tone;
            yield return Text(step.Label, X(i), Math.Min(Y(from), Y(to)) - Nudge, "middle", tone)
                .With("font-weight", "700");
            foreach (var (k, line) in Wrapped(chart.Categories[i]).Index())
                yield return Text(line, X(i), Bottom + (LineHeight * (k + 1)), "middle", Tone.Text);
        }
    }

    private IEnumerable<Tag> OverPeriods() =>
        [
            .. Axes(),
            .. PeriodLabels(),
            .. chart.Bands.Select(Band),
            .. Bars(),
            .. chart.Lines.SelectMany(Line),
            .. Dividers(),
        ];

    private IEnumerable<Tag> Axes()
    {
        foreach (var tick in _axis.Ticks)
        {
            var isZero = Math.Abs(tick) < _axis.Step / 2;
            yield return Rule(Left, Y(tick), Right, Y(tick), isZero ? Tone.Grey : Tone.Gridline);

            var digits = Math.Abs(tick).ToString($"N{_axis.Decimals}", chart.Locale);
            if (!chart.HidesAmounts)
                yield return Text(
                    tick < 0 && !isZero ? $"({digits})" : digits,
                    Left - Nudge,
                    Y(tick) + (TextSize / 3),
                    "end",
                    Tone.Muted
                );
        }
    }

    private IEnumerable<Tag> PeriodLabels()
    {
        Tag Label(string text, double category, int line) =>
            Text(text, X(category), Bottom + (line * LineHeight) + (Nudge / 2), "middle", Tone.Muted);

        if (Groups.Count == 0)
        {
            for (var i = 0; i < chart.Categories.Count; i += chart.LabelStep(LettersAcross))
                yield return Label(chart.Categories[i], i, line: 1);
        }

        foreach (var (i, initial) in Initials.Index())
            yield return Label(initial, i, line: 1);
        foreach (var group in Groups)
        {
            var edge = X(group.First - 0.5);
            yield return Rule(edge, Bottom, edge, Bottom + (LabelLines * LineHeight), Tone.Grey);
            yield return Label(group.Label, group.First + ((group.Count - 1) / 2.0), LabelLines);
        }
    }

    /// <summary>The bands overlap, so each adds only what its opacity has over that of the one around it.</summary>
    private Tag Band(ChartBand band, int index)
    {
        var known = Enumerable
            .Range(0, band.Low.Count)
            .Where(i => double.IsFinite(band.Low[i] + band.High[i]))
            .ToList();
        var outline = $"{Points(known, band.High)} {Points(Enumerable.Reverse(known), band.Low)}";
        var around = index == 0 ? 0 : chart.Bands[index - 1].Opacity;
        var opacity = 1 - ((1 - band.Opacity) / (1 - around));
        return new Tag("polygon").With("points", outline).With("fill", Colour(Tone.Accent)).With("opacity", opacity);
    }

    private IEnumerable<Tag> Bars()
    {
        if (chart.Bars is not { } bars)
            yield break;
        foreach (var (i, value) in bars.Values.Index().Where(bar => double.IsFinite(bar.Item)))
            yield return Bar(i, 0, value, bars.Tone)
                .With("opacity", i >= chart.ForecastFrom ? PackChart.ForecastOpacity : 1);
    }

    /// <summary>A stroke for each run of known values. One that stands alone is a dot.</summary>
    private IEnumerable<Tag> Line(ChartSeries line)
    {
        var known = Enumerable.Range(0, line.Values.Count).Where(i => double.IsFinite(line.Values[i]));
        foreach (var run in known.Index().GroupBy(place => place.Item - place.Index, place => place.Item))
        {
            var isDot = run.Count() == 1;
            yield return new Tag("polyline")
                .With("points", Points(isDot ? run.Concat(run) : run, line.Values))
                .With("stroke", Colour(line.Tone))
                .With("stroke-width", isDot ? 6 : 2)
                .With("stroke-dasharray", line.IsDashed && !isDot ? "4 5" : null);
        }
    }

    private IEnumerable<Tag> Dividers()
    {
        if (chart.ForecastFrom is > 0 and int first)
        {
            var x = X(first - 0.5);
            yield return Rule(x, Top - LineHeight, x, Bottom, Tone.Grey);
            yield return Text("Actual", x - Nudge, Top - Nudge, "end", Tone.Muted);
            yield return Text("Forecast", x + Nudge, Top - Nudge, "start", Tone.Muted);
        }

        foreach (var (category, label) in chart.Dividers)
        {
            var x = X(category - 0.5);
            yield return Rule(x, Top, x, Bottom, Tone.Grey).With("stroke-dasharray", "3 3");
            yield return Text(label, x - Nudge, Top + LineHeight, "end", Tone.Muted);
        }
    }

    private Tag Legend()
    {
        static Tag Entry(string name, string kind, Tone tone, double opacity = 1)
        {
            var style = $"color: {Colour(tone)}; opacity: {opacity.ToString(CultureInfo.InvariantCulture)}";
            return new("li", new Tag("span").Of($"pack-{kind}").With("style", style), name);
        }

        var bars = chart.Bars is { } series ? Entry(series.Name, "area", series.Tone) : null;
        var lines = chart.Lines.Select(line => Entry(line.Name, line.IsDashed ? "dashes" : "stroke", line.Tone));
        var bands = chart.Bands.Reverse().Select(band => Entry(band.Name, "area", Tone.Accent, band.Opacity));
        return new("ul", [bars, .. lines, .. bands]);
    }
}
