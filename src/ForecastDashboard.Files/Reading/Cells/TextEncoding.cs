using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>Finds the encoding of a text file from its bytes.</summary>
internal static partial class TextEncoding
{
    private const int Western = 1252;

    public static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new ReadException(
                $"{Words.Quote(name)} is not an encoding. Use a name such as utf-8, utf-16, windows-1252 or shift_jis."
            );
        }
    }

    /// <summary>A byte-order mark overrides whatever this gives.</summary>
    public static (Encoding Encoding, bool Guessed) Detect(Stream stream)
    {
        var buffer = new byte[1 << 16];
        stream.Position = 0;
        var head = buffer.AsSpan(0, stream.ReadAtLeast(buffer, 512, throwOnEndOfStream: false));
        if (head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..])
            return (Encoding.UTF8, false);

        var zeros = new int[2];
        for (var i = 0; i < head.Length; i++)
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        if (zeros.Max() > head.Length / 4 && zeros.Min() <= head.Length / 50)
            return (zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode, false);

        stream.Position = 0;
        var (characters, hasUnicode) = (new char[buffer.Length], false);
        for (int kept = 0, read; (read = stream.Read(buffer.AsSpan(kept))) > 0 || kept > 0; )
        {
            var status = Utf8.ToUtf16(
                buffer.AsSpan(0, kept + read),
                characters,
                out var used,
                out var written,
                replaceInvalidSequences: false,
                isFinalBlock: read == 0
            );
            if (status == OperationStatus.InvalidData)
                return (hasUnicode ? Encoding.UTF8 : Guess(buffer.AsSpan(0, kept + read)), true);
            hasUnicode |= written + 100 < used;
            kept += read - used;
            Array.Copy(buffer, used, buffer, 0, kept);
        }

        return (Encoding.UTF8, false);
    }

    /// <summary>Western text has its accents one or two at a time. Longer runs of high bytes are another script, if one makes words of them.</summary>
    private static Encoding Guess(ReadOnlySpan<byte> bytes)
    {
        var unicode = Encoding.UTF8.GetString(bytes).Where(c => c > 127).ToList();
        if (unicode.Count(c => c == '\uFFFD') * 4 <= unicode.Count)
            return Encoding.UTF8;

        // Shift JIS ends many characters with an ASCII byte, so its runs are short, but no Western text has its kana.
        var runs = NotAscii().Matches(Encoding.Latin1.GetString(bytes).Replace('\u00A0', ' '));
        var hasKana = Encoding.GetEncoding(932).GetString(bytes).Count(c => c is >= 'ぁ' and <= 'ヶ') * 4 > runs.Count;
        if (!hasKana && (runs.Count == 0 || runs.Average(run => run.Length) < 2.5))
            return Encoding.GetEncoding(Western);
        foreach (
            var (page, script) in new[] { (1251, Cyrillic()), (932, Japanese()), (949, Korean()), (936, Chinese()) }
        )
        {
            var text = Encoding.GetEncoding(page).GetString(bytes);
            var words = NotAscii().Matches(text).Select(run => run.Value).Distinct().ToList();
            if (words.Count(script.IsMatch) >= 0.9 * words.Count)
                return Encoding.GetEncoding(page);
        }

        return Encoding.GetEncoding(Western);
    }

    [GeneratedRegex(@"[^\x00-\x7F]+")]
    private static partial Regex NotAscii();

    [GeneratedRegex(@"^[«№–—\s]*([А-ЯЁІЇЄ]?[а-яёіїє]*|[А-ЯЁІЇЄ]+)[»\s]*$")]
    private static partial Regex Cyrillic();

    [GeneratedRegex(@"^[\p{IsHiragana}\p{IsKatakana}\p{IsCJKUnifiedIdeographs}\u3000-\u303F（）]+$")]
    private static partial Regex Japanese();

    [GeneratedRegex(@"^\p{IsHangulSyllables}+$")]
    private static partial Regex Korean();

    [GeneratedRegex(@"^[\p{IsCJKUnifiedIdeographs}\u3000-\u303F（），：àáèéêìíòóùúü]+$")]
    private static partial Regex Chinese();
}
