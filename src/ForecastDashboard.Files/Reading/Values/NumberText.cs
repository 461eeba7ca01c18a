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

    /// <summary>A spreadsheet's error, such as #REF!.</summary>
    Error,
    Number,
    Percent,
}

/// <summary>Reads numbers as people write them: grouped, with a currency, in brackets, with a trailing minus.</summary>
internal static partial class NumberText
{
    private const int Longest = 400;
    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789");

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Placeholders = Set(
        "- -- --- – — ― − . .. ... … : ? * ** x n/a na n.a. n.a n/d nd n.d. n/m nm n.m. n/s n.s. k.a. s/d nan null none nil missing tbd tbc #n/a #na #nv \\n <na> (blank)"
    );

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Currencies = Set(
        "usd eur gbp chf jpy cny rmb cad aud nzd sek nok dkk pln czk huf ron brl mxn ars clp cop inr zar sgd hkd krw try rub aed sar ils thb idr myr php ngn kes "
            + "us au ca nz hk a c s r mx kr zł kč ft fr sfr rs rp rm lei руб"
    );

    public static bool IsNumber(this NumberKind kind) => kind >= NumberKind.Number;

    /// <summary>What the text is under either decimal mark.</summary>
    public static NumberKind Classify(ReadOnlySpan<char> text) =>
        Parse(text, DecimalMark.Point, out _) is var kind and not NumberKind.None
            ? kind
            : Parse(text, DecimalMark.Comma, out _);

    /// <summary>Gives NaN for whatever is not a number. A percentage gives its share of 1.</summary>
    public static NumberKind Parse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        value = double.NaN;
        text = text.Trim();
        if (text.IsEmpty)
            return NumberKind.Empty;
        if (text.Length > Longest)
            return NumberKind.None;
        var first = text.IndexOfAny(Digits);
        if (first < 0 && text.ContainsAnyInRange('０', '９'))
            return Parse(Labels.Fold(text), mark, out value);
        if (first < 0 || text[0] == '#')
            return WithoutDigits(text);

        var point = mark == DecimalMark.Point ? '.' : ',';
        if (first > 0 && text[first - 1] == point && (first == 1 || !char.IsLetter(text[first - 2])))
            first--;
        var end = text.LastIndexOfAny(Digits) + 1;
        if (end < text.Length && text[end] == point)
            end++;

        var (around, after, digits) = (new Surroundings(), text.Length - end, end - first);
        var scale =
            after > 0 ? TakeScale(text[end..], isAmount: first > 0 || text[first..end].Contains(point), ref end) : 1;
        if (after > 0 && Flag().EnumerateMatches(text[end..]) is var flags && flags.MoveNext())
            text = text[..(end + flags.Current.Index)];
        if (
            !around.Take(text[..first], before: true)
            || !around.Take(text[end..], before: false)
            || around.Brackets is not (0 or 2)
            || around.Minuses > 1
        )
            return IsNoFigure(text);
        if (!TryDigits(text.Slice(first, digits), point, out var size) || !double.IsFinite(size))
            return NumberKind.None;
        if (scale > 1)
            size = size < 1e15 ? (double)((decimal)size * scale) : size * scale;

        value = (around.Minuses + around.Brackets > 0 ? 0 - size : size) / (around.Percent ? 100 : 1);
        return around.Percent ? NumberKind.Percent : NumberKind.Number;
    }

    private static FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Set(string words) =>
        words.Split(' ').ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private static NumberKind WithoutDigits(ReadOnlySpan<char> text)
    {
        if (Placeholders.Contains(text) || Placeholders.Contains(text.Trim("$€£¥ \u00A0'")))
            return NumberKind.Placeholder;
        if (
            text is ['(' or '[', .. { Length: 1 or 2 } code, ')' or ']']
            && (char.IsLetter(code[0]) || code[0] is '-' or '*')
        )
            return NumberKind.Placeholder;
        return text is ['#', >= 'A' and <= 'Z', .., '!' or '?'] ? NumberKind.Error : IsNoFigure(text);
    }

    private static NumberKind IsNoFigure(ReadOnlySpan<char> text) =>
        NoFigure().IsMatch(text) ? NumberKind.Placeholder : NumberKind.None;

    /// <summary>Passes over the k of 950k or the M of $1.2M. With no currency or decimals, 3M is a tenor or a company.</summary>
    private static int TakeScale(ReadOnlySpan<char> after, bool isAmount, ref int end)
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
            end += after.Length - rest.Length + length;
        return scale;
    }

    /// <summary>A statistician's mark for provisional, revised, estimated or a break.</summary>
    [GeneratedRegex(@"(\s[bepr]{1,2}|\s?[(\[][a-zEPR][)\]])$")]
    private static partial Regex Flag();

    [GeneratedRegex(
        @"^(not (available|applicable|reported|meaningful)|no data|unavailable|suppressed|withheld|confidential|(não|no|non) disp\p{L}*|nicht verfügbar|keine angabe|: [a-z]{1,2})[.*\s0-9]{0,3}$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NoFigure();

    /// <summary>Groups must be regular, in threes or in India's twos, or 12.3.4 and 1,5 would pass as 1234 and 15.</summary>
    private static bool TryDigits(ReadOnlySpan<char> text, char point, out double value)
    {
        value = 0;
        Span<char> plain = stackalloc char[text.Length];
        int length = 0,
            run = 0,
            groups = 0,
            i = 0;
        for (; i < text.Length && text[i] != point && text[i] is not ('e' or 'E'); i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                plain[length++] = text[i];
                run++;
                continue;
            }

            var regular =
                groups++ == 0 ? run is >= 1 and <= 3 && plain[0] != '0' : run is 2 or 3 && text[i] == text[i - run - 1];
            if (!regular || text[i] is not ('.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’'))
                return false;
            run = 0;
        }

        if (groups > 0 && run != 3)
            return false;
        for (; i < text.Length; i++)
        {
            if (text[i] == '.' && point != '.')
                return false;
            plain[length++] = text[i] == point ? '.' : text[i];
        }

        return double.TryParse(
            plain[..length],
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out value
        );
    }

    /// <summary>The signs, brackets and currency before and after the digits.</summary>
    private struct Surroundings
    {
        public int Minuses;
        public int Brackets;
        public bool Percent;

        public bool Take(ReadOnlySpan<char> text, bool before)
        {
            for (var i = 0; i < text.Length; i++)
            {
                var c = text[i];
                if (c is '-' or '−' or '–')
                    Minuses++;
                else if (c == (before ? '(' : ')'))
                    Brackets++;
                else if (c == '%')
                    Percent = true;
                else if (char.IsLetter(c))
                {
                    var start = i;
                    while (i + 1 < text.Length && char.IsLetter(text[i + 1]))
                        i++;
                    var word = text[start..(i + 1)];
                    var next = i + 1 < text.Length ? text[i + 1] : '\0';
                    if (!before && word is "CR" or "Cr" or "cr")
                        Minuses++;
                    else if (
                        !(!before && word is "DR" or "Dr" or "dr")
                        && !(Currencies.Contains(word) && IsCurrencyHere(word, next, before))
                    )
                        return false;
                    if (next == '.')
                        i++;
                }
                else if (
                    !(
                        char.IsWhiteSpace(c)
                        || char.GetUnicodeCategory(c) is UnicodeCategory.CurrencySymbol or UnicodeCategory.Format
                        || (before ? c is '+' or '\'' : c is '*' or '†')
                    )
                )
                {
                    return false;
                }
            }

            return true;
        }

        /// <summary>Short codes such as A, US and FR are labels too (A1, US-100), so they need a dollar sign or a space after them.</summary>
        private static bool IsCurrencyHere(ReadOnlySpan<char> word, char next, bool before) =>
            next == '$'
            || (word.Length == 3 && next != '-')
            || (word.Length == 2 && char.IsLower(word[1]) && (!before || next is ' ' or '.' or '\u00A0'));
    }
}
