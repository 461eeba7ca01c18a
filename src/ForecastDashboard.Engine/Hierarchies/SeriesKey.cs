using System.Text;

namespace ForecastDashboard.Engine;

/// <summary>
/// What identifies a series: its label in each key column that is not summed over. The same label under two parents
/// makes two keys. The order of the columns does not matter to equality.
/// </summary>
public sealed class SeriesKey : IEquatable<SeriesKey>
{
    private readonly (string Column, string Label)[] _parts;
    private readonly int _hash;

    private SeriesKey((string Column, string Label)[] parts)
    {
        _parts = parts;
        foreach (var part in parts)
            _hash += part.GetHashCode();
    }

    /// <summary>The grand total, which is summed over every column.</summary>
    public static SeriesKey Total { get; } = new([]);

    /// <summary>The columns and their labels.</summary>
    public IReadOnlyList<(string Column, string Label)> Parts => _parts;

    /// <summary>Whether two keys name the same series.</summary>
    public static bool operator ==(SeriesKey? left, SeriesKey? right) => Equals(left, right);

    /// <summary>Whether two keys name different series.</summary>
    public static bool operator !=(SeriesKey? left, SeriesKey? right) => !Equals(left, right);

    /// <summary>The key with these labels.</summary>
    public static SeriesKey Of(params ReadOnlySpan<(string Column, string Label)> parts) => new(parts.ToArray());

    /// <summary>
    /// Reads <c>Total</c> or <c>State=Victoria,Purpose=Holiday</c>. A backslash protects the next character, and a
    /// comma that no <c>column=</c> follows belongs to the label.
    /// </summary>
    public static bool TryParse(string text, out SeriesKey key)
    {
        key = Total;
        if (text.Trim().Equals("Total", StringComparison.OrdinalIgnoreCase))
            return true;

        var parts = new List<(string Column, string Label)>();
        var piece = new StringBuilder();
        string? column = null;
        for (var i = 0; i <= text.Length; i++)
        {
            if (i == text.Length || text[i] == ',')
            {
                if (column is not null)
                    parts.Add((column, piece.ToString()));
                else if (parts.Count > 0)
                    parts[^1] = (parts[^1].Column, $"{parts[^1].Label},{piece}");
                else
                    return false;
                column = null;
                piece.Clear();
            }
            else if (text[i] == '=' && column is null)
            {
                column = piece.ToString().Trim();
                piece.Clear();
            }
            else
            {
                piece.Append(text[i] == '\\' && i + 1 < text.Length ? text[++i] : text[i]);
            }
        }

        if (parts.DistinctBy(part => part.Column).Count() < parts.Count)
            return false;
        key = new SeriesKey([.. parts]);
        return true;
    }

    /// <summary>The label in a column, or null where the series is summed over it.</summary>
    public string? LabelIn(string column) => Array.Find(_parts, part => part.Column == column).Label;

    /// <inheritdoc />
    public bool Equals(SeriesKey? other)
    {
        if (other is null || other._hash != _hash || other._parts.Length != _parts.Length)
            return false;
        foreach (var part in _parts)
        {
            if (Array.IndexOf(other._parts, part) < 0)
                return false;
        }

        return true;
    }

    /// <inheritdoc />
    public override bool Equals(object? obj) => Equals(obj as SeriesKey);

    /// <inheritdoc />
    public override int GetHashCode() => _hash;

    /// <summary>The form that <see cref="TryParse"/> reads.</summary>
    public override string ToString() =>
        _parts.Length == 0
            ? "Total"
            : string.Join(',', _parts.Select(part => $"{Escape(part.Column)}={Escape(part.Label)}"));

    private static string Escape(string text) => text.Replace(@"\", @"\\").Replace(",", @"\,").Replace("=", @"\=");
}
