using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>Finds the encoding of a text file from its bytes.</summary>
internal static partial class TextEncoding
{
    private const int WesternPage = 1252;
    private const int CyrillicPage = 1251;
    private const int JapanesePage = 932;
    private const int KoreanPage = 949;
    private const int ChinesePage = 936;
    private const int BlockSize = 1 << 16;

    /// <summary>
    /// A block with so many bytes more than characters is surely UTF-8, whatever stray bytes come later.
    /// </summary>
    private const int ConvincingContinuationBytes = 100;

    /// <summary>Western text has its accents one or two at a time.</summary>
    private const double MinMeanRunOfAnotherScript = 2.5;

    private const double MinShareOfWordsInScript = 0.9;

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
    public static (Encoding Encoding, bool IsGuess) Detect(Stream stream)
    {
        var buffer = new byte[BlockSize];
        stream.Position = 0;
        var head = buffer.AsSpan(0, stream.ReadAtLeast(buffer, 512, throwOnEndOfStream: false));
        if (head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..])
            return (Encoding.UTF8, false);
        if (UnmarkedUtf16(head) is { } utf16)
            return (utf16, false);
        return GuessUnlessUtf8(stream, buffer) is { } guess ? (guess, true) : (Encoding.UTF8, false);
    }

    /// <summary>Latin text in UTF-16 has a 0 in every other byte.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        var zeros = new int[2];
        for (var i = 0; i < head.Length; i++)
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        if (zeros.Max() <= head.Length / 4 || zeros.Min() > head.Length / 50)
            return null;
        return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>Null where the whole stream is valid UTF-8.</summary>
    private static Encoding? GuessUnlessUtf8(Stream stream, byte[] buffer)
    {
        stream.Position = 0;
        var characters = new char[buffer.Length];
        var isSurelyUtf8 = false;
        var carried = 0;
        while (true)
        {
            var read = stream.Read(buffer.AsSpan(carried));
            var block = buffer.AsSpan(0, carried + read);
            if (block.IsEmpty)
                return null;
            var status = Utf8.ToUtf16(block, characters, out var used, out var written, false, isFinalBlock: read == 0);
            if (status == OperationStatus.InvalidData)
                return isSurelyUtf8 ? Encoding.UTF8 : Guess(block);

            isSurelyUtf8 |= used - written > ConvincingContinuationBytes;
            carried = block.Length - used;
            block[used..].CopyTo(buffer);
        }
    }

    /// <summary>Long runs of high bytes are another script, if one of them makes words of the runs.</summary>
    private static Encoding Guess(ReadOnlySpan<byte> bytes)
    {
        var asUtf8 = Encoding.UTF8.GetString(bytes).Where(character => !char.IsAscii(character)).ToList();
        if (asUtf8.Count(character => character == '\uFFFD') * 4 <= asUtf8.Count)
            return Encoding.UTF8;

        // Shift JIS ends many characters with an ASCII byte, so its runs are short, but no Western text has its kana.
        var runs = NotAscii().Matches(Encoding.Latin1.GetString(bytes).Replace('\u00A0', ' '));
        var kana = Encoding
            .GetEncoding(JapanesePage)
            .GetString(bytes)
            .Count(character => character is >= 'ぁ' and <= 'ヶ');
        var hasLongRuns = runs.Count > 0 && runs.Average(run => run.Length) >= MinMeanRunOfAnotherScript;
        if (kana * 4 <= runs.Count && !hasLongRuns)
            return Encoding.GetEncoding(WesternPage);

        (int Page, Regex Word)[] scripts =
        [
            (CyrillicPage, Cyrillic()),
            (JapanesePage, Japanese()),
            (KoreanPage, Korean()),
            (ChinesePage, Chinese()),
        ];
        foreach (var (page, word) in scripts)
        {
            var text = Encoding.GetEncoding(page).GetString(bytes);
            var words = NotAscii().Matches(text).Select(run => run.Value).ToHashSet();
            if (words.Count(word.IsMatch) >= MinShareOfWordsInScript * words.Count)
                return Encoding.GetEncoding(page);
        }

        return Encoding.GetEncoding(WesternPage);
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
