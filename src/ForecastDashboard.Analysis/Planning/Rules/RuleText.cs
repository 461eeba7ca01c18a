namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>Writes rules in the form that <see cref="RuleParser"/> reads.</summary>
internal static class RuleText
{
    public static string Follows(string line, string driver, string? rate = null, IReadOnlyList<string>? per = null)
    {
        var text = $"{Quote(line)} follows {Quote(driver)}";
        if (!string.IsNullOrWhiteSpace(rate))
            text += $" as {Quote(rate.Trim())}";
        if (per is { Count: > 0 })
            text += $" per {string.Join(", ", per.Select(Quote))}";
        return text;
    }

    /// <summary>A name in quotes, unless it is one plain word.</summary>
    public static string Quote(string name)
    {
        var isWord = name is [var first, ..] && char.IsLetter(first) && name.All(RuleParser.IsInWord);
        if (isWord && !RuleParser.IsKeyword(name))
            return name;
        var escaped = name.Select(character => new string(character, RuleParser.IsQuote(character) ? 2 : 1));
        return $"\"{string.Concat(escaped)}\"";
    }

    /// <summary>The text with some of its names replaced.</summary>
    public static string Replace(string text, IEnumerable<(Name Old, string New)> names)
    {
        foreach (var (old, replacement) in names.OrderByDescending(name => name.Old.Start))
            text = string.Concat(text.AsSpan(0, old.Start), Quote(replacement), text.AsSpan(old.Start + old.Length));
        return text;
    }
}
