using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>The vocabulary and the limits of the xlsx format.</summary>
internal static partial class SpreadsheetXml
{
    public const string Namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    public const int MaxRows = 1_048_576;
    public const int MaxColumns = 16_384;
    public const int MaxOutlineDepth = 7;
    public const int MaxFormulaLength = 8_192;

    /// <summary>A pattern for half of a surrogate pair, which XML cannot carry.</summary>
    public const string LoneSurrogate = @"[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]";

    private const int MaxTextLength = 32_767;
    private const int Letters = 26;

    public static XElement Element(string name, params object?[] content) => new(XName.Get(name, Namespace), content);

    public static XAttribute? Attribute(string name, object? value) =>
        value is null ? null : new XAttribute(name, value);

    public static XAttribute? Flag(string name, bool isSet) => Attribute(name, isSet ? 1 : null);

    /// <summary>"A" for column 0.</summary>
    public static string ColumnName(int column)
    {
        var leading = column < Letters ? "" : ColumnName((column / Letters) - 1);
        return leading + (char)('A' + (column % Letters));
    }

    /// <summary>
    /// Text as a cell holds it: what XML cannot carry becomes _xHHHH_, and text that already looks like that is
    /// protected.
    /// </summary>
    public static string Escape(string text)
    {
        var kept = text.Length > MaxTextLength ? text[..MaxTextLength] : text;
        return Unwritable().Replace(kept, match => FormattableString.Invariant($"_x{(int)match.Value[0]:X4}_"));
    }

    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4})|" + LoneSurrogate)]
    private static partial Regex Unwritable();
}
