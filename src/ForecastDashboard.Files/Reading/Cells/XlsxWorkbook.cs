using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace ForecastDashboard.Files.Reading.Cells;

internal readonly record struct CellFormat(NumberMeaning Meaning, int Indent);

/// <summary>
/// An xlsx workbook, transitional or strict. Its XML is read here because ExcelDataReader drops formulas, indents and
/// errors, misdates some 1904 workbooks, and takes several valid forms for damage.
/// </summary>
internal sealed class XlsxWorkbook : Workbook
{
    private const int MaxCompression = 200;
    private const long HarmlessSize = 32L << 20;

    private readonly ZipArchive _zip;
    private readonly Dictionary<string, ZipArchiveEntry> _parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<ZipArchiveEntry> _sheetParts = [];
    private readonly List<Relationship> _related;

    public XlsxWorkbook(Stream stream, ReadLimits limits)
        : base(limits)
    {
        _zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        RequireBounded(stream.Length);
        foreach (var entry in _zip.Entries)
            _parts.TryAdd(entry.FullName.Replace('\\', '/').TrimStart('/'), entry);
        RequireXlsx();

        var path = RelationshipsOf("").Find(link => link.Is("officeDocument"))?.Path ?? "xl/workbook.xml";
        var book = Document(path) ?? throw new InvalidDataException();
        _related = RelationshipsOf(path);
        CountsFrom1904 = Named(book, "workbookPr").Any(flags => (string?)flags.Attribute("date1904") is "1" or "true");
        Sheets = ListSheets(book);
    }

    public override IReadOnlyList<SheetInfo> Sheets { get; }

    public bool CountsFrom1904 { get; }

    /// <summary>The texts that cells refer to by number.</summary>
    public IReadOnlyList<string> SharedStrings => field ??= ReadSharedStrings();

    /// <summary>The formats that cells refer to by number.</summary>
    public IReadOnlyList<CellFormat> Formats => field ??= ReadFormats();

    public override void Dispose() => _zip.Dispose();

    protected override Grid Fill(Grid grid, int sheet, Func<double, bool> wantsMore)
    {
        using var xml = Open(_sheetParts[sheet]);
        grid.Markup.CountsFrom1904 = CountsFrom1904;
        new XlsxSheet(this, xml, grid).Load(wantsMore);
        return grid;
    }

    private static XmlReader Open(ZipArchiveEntry part) =>
        XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true, CheckCharacters = false });

    private static IEnumerable<XElement> Named(XContainer? parent, string name) =>
        parent?.Descendants().Where(element => element.Name.LocalName == name) ?? [];

    private XDocument? Document(string? path)
    {
        if (path is null || !_parts.TryGetValue(path, out var part))
            return null;
        using var xml = Open(part);
        return XDocument.Load(xml);
    }

    private List<Relationship> RelationshipsOf(string path)
    {
        var folder = path[..(path.LastIndexOf('/') + 1)];
        var document = Document($"{folder}_rels/{path[folder.Length..]}.rels");
        var links = new List<Relationship>();
        foreach (var link in Named(document, "Relationship"))
        {
            var target = (string?)link.Attribute("Target") ?? "";
            var fullPath = target.StartsWith('/') ? target[1..] : folder + target;
            links.Add(new((string?)link.Attribute("Id") ?? "", (string?)link.Attribute("Type") ?? "", fullPath));
        }

        return links;
    }

    private List<SheetInfo> ListSheets(XDocument book)
    {
        var byId = _related.DistinctBy(link => link.Id).ToDictionary(link => link.Id);
        var sheets = new List<SheetInfo>();
        foreach (var sheet in Named(book, "sheet"))
        {
            var id = sheet.Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
            if (!byId.TryGetValue(id, out var link) || !link.Is("worksheet"))
                continue;
            _sheetParts.Add(_parts[link.Path]);
            var isHidden = (string?)sheet.Attribute("state") is "hidden" or "veryHidden";
            sheets.Add(new((string?)sheet.Attribute("name") ?? "", isHidden));
        }

        return sheets.Count > 0 ? sheets : throw new InvalidDataException();
    }

    private List<string> ReadSharedStrings()
    {
        var path = _related.Find(link => link.Is("sharedStrings"))?.Path ?? "xl/sharedStrings.xml";
        var texts = new List<string>();
        if (!_parts.TryGetValue(path, out var part))
            return texts;

        using var xml = Open(part);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
                texts.Add(XlsxSheet.ReadRichText(xml));
        }

        return texts;
    }

    private List<CellFormat> ReadFormats()
    {
        var styles = Document(_related.Find(link => link.Is("styles"))?.Path ?? "xl/styles.xml");
        var stated = new Dictionary<int, NumberMeaning>();
        foreach (var format in Named(styles, "numFmts").Elements())
            stated[(int?)format.Attribute("numFmtId") ?? -1] = NumberFormat.Of(
                (string?)format.Attribute("formatCode") ?? ""
            );

        var formats = new List<CellFormat>();
        foreach (var style in Named(styles, "cellXfs").Elements())
        {
            var id = (int?)style.Attribute("numFmtId") ?? 0;
            var alignment = Named(style, "alignment").FirstOrDefault();
            var isFromRight = (string?)alignment?.Attribute("horizontal") == "right";
            var indent = isFromRight ? 0 : (int?)alignment?.Attribute("indent") ?? 0;
            formats.Add(new(stated.GetValueOrDefault(id, NumberFormat.OfBuiltIn(id)), indent));
        }

        return formats;
    }

    private void RequireXlsx()
    {
        if (_parts.ContainsKey("xl/workbook.bin"))
            throw new ReadException("The file is a binary workbook (xlsb). Save it as xlsx or CSV.");
        if (_parts.ContainsKey("content.xml"))
            throw new ReadException("The file is an OpenDocument spreadsheet (ods). Save it as xlsx or CSV.");
    }

    /// <summary>
    /// A part is never unpacked past the length that it declares, so the declared lengths bound the work.
    /// </summary>
    private void RequireBounded(long packedSize)
    {
        var size = _zip.Entries.Sum(entry => (double)entry.Length);
        var megabytes = size / (1 << 20);
        if (size > Limits.UnpackedBytes)
            throw ReadLimits.Beyond(
                $"The workbook unpacks to {megabytes:N0} MB, beyond the limit of {Limits.UnpackedBytes >> 20:N0} MB.",
                nameof(Limits.UnpackedBytes),
                "Save the sheet you need as CSV"
            );
        if (size > HarmlessSize && size > MaxCompression * packedSize)
            throw new ReadException(
                $"The workbook unpacks to {size / packedSize:N0} times its size, "
                    + $"beyond the limit of {MaxCompression} times. Save the sheet you need as CSV."
            );
    }

    private sealed record Relationship(string Id, string Type, string Path)
    {
        public bool Is(string kind) => Type.EndsWith($"/{kind}", StringComparison.Ordinal);
    }
}
