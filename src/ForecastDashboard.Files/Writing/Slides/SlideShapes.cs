using System.Text;
using ForecastDashboard.Files.Writing.Packs;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>The shapes of one slide or layout, in reading order, each with an id of its own.</summary>
internal sealed class SlideShapes
{
    private readonly StringBuilder _xml = new();
    private int _nextId = FirstShapeId;

    public string Xml => _xml.ToString();

    public static string Tree(string shapes) =>
        $"""
            <p:spTree>
            <p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>
            {shapes}</p:spTree>
            """;

    public static string NumberField(string shown) =>
        $$"""<a:fld id="{7C5A1E60-3B0D-4C55-9F41-2E8D6A0B4F17}" type="slidenum"><a:t>{{shown}}</a:t></a:fld>""";

    /// <summary>With no geometry, it stands where its layout has it.</summary>
    public void AddPlaceholder(string name, string role, string textBody, string geometry = "") =>
        Add(
            $"""
            <p:sp><p:nvSpPr><p:cNvPr id="{_nextId}" name="{name}"/>
            <p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr><p:nvPr><p:ph {role}/></p:nvPr></p:nvSpPr>
            <p:spPr>{geometry}</p:spPr><p:txBody>{textBody}</p:txBody></p:sp>
            """
        );

    /// <summary>Fills a placeholder, at the layout's font size unless that would not fit.</summary>
    public void AddText(string name, Placeholder place, params IReadOnlyList<string> lines)
    {
        if (lines.Count == 0)
            return;

        var room = place.Box.Row(0, lines.Count);
        var points = lines.Min(line => room.FontSizeFor(line, place.Points));
        var size = points < place.Points ? $"""<a:rPr sz="{Centipoints(points)}"/>""" : "";
        var paragraphs = lines.Select(line => $"<a:p><a:r>{size}<a:t>{Escape(line)}</a:t></a:r></a:p>");
        AddPlaceholder(name, place.Role, "<a:bodyPr/>" + string.Concat(paragraphs));
    }

    /// <summary>A text box. With an inset it is a shaded card, with its text in the middle.</summary>
    public void AddTextBox(string name, Box box, IEnumerable<string> paragraphs, double inset = 0)
    {
        var fill = inset > 0 ? Fill(Tone.Panel) : NoFill;
        var anchor = inset > 0 ? "ctr" : "t";
        Add(
            $"""
            <p:sp><p:nvSpPr><p:cNvPr id="{_nextId}" name="{name}"/><p:cNvSpPr txBox="1"/><p:nvPr/></p:nvSpPr>
            <p:spPr>{box.Rectangle}{fill}</p:spPr>
            <p:txBody><a:bodyPr wrap="square" lIns="{Length(inset)}" tIns="0" rIns="0" bIns="0" anchor="{anchor}">
            <a:noAutofit/></a:bodyPr>{string.Concat(paragraphs)}</p:txBody></p:sp>
            """
        );
    }

    /// <summary>A table or a chart.</summary>
    public void AddFrame(string name, string description, Box box, string uri, string content) =>
        Add(
            $"""
            <p:graphicFrame><p:nvGraphicFramePr>
            <p:cNvPr id="{_nextId}" name="{name}" descr="{Escape(description)}"/><p:cNvGraphicFramePr/><p:nvPr/>
            </p:nvGraphicFramePr>
            <p:xfrm>{box.Xml}</p:xfrm>
            <a:graphic><a:graphicData uri="{uri}">{content}</a:graphicData></a:graphic></p:graphicFrame>
            """
        );

    private void Add(string shape)
    {
        _xml.Append(shape);
        _nextId++;
    }
}
