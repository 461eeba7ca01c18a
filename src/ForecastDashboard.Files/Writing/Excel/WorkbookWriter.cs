using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using static ForecastDashboard.Files.Writing.Excel.SpreadsheetXml;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>
/// Streams an xlsx file, one sheet after another. Unlike a workbook built in memory, it holds only the distinct texts
/// and styles, keeps all 17 digits, stores each formula's result, and gives the same bytes for the same content.
/// </summary>
internal sealed class WorkbookWriter : IDisposable
{
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string TypePrefix = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    private readonly ZipArchive _zip;
    private readonly List<SheetLayout> _sheets = [];
    private readonly OrderedDictionary<string, int> _texts = [];

    private WorkbookWriter(Stream stream) => _zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);

    public StyleTable Styles { get; } = new();

    /// <summary>Writes the sheets that <paramref name="fill"/> adds. The stream stays open.</summary>
    public static void Write(Stream stream, Action<WorkbookWriter> fill)
    {
        using var workbook = new WorkbookWriter(stream);
        fill(workbook);
        workbook.WriteTexts();
        workbook.Save("xl/styles.xml", workbook.Styles.ToXml());
        workbook.WriteContents();
    }

    /// <summary>Begins a sheet. Dispose of it before beginning the next.</summary>
    public SheetWriter Add(SheetLayout layout)
    {
        if (layout.Widths.Count > MostColumns)
            throw new InputException(
                FormattableString.Invariant(
                    $"The table has {layout.Widths.Count:N0} columns, and an Excel sheet holds {MostColumns:N0}. Save it as CSV."
                )
            );
        _sheets.Add(layout);
        return new SheetWriter(Open($"xl/{SheetPath(_sheets.Count - 1)}"), layout, this);
    }

    /// <summary>Writes a row for each item. Rows that one sheet cannot hold go on to more, and all are then named like "Ranges (1 of 2)".</summary>
    public void AddList<T>(
        SheetLayout layout,
        Action<SheetWriter> writeHeader,
        IEnumerable<T> items,
        Action<SheetWriter, T> writeRow,
        int mostRows = MostRows
    )
    {
        var first = _sheets.Count;
        using var item = items.GetEnumerator();
        var more = item.MoveNext();
        do
        {
            using var sheet = Add(layout);
            writeHeader(sheet);
            for (; more && sheet.Rows < mostRows; more = item.MoveNext())
                writeRow(sheet.Row(), item.Current);
        } while (more);

        var count = _sheets.Count - first;
        for (var i = 0; i < count && count > 1; i++)
            _sheets[first + i] = layout with
            {
                Name = FormattableString.Invariant($"{layout.Name} ({i + 1} of {count})"),
            };
    }

    public int IndexOf(string text) => _texts.TryGetValue(text, out var index) ? index : _texts[text] = _texts.Count;

    public void Dispose() => _zip.Dispose();

    private static string SheetPath(int sheet) => FormattableString.Invariant($"worksheets/sheet{sheet + 1}.xml");

    private static string RelationId(int index) => FormattableString.Invariant($"rId{index + 1}");

    private static XElement RelationsOf(IEnumerable<(string Kind, string Path)> parts)
    {
        XNamespace package = "http://schemas.openxmlformats.org/package/2006/relationships";
        return new XElement(
            package + "Relationships",
            parts.Select(
                (part, i) =>
                    new XElement(
                        package + "Relationship",
                        Attribute("Id", RelationId(i)),
                        Attribute("Type", $"{Relations}/{part.Kind}"),
                        Attribute("Target", part.Path)
                    )
            )
        );
    }

    private static XElement? PrintTitles(SheetLayout sheet, int index) =>
        sheet.FrozenRows == 0
            ? null
            : Element(
                "definedName",
                Attribute("name", "_xlnm.Print_Titles"),
                Attribute("localSheetId", index),
                (sheet.FrozenColumns > 0 ? $"'{sheet.Name}'!$A:${ColumnName(sheet.FrozenColumns - 1)}," : "")
                    + FormattableString.Invariant($"'{sheet.Name}'!$1:${sheet.FrozenRows}")
            );

    private static XElement? PrintArea(SheetLayout sheet, int index) =>
        sheet.ScrolledTo == 0
            ? null
            : Element(
                "definedName",
                Attribute("name", "_xlnm.Print_Area"),
                Attribute("localSheetId", index),
                $"'{sheet.Name}'!${ColumnName(sheet.ScrolledTo)}:${ColumnName(sheet.Widths.Count - 1)}"
            );

    private void WriteTexts()
    {
        using var xml = Open("xl/sharedStrings.xml");
        xml.WriteStartElement("sst", Namespace);
        foreach (var text in _texts.Keys)
            Element("si", Element("t", new XAttribute(XNamespace.Xml + "space", "preserve"), Escape(text)))
                .WriteTo(xml);
    }

    private void WriteContents()
    {
        Save(
            "xl/workbook.xml",
            Element(
                "workbook",
                new XAttribute(XNamespace.Xmlns + "r", Relations),
                Element(
                    "bookViews",
                    Element(
                        "workbookView",
                        Attribute("activeTab", Math.Max(0, _sheets.FindIndex(sheet => sheet.OpensFirst)))
                    )
                ),
                Element(
                    "sheets",
                    _sheets.Select(
                        (sheet, i) =>
                            Element(
                                "sheet",
                                Attribute("name", sheet.Name),
                                Attribute("sheetId", i + 1),
                                new XAttribute(XName.Get("id", Relations), RelationId(i))
                            )
                    )
                ),
                _sheets.Exists(sheet => sheet.FrozenRows > 0)
                    ? Element("definedNames", _sheets.Select(PrintArea), _sheets.Select(PrintTitles))
                    : null,
                Element("calcPr", Flag("fullCalcOnLoad", true))
            )
        );

        (string Kind, string Path)[] parts =
        [
            .. _sheets.Select((_, i) => ("worksheet", SheetPath(i))),
            ("styles", "styles.xml"),
            ("sharedStrings", "sharedStrings.xml"),
        ];
        Save("xl/_rels/workbook.xml.rels", RelationsOf(parts));
        Save("_rels/.rels", RelationsOf([("officeDocument", "xl/workbook.xml")]));

        XNamespace types = "http://schemas.openxmlformats.org/package/2006/content-types";
        Save(
            "[Content_Types].xml",
            new XElement(
                types + "Types",
                new XElement(
                    types + "Default",
                    Attribute("Extension", "rels"),
                    Attribute("ContentType", "application/vnd.openxmlformats-package.relationships+xml")
                ),
                new XElement(
                    types + "Default",
                    Attribute("Extension", "xml"),
                    Attribute("ContentType", "application/xml")
                ),
                parts
                    .Prepend((Kind: "sheet.main", Path: "workbook.xml"))
                    .Select(part => new XElement(
                        types + "Override",
                        Attribute("PartName", $"/xl/{part.Path}"),
                        Attribute("ContentType", $"{TypePrefix}{part.Kind}+xml")
                    ))
            )
        );
    }

    private void Save(string path, XElement content)
    {
        using var xml = Open(path);
        content.WriteTo(xml);
    }

    private XmlWriter Open(string path)
    {
        var entry = _zip.CreateEntry(path, CompressionLevel.Optimal);
        entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var xml = XmlWriter.Create(
            entry.Open(),
            new XmlWriterSettings
            {
                Encoding = new UTF8Encoding(false),
                CloseOutput = true,
                NewLineHandling = NewLineHandling.None,
            }
        );
        xml.WriteStartDocument(standalone: true);
        return xml;
    }
}
