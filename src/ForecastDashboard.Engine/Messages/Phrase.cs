using System.Globalization;
using System.Runtime.CompilerServices;

namespace ForecastDashboard.Engine;

/// <summary>
/// Words in which each amount is marked as one, so that a front end can hide or restate it without reading the words.
/// An interpolated string becomes a phrase, and keeps the amounts of the phrases within it.
/// </summary>
[InterpolatedStringHandler]
public sealed class Phrase : IEquatable<Phrase>
{
    private readonly List<(string Text, double? Amount)> _parts = [];

    /// <summary>Starts an interpolated phrase. The compiler calls this.</summary>
    public Phrase(int literalLength, int formattedCount) =>
        _parts.Capacity = formattedCount + Math.Min(literalLength, formattedCount + 1);

    private Phrase(string text, double? amount) => _parts.Add((text, amount));

    /// <summary>Words with no amount in them.</summary>
    public static implicit operator Phrase(string text) => new(text, null);

    /// <summary>An amount from the user's data, with the way in which it is written by default.</summary>
    public static Phrase Amount(double value, string format = "G10") =>
        new(value.ToString(format, CultureInfo.InvariantCulture), value);

    /// <summary>Phrases one after another, with a separator between them.</summary>
    public static Phrase Join(string separator, IEnumerable<Phrase> phrases)
    {
        Phrase joined = "";
        foreach (var (index, phrase) in phrases.Index())
        {
            joined.AppendLiteral(index > 0 ? separator : "");
            joined.AppendFormatted(phrase);
        }

        return joined;
    }

    /// <summary>Adds the words of an interpolated string. The compiler calls this.</summary>
    public void AppendLiteral(string text) => _parts.Add((text, null));

    /// <summary>Adds a hole of an interpolated string, in the invariant culture. The compiler calls this.</summary>
    public void AppendFormatted<T>(T value, string? format = null)
    {
        if (value is Phrase phrase)
            _parts.AddRange(phrase._parts);
        else if (value is IFormattable formattable)
            AppendLiteral(formattable.ToString(format, CultureInfo.InvariantCulture));
        else
            AppendLiteral(value?.ToString() ?? "");
    }

    /// <summary>The words, with each amount written by the caller.</summary>
    public string WithAmounts(Func<double, string> write) =>
        string.Concat(_parts.Select(part => part.Amount is { } amount ? write(amount) : part.Text));

    /// <summary>The words, with each amount as it is written by default.</summary>
    public override string ToString() => string.Concat(_parts.Select(part => part.Text));

    /// <inheritdoc />
    public bool Equals(Phrase? other) => other?.ToString() == ToString();

    /// <inheritdoc />
    public override bool Equals(object? obj) => Equals(obj as Phrase);

    /// <inheritdoc />
    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);
}
