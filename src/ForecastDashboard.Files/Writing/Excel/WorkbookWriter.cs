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
    /// <summary>
    /// The earliest time that a zip file can hold. Every entry has it, so that no clock changes the bytes.
    /// </summary>
    private static readonly DateTimeOffset EntryTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly XmlWriterSettings XmlSettings = new()
    {
        Encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        CloseOutput = true,
        NewLineHandling = NewLineHandling.None,
    };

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
        foreach (var (path, content) in WorkbookManifest.Of(workbook._sheets))
            workbook.Save(path, content);
    }

    /// <summary>Begins a sheet. Dispose of it before beginning the next.</summary>
    public SheetWriter Add(SheetLayout layout)
    {
        if (layout.Widths.Count > MaxColumns)
        {
            var cause = FormattableString.Invariant(
                $"The table has {layout.Widths.Count:N0} columns, and an Excel sheet holds {MaxColumns:N0}."
            );
            throw new InputException($"{cause} Save it as CSV.");
        }

        var path = WorkbookManifest.SheetPath(_sheets.Count);
        _sheets.Add(layout);
        return new SheetWriter(Open($"xl/{path}"), layout, this);
    }

    /// <summary>
    /// Writes a row for each item. Rows that one sheet cannot hold go on to more, and all are then named like "Ranges
    /// (1 of 2)".
    /// </summary>
    public void AddList<T>(
        SheetLayout layout,
        Action<SheetWriter> writeHeader,
        IEnumerable<T> items,
        Action<SheetWriter, T> writeRow,
        int maxRows = MaxRows
    )
    {
        var firstSheet = _sheets.Count;
        using var item = items.GetEnumerator();
        var hasItem = item.MoveNext();
        do
        {
            using var sheet = Add(layout);
            writeHeader(sheet);
            while (hasItem && sheet.Rows < maxRows)
            {
                writeRow(sheet.Row(), item.Current);
                hasItem = item.MoveNext();
            }
        } while (hasItem);

        var count = _sheets.Count - firstSheet;
        if (count == 1)
            return;
        for (var i = 0; i < count; i++)
        {
            var name = FormattableString.Invariant($"{layout.Name} ({i + 1} of {count})");
            _sheets[firstSheet + i] = _sheets[firstSheet + i] with { Name = name };
        }
    }

    /// <summary>Notes the length of the sheet that was begun last.</summary>
    public void Finish(int rows) => _sheets[^1] = _sheets[^1] with { Rows = rows };

    /// <summary>A text's place among the workbook's shared strings, which it joins if it is new.</summary>
    public int IndexOf(string text)
    {
        _texts.TryAdd(text, _texts.Count, out var index);
        return index;
    }

    public void Dispose() => _zip.Dispose();

    private void WriteTexts()
    {
        using var xml = Open("xl/sharedStrings.xml");
        xml.WriteStartElement("sst", Namespace);
        foreach (var text in _texts.Keys)
        {
            var keepSpaces = new XAttribute(XNamespace.Xml + "space", "preserve");
            Element("si", Element("t", keepSpaces, Escape(text))).WriteTo(xml);
        }
    }

    private void Save(string path, XElement content)
    {
        using var xml = Open(path);
        content.WriteTo(xml);
    }

    private XmlWriter Open(string path)
    {
        var entry = _zip.CreateEntry(path, CompressionLevel.Optimal);
        entry.LastWriteTime = EntryTime;
        var xml = XmlWriter.Create(entry.Open(), XmlSettings);
        xml.WriteStartDocument(standalone: true);
        return xml;
    }
}
