using System.Buffers;
using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

internal enum NumberKind
{
    /// <summary>Text that is no number.</summary>
    None,
    Empty,

    /// <summary>A sign that there is no number: -, n/a, (S).</summary>
    Placeholder,

    /// <summary>A sign that the number is still to come: tbc.</summary>
    Pending,

    /// <summary>A spreadsheet's error, such as #REF!.</summary>
    Error,
    Number,
    Percent,
}

/// <summary>Reads numbers as people write them: grouped, with a currency, in brackets, with a trailing minus.</summary>
internal static partial class NumberText
{
    private const int MaxLength = 400;

    /// <summary>Below this, a number can be scaled in decimal arithmetic, so that 1.1k is exactly 1,100.</summary>
    private const double MaxExact = 1e15;

    private static readonly SearchValues<char> DotsAndDashes = SearchValues.Create(".…-–—―− ");

    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789");
    private static readonly SearchValues<char> GroupMarks = SearchValues.Create("., \u00A0\u202F\u2009'’");

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Placeholders = Set(
        ": ? * ** x n/a na n.a. n.a n/d nd n.d. n/m nm n.m. n/s n.s. k.a. s/d nan null none nil missing #n/a #na #nv "
            + "\\n <na> (blank)"
    );

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> PendingMarks = Set(
        "tbc tbd tba t.b.c. t.b.d. pending ?? ???"
    );

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Currencies = Set(
        "usd eur gbp chf jpy cny rmb cad aud nzd sek nok dkk pln czk huf ron brl mxn ars clp cop inr zar sgd hkd krw "
            + "try rub aed sar ils thb idr myr php ngn kes us au ca nz hk a c s r mx kr zł kč ft fr sfr rs "
            + "rp rm lei руб"
    );

    public static bool IsNumber(this NumberKind kind) => kind is NumberKind.Number or NumberKind.Percent;

    /// <summary>Whether a cell holds a number, or something in the place of one.</summary>
    public static bool IsValue(this NumberKind kind) => kind is not (NumberKind.None or NumberKind.Empty);

    /// <summary>What the text is under either decimal mark.</summary>
    public static NumberKind Classify(ReadOnlySpan<char> text)
    {
        var kind = Parse(text, DecimalMark.Point, out _);
        return kind == NumberKind.None ? Parse(text, DecimalMark.Comma, out _) : kind;
    }

    /// <summary>
    /// The size of the number under either decimal mark, for a rough look at a cell; 0 where there is none.
    /// </summary>
    public static double SizeOf(ReadOnlySpan<char> text) =>
        Parse(text, DecimalMark.Point, out var value).IsNumber() || Parse(text, DecimalMark.Comma, out value).IsNumber()
            ? Math.Abs(value)
            : 0;

    /// <summary>Gives NaN for whatever is not a number. A percentage gives its share of 1.</summary>
    public static NumberKind Parse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        value = double.NaN;
        text = text.Trim();
        if (text.IsEmpty)
            return NumberKind.Empty;
        if (text.Length > MaxLength)
            return NumberKind.None;
        if (!text.ContainsAny(Digits) && text.ContainsAnyInRange('０', '９'))
            return Parse(Labels.Fold(text), mark, out value);
        if (!text.ContainsAny(Digits) || text[0] == '#')
            return WithoutDigits(text);

        var point = mark == DecimalMark.Point ? '.' : ',';
        var (start, end) = DigitsIn(text, point);
        var digits = text[start..end];
        var after = text[end..];
        var scale = after.IsEmpty ? 1 : TakeScale(ref after, isAmount: start > 0 || digits.Contains(point));
        var marks = new Marks();
        if (
            !marks.Take(text[..start], isBefore: true)
            || !marks.Take(WithoutFlag(after), isBefore: false)
            || !marks.AreSound
        )
            return IsNoFigure(text);
        if (!TryDigits(digits, point, out var size) || !double.IsFinite(size))
            return NumberKind.None;

        if (scale > 1)
            size = size < MaxExact ? (double)((decimal)size * scale) : size * scale;
        value = (marks.IsNegative ? 0 - size : size) / (marks.IsPercent ? 100 : 1);
        return marks.IsPercent ? NumberKind.Percent : NumberKind.Number;
    }

    private static FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Set(string words) =>
        words.Split(' ').ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>
    /// From the first digit to the last, with a decimal mark at either end. The point of "Rs.5" is no such mark.
    /// </summary>
    private static (int Start, int End) DigitsIn(ReadOnlySpan<char> text, char point)
    {
        var start = text.IndexOfAny(Digits);
        if (start > 0 && text[start - 1] == point && (start == 1 || !char.IsLetter(text[start - 2])))
            start--;
        var end = text.LastIndexOfAny(Digits) + 1;
        if (end < text.Length && text[end] == point)
            end++;
        return (start, end);
    }

    private static NumberKind WithoutDigits(ReadOnlySpan<char> text)
    {
        var bare = text.Trim("$€£¥ \u00A0'");
        var isDotsOrDashes = !bare.IsEmpty && !bare.ContainsAnyExcept(DotsAndDashes);
        if (isDotsOrDashes || Placeholders.Contains(bare))
            return NumberKind.Placeholder;
        if (PendingMarks.Contains(bare))
            return NumberKind.Pending;
        if (
            text is ['(' or '[', .. { Length: 1 or 2 } code, ')' or ']']
            && (char.IsLetter(code[0]) || code[0] is '-' or '*')
        )
            return NumberKind.Placeholder;
        return text is ['#', >= 'A' and <= 'Z', .., '!' or '?'] ? NumberKind.Error : IsNoFigure(text);
    }

    private static NumberKind IsNoFigure(ReadOnlySpan<char> text) =>
        NoFigure().IsMatch(text) ? NumberKind.Placeholder : NumberKind.None;

    /// <summary>
    /// Takes the k of 950k or the M of $1.2M. With no currency or decimals, 3M is a tenor or a company.
    /// </summary>
    private static int TakeScale(ref ReadOnlySpan<char> after, bool isAmount)
    {
        var rest = after.TrimStart();
        var length = 0;
        while (length < rest.Length && char.IsAsciiLetter(rest[length]))
            length++;
        var scale = rest[..length] switch
        {
            "k" or "K" => 1_000,
            "m" or "M" or "mm" or "MM" or "mn" when isAmount => 1_000_000,
            "B" or "bn" or "Bn" when isAmount => 1_000_000_000,
            _ => 1,
        };
        if (scale > 1)
            after = rest[length..];
        return scale;
    }

    private static ReadOnlySpan<char> WithoutFlag(ReadOnlySpan<char> after)
    {
        if (after.IsEmpty)
            return after;
        var flags = Flag().EnumerateMatches(after);
        return flags.MoveNext() ? after[..flags.Current.Index] : after;
    }

    /// <summary>
    /// Groups must be regular, in threes or in India's twos, or 12.3.4 and 1,5 would pass as 1234 and 15.
    /// </summary>
    private static bool TryDigits(ReadOnlySpan<char> text, char point, out double value)
    {
        value = 0;
        var wholeLength = text.IndexOfAny(point, 'e', 'E');
        var whole = wholeLength < 0 ? text : text[..wholeLength];
        Span<char> plain = stackalloc char[text.Length];
        var length = 0;
        var groupLength = 0;
        char? groupMark = null;
        foreach (var character in whole)
        {
            if (char.IsAsciiDigit(character))
            {
                plain[length++] = character;
                groupLength++;
                continue;
            }

            var isRegular = groupMark is null
                ? groupLength is >= 1 and <= 3 && plain[0] != '0'
                : groupLength is 2 or 3 && character == groupMark;
            if (!isRegular || !GroupMarks.Contains(character))
                return false;
            groupMark = character;
            groupLength = 0;
        }

        var fraction = text[whole.Length..];
        if ((groupMark is not null && groupLength != 3) || (point != '.' && fraction.Contains('.')))
            return false;
        fraction.Replace(plain[length..], point, '.');
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..(length + fraction.Length)], Style, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>A statistician's mark for provisional, revised, estimated or a break.</summary>
    [GeneratedRegex(@"(\s[bepr]{1,2}|\s?[(\[][a-zEPR][)\]])$")]
    private static partial Regex Flag();

    [GeneratedRegex(
        "^(not (available|applicable|reported|meaningful)|no data|unavailable|suppressed|withheld|confidential"
            + @"|(não|no|non) disp\p{L}*|nicht verfügbar|keine angabe|: [a-z]{1,2})[.*\s0-9]{0,3}$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NoFigure();

    /// <summary>The signs, brackets and currency before and after the digits.</summary>
    private struct Marks
    {
        private int _minuses;
        private int _brackets;

        public bool IsPercent { get; private set; }

        public readonly bool IsNegative => _minuses + _brackets > 0;

        public readonly bool AreSound => _brackets is 0 or 2 && _minuses <= 1;

        /// <returns>False where the text holds anything that cannot stand beside a number.</returns>
        public bool Take(ReadOnlySpan<char> text, bool isBefore)
        {
            while (!text.IsEmpty)
            {
                var length = char.IsLetter(text[0]) ? TakeWord(text, isBefore) : TakeSign(text[0], isBefore);
                if (length == 0)
                    return false;
                text = text[length..];
            }

            return true;
        }

        /// <summary>
        /// Short codes such as A, US and FR are labels too (A1, US-100), so they need a $ or a space after them.
        /// </summary>
        private static bool IsCurrency(ReadOnlySpan<char> word, char next, bool isBefore)
        {
            var isCode = word.Length == 3 && next != '-';
            var isAbbreviation =
                word.Length == 2 && char.IsLower(word[1]) && (!isBefore || next is ' ' or '.' or '\u00A0');
            return Currencies.Contains(word) && (next == '$' || isCode || isAbbreviation);
        }

        /// <returns>How many characters were taken.</returns>
        private int TakeWord(ReadOnlySpan<char> text, bool isBefore)
        {
            var length = 1;
            while (length < text.Length && char.IsLetter(text[length]))
                length++;
            var word = text[..length];
            var next = length < text.Length ? text[length] : '\0';
            var isCredit = !isBefore && word is "CR" or "Cr" or "cr";
            var isDebit = !isBefore && word is "DR" or "Dr" or "dr";
            if (!isCredit && !isDebit && !IsCurrency(word, next, isBefore))
                return 0;

            _minuses += isCredit ? 1 : 0;
            return next == '.' ? length + 1 : length;
        }

        /// <returns>How many characters were taken.</returns>
        private int TakeSign(char sign, bool isBefore)
        {
            var isOrnament =
                char.IsWhiteSpace(sign)
                || char.GetUnicodeCategory(sign) is UnicodeCategory.CurrencySymbol or UnicodeCategory.Format
                || (isBefore ? sign is '+' or '\'' : sign is '*' or '†');
            if (sign is '-' or '−' or '–')
                _minuses++;
            else if (sign == (isBefore ? '(' : ')'))
                _brackets++;
            else if (sign == '%')
                IsPercent = true;
            else if (!isOrnament)
                return 0;
            return 1;
        }
    }
}
