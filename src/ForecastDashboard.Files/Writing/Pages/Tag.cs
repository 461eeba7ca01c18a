using System.Globalization;
using System.Net;
using System.Text;

namespace ForecastDashboard.Files.Writing.Pages;

/// <summary>
/// An element of a page. Its children are elements and plain text, so no label can become markup, whether the page is
/// written to a file or shown on a screen.
/// </summary>
internal sealed class Tag(string name, params IEnumerable<object?> children)
{
    public string Name => name;

    public List<(string Name, string Value)> Attributes { get; } = [];

    /// <summary>Each is a <see cref="Tag"/> or a string.</summary>
    public IReadOnlyList<object> Children { get; } = [.. children.OfType<object>()];

    /// <summary>Adds an attribute, unless it is empty.</summary>
    public Tag With(string attribute, string? value)
    {
        if (!string.IsNullOrEmpty(value))
            Attributes.Add((attribute, value));
        return this;
    }

    public Tag With(string attribute, double value) => With(attribute, Number(value));

    public Tag Of(params IEnumerable<string?> classes) =>
        With("class", string.Join(' ', classes.Where(one => !string.IsNullOrEmpty(one))));

    public static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    public void WriteTo(StringBuilder html)
    {
        html.Append('<').Append(name);
        foreach (var (attribute, value) in Attributes)
            html.Append(' ').Append(attribute).Append("=\"").Append(WebUtility.HtmlEncode(value)).Append('"');
        html.Append('>');
        foreach (var child in Children)
        {
            if (child is Tag tag)
                tag.WriteTo(html);
            else
                html.Append(WebUtility.HtmlEncode((string)child));
        }

        html.Append("</").Append(name).Append('>');
    }
}
