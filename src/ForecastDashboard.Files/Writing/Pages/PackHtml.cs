using System.Net;
using System.Text;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Files.Writing.Pages;

/// <summary>Writes a pack as pages to read or print. They need no script, font or other file.</summary>
internal static class PackHtml
{
    /// <summary>A table with more rows than this is set closer, and in smaller type.</summary>
    private const int RoomyRows = 16;

    // Font sizes, in pixels.
    private const double RoomySize = 13.5;
    private const double DenseSize = 12;

    // In ems.
    private const double CellPadding = 0.7;
    private const double MaxLabelWidth = 14;

    // A chart's size in pixels, on a page that fits A4 and Letter on their sides.
    private const double PageWidth = 940;
    private const double FullHeight = 470;
    private const double ShortHeight = 310;
    private const double HalfHeight = 225;

    /// <summary>The rules of pack.css, which reach nothing outside a <see cref="Body"/>.</summary>
    public static string Styles { get; } = ReadStyles();

    public static byte[] Write(Pack pack)
    {
        var html = new StringBuilder(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(pack.Title)}</title>
            <style>{Styles}</style></head><body class="pack-file"><main>
            """
        );
        Body(pack).WriteTo(html);
        return Encoding.UTF8.GetBytes(html.Append("</main></body></html>\n").ToString());
    }

    public static Tag Body(Pack pack)
    {
        var cover = new Tag("header", [new Tag("h1", pack.Title), .. pack.Subtitle.Select(line => new Tag("p", line))]);
        var pages = pack.Pages.Select(page => Page(page, pack.Source));
        return new Tag("article", [cover.Of("pack-cover"), .. pages]).Of("pack");
    }

    private static string ReadStyles()
    {
        using var reader = new StreamReader(typeof(PackHtml).Assembly.GetManifestResourceStream("pack.css")!);
        return reader.ReadToEnd();
    }

    private static Tag Page(PackPage page, string source)
    {
        var notes = page.Notes.Append(source).Select(note => new Tag("p", note));
        return new Tag(
            "section",
            new Tag("h2", page.Title),
            page.Lead == "" ? null : new Tag("p", page.Lead).Of("pack-lead"),
            page.Figures.Count == 0 ? null : new Tag("div", page.Figures.Select(Figure)).Of("pack-figures"),
            page.Table is null ? null : Table(page.Table.Summary(), page.Title),
            page.Charts.Count == 0 ? null : Charts(page),
            new Tag("div", notes).Of("pack-notes")
        ).Of("pack-page");
    }

    private static Tag Figure(PackFigure figure)
    {
        var remarks = figure.Remarks.Select(remark => new Tag("p", remark.Text).Of(ClassOf(remark.Tone)));
        return new("div", [new Tag("h3", figure.Label), new Tag("p", figure.Value).Of("pack-value"), .. remarks]);
    }

    private static Tag Charts(PackPage page)
    {
        var isAlone = page.Charts.Count == 1;
        var width = isAlone ? PageWidth : PageWidth / 2;
        var height = page switch
        {
            { Charts.Count: > 2 } or { Table: not null } => HalfHeight,
            { Figures.Count: > 0 } => ShortHeight,
            _ => FullHeight,
        };
        var charts = page.Charts.Select(chart => new SvgChart(chart, width, height).Figure());
        return new Tag("div", charts).Of("pack-charts", isAlone ? null : "pack-pairs");
    }

    private static Tag Table(PackTable table, string title)
    {
        Tag GroupHeading(ColumnGroup group) =>
            new Tag(group.Heading == "" ? "td" : "th", group.Heading)
                .With("colspan", group.Count)
                .With("scope", group.Heading == "" ? null : "colgroup")
                .Of("pack-group", table.StartsGroup(group.First) ? "pack-starts" : null);
        Tag Heading(PackColumn column, int index) =>
            new Tag(column.Heading == "" ? "td" : "th", column.Heading)
                .With("scope", column.Heading == "" ? null : "col")
                .Of(ClassesOf(table, index));

        var groups = table.HasGroups ? new Tag("tr", table.Groups().Select(GroupHeading)) : null;
        var head = new Tag("thead", groups, new Tag("tr", table.Columns.Select(Heading)));
        var body = new Tag("tbody", table.Rows.Select(row => Row(table, row)));
        var isDense = table.Rows.Count > RoomyRows;
        var widths = table.Columns.Select((_, i) => table.WidthOf(i, MaxLabelWidth) + CellPadding).ToList();
        var size = Math.Min(isDense ? DenseSize : RoomySize, PageWidth / widths.Sum());
        return new Tag("table", head, body)
            .With("aria-label", title)
            .With("style", $"font-size: {Tag.Number(size)}px;--label-width: {Tag.Number(widths[0] - CellPadding)}em")
            .Of(isDense ? "pack-dense" : null);
    }

    private static Tag Row(PackTable table, PackRow row)
    {
        Tag Cell(PackCell cell, int index)
        {
            var isLabel = index == 0 && cell.Text != "";
            var bracket = cell.Text.EndsWith(')') ? "pack-negative" : null;
            return new Tag(isLabel ? "th" : "td", cell.Text)
                .With("scope", isLabel ? "row" : null)
                .With("style", isLabel && row.Indent > 0 ? $"padding-left: {row.Indent}.4em" : null)
                .Of([.. ClassesOf(table, index), bracket, ClassOf(cell.Tone)]);
        }

        var style = row.Style == RowStyle.Plain ? null : $"pack-{row.Style.ToString().ToLowerInvariant()}";
        return new Tag("tr", row.Cells.Select(Cell)).Of(style);
    }

    private static string?[] ClassesOf(PackTable table, int column) =>
        [
            table.Columns[column].IsText ? null : "pack-number",
            table.Columns[column].IsForecast ? "pack-forecast" : null,
            table.StartsGroup(column) ? "pack-starts" : null,
        ];

    private static string? ClassOf(Tone? tone)
    {
        if (tone == Tone.Favourable)
            return "pack-favourable";
        return tone == Tone.Adverse ? "pack-adverse" : null;
    }
}
