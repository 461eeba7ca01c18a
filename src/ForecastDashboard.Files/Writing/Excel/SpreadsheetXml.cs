using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>The vocabulary and the limits of the xlsx format.</summary>
internal static partial class SpreadsheetXml
{
    public const string Namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    public const int MostRows = 1_048_576;
    public const int MostColumns = 16_384;
    public const int DeepestOutline = 7;
    public const int LongestFormula = 8_192;

    private const int LongestText = 32_767;

    public static XElement Element(string name, params object?[] content) => new(XName.Get(name, Namespace), content);

    public static XAttribute? Attribute(string name, object? value) =>
        value is null ? null : new XAttribute(name, value);

    public static XAttribute? Flag(string name, bool isSet) => Attribute(name, isSet ? 1 : null);

    /// <summary>"A" for column 0.</summary>
    public static string ColumnName(int column) =>
        (column < 26 ? "" : ColumnName((column / 26) - 1)) + (char)('A' + (column % 26));

    /// <summary>Text as a cell holds it: what XML cannot carry becomes _xHHHH_, and text that already looks like that is protected.</summary>
    public static string Escape(string text) =>
        Unwritable()
            .Replace(text.Length > LongestText ? text[..LongestText] : text, match =>
                string.Create(CultureInfo.InvariantCulture, $"_x{(int)match.Value[0]:X4}_")
            );

    [GeneratedRegex(
        @"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4})|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]"
    )]
    private static partial Regex Unwritable();
}
