namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>
/// Sorts labels the same way in every locale, ignoring case and reading digits as numbers: "1.2" before "1.10".
/// </summary>
internal static class LabelOrder
{
    public static int Compare(string left, string right)
    {
        if (ReferenceEquals(left, right))
            return 0;
        var i = 0;
        var j = 0;
        while (i < left.Length && j < right.Length)
        {
            int order;
            if (char.IsAsciiDigit(left[i]) && char.IsAsciiDigit(right[j]))
            {
                var a = Digits(left, ref i);
                var b = Digits(right, ref j);
                order = a.Length != b.Length ? a.Length - b.Length : a.SequenceCompareTo(b);
            }
            else
            {
                order = char.ToUpperInvariant(left[i++]) - char.ToUpperInvariant(right[j++]);
            }

            if (order != 0)
                return order;
        }

        var rest = left.Length - i - (right.Length - j);
        return rest != 0 ? rest : string.CompareOrdinal(left, right);
    }

    public static int Compare(IReadOnlyList<string> left, IReadOnlyList<string> right)
    {
        for (var i = 0; i < left.Count; i++)
        {
            var order = Compare(left[i], right[i]);
            if (order != 0)
                return order;
        }

        return 0;
    }

    private static ReadOnlySpan<char> Digits(string text, scoped ref int at)
    {
        var start = at;
        while (at < text.Length && char.IsAsciiDigit(text[at]))
            at++;
        return text.AsSpan(start, at - start).TrimStart('0');
    }
}
