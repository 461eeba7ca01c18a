using System.Xml.Linq;
using static System.FormattableString;
using static ForecastDashboard.Files.Writing.Excel.SpreadsheetXml;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>The parts of an xlsx file that list its sheets and its other parts.</summary>
internal static class WorkbookManifest
{
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string ContentTypePrefix = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";
    private static readonly XNamespace Types = "http://schemas.openxmlformats.org/package/2006/content-types";

    /// <summary>Relative to the folder "xl".</summary>
    public static string SheetPath(int sheet) => Invariant($"worksheets/sheet{sheet + 1}.xml");

    public static IEnumerable<(string Path, XElement Content)> Of(List<SheetLayout> sheets)
    {
        // The sheets come first, so that a sheet's index is also that of its relationship.
        PackagePart[] parts =
        [
            .. sheets.Select((_, i) => new PackagePart("worksheet", SheetPath(i))),
            new("styles", "styles.xml"),
            new("sharedStrings", "sharedStrings.xml"),
        ];
        yield return ("xl/workbook.xml", Workbook(sheets));
        yield return ("xl/_rels/workbook.xml.rels", RelationshipsTo(parts));
        yield return ("_rels/.rels", RelationshipsTo([new("officeDocument", "xl/workbook.xml")]));
        yield return ("[Content_Types].xml", ContentTypes([new("sheet.main", "workbook.xml"), .. parts]));
    }

    private static XElement Workbook(List<SheetLayout> sheets)
    {
        var activeSheet = Math.Max(0, sheets.FindIndex(sheet => sheet.OpensFirst));
        var names = Element(
            "definedNames",
            sheets.Select(FilterDatabase),
            sheets.Select(PrintArea),
            sheets.Select(PrintTitles)
        );
        return Element(
            "workbook",
            new XAttribute(XNamespace.Xmlns + "r", Relationships),
            Element("bookViews", Element("workbookView", Attribute("activeTab", activeSheet))),
            Element("sheets", sheets.Select(SheetEntry)),
            names.HasElements ? names : null,
            Element("calcPr", Flag("fullCalcOnLoad", true))
        );
    }

    private static XElement SheetEntry(SheetLayout sheet, int index)
    {
        var relationship = new XAttribute(XName.Get("id", Relationships), RelationshipId(index));
        return Element("sheet", Attribute("name", sheet.Name), Attribute("sheetId", index + 1), relationship);
    }

    /// <summary>Excel writes this hidden name for every filter, and looks for it when the rows are sorted.</summary>
    private static XElement? FilterDatabase(SheetLayout sheet, int index)
    {
        if (!sheet.Filtered)
            return null;

        var range = Invariant(
            $"'{sheet.Name}'!$A${sheet.FrozenRows}:${ColumnName(sheet.Widths.Count - 1)}${sheet.Rows}"
        );
        var name = DefinedName("_xlnm._FilterDatabase", index, range);
        name.Add(Flag("hidden", true));
        return name;
    }

    private static XElement? PrintTitles(SheetLayout sheet, int index)
    {
        if (sheet.FrozenRows == 0)
            return null;

        var columns = sheet.FrozenColumns > 0 ? $"'{sheet.Name}'!$A:${ColumnName(sheet.FrozenColumns - 1)}," : "";
        var rows = Invariant($"'{sheet.Name}'!$1:${sheet.FrozenRows}");
        return DefinedName("_xlnm.Print_Titles", index, columns + rows);
    }

    private static XElement? PrintArea(SheetLayout sheet, int index)
    {
        if (sheet.ScrolledTo == 0)
            return null;

        var columns = $"'{sheet.Name}'!${ColumnName(sheet.ScrolledTo)}:${ColumnName(sheet.Widths.Count - 1)}";
        return DefinedName("_xlnm.Print_Area", index, columns);
    }

    private static XElement DefinedName(string name, int sheet, string range) =>
        Element("definedName", Attribute("name", name), Attribute("localSheetId", sheet), range);

    private static string RelationshipId(int index) => Invariant($"rId{index + 1}");

    private static XElement RelationshipsTo(PackagePart[] parts) =>
        new(Package + "Relationships", parts.Select(Relationship));

    private static XElement Relationship(PackagePart part, int index) =>
        new(
            Package + "Relationship",
            Attribute("Id", RelationshipId(index)),
            Attribute("Type", $"{Relationships}/{part.Kind}"),
            Attribute("Target", part.Path)
        );

    private static XElement ContentTypes(PackagePart[] parts) =>
        new(
            Types + "Types",
            TypeOfExtension("rels", "application/vnd.openxmlformats-package.relationships+xml"),
            TypeOfExtension("xml", "application/xml"),
            parts.Select(TypeOfPart)
        );

    private static XElement TypeOfExtension(string extension, string type) =>
        new(Types + "Default", Attribute("Extension", extension), Attribute("ContentType", type));

    private static XElement TypeOfPart(PackagePart part)
    {
        var type = $"{ContentTypePrefix}{part.Kind}+xml";
        return new(Types + "Override", Attribute("PartName", $"/xl/{part.Path}"), Attribute("ContentType", type));
    }

    private sealed record PackagePart(string Kind, string Path);
}
