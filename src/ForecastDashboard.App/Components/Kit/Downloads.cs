using System.Text;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>Hands files to the browser.</summary>
internal sealed class Downloads(IJSRuntime browser)
{
    private const int LongestName = 100;

    /// <summary>
    /// Starts each file's name while the forecast on show has one, since a CSV has nowhere else to say it.
    /// </summary>
    public string? Caveat { get; set; }

    /// <summary>
    /// A title as a file name that every system accepts: only letters, digits and a few harmless signs survive.
    /// </summary>
    public static string FileName(string title, string extension)
    {
        var name = new StringBuilder();
        foreach (var rune in title.Normalize().EnumerateRunes())
        {
            if (name.Length >= LongestName)
                break;
            var keep =
                Rune.IsLetterOrDigit(rune)
                || IsMark(rune)
                || (name.Length > 0 && rune.Value is '-' or '_' or '(' or ')' or '&' or '+');
            if (keep)
                name.Append(rune);
            else if (name.Length > 0 && name[^1] != ' ')
                name.Append(' ');
        }

        return $"{(name.Length == 0 ? "forecast" : name.ToString().TrimEnd())}.{extension}";
    }

    public async Task SaveAsync(string title, string extension, byte[] content)
    {
        using var stream = new DotNetStreamReference(new MemoryStream(content));
        var name = FileName(Caveat is null ? title : $"{Caveat} - {title}", extension);

        // The call lasts as long as the download, and without a token it would be given up after a minute.
        await browser.InvokeVoidAsync("dashboard.saveStream", CancellationToken.None, name, stream);
    }

    private static bool IsMark(Rune rune) =>
        Rune.GetUnicodeCategory(rune)
            is System.Globalization.UnicodeCategory.NonSpacingMark
                or System.Globalization.UnicodeCategory.SpacingCombiningMark;
}
