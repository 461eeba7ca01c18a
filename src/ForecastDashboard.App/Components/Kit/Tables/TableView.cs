using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Kit.Tables;

/// <summary>A table as plain data. The screen shows its numbers formatted, and its CSV has them in full.</summary>
public sealed record TableView(string Title, IReadOnlyList<TableColumn> Columns, IReadOnlyList<TableRow> Rows)
{
    /// <summary>Stands under the title: "$ millions".</summary>
    public string? Units { get; init; }
}

/// <summary>
/// A column of text or, with a <paramref name="Format"/> such as <see cref="Numbers.Cell"/>, of numbers.
/// </summary>
public sealed record TableColumn(string Heading, Func<double, string>? Format = null)
{
    /// <summary>The glossary's entry for the heading.</summary>
    public string? Term { get; init; }

    /// <summary>The heading in the CSV, where that differs.</summary>
    public string? Stored { get; init; }

    public bool IsForecast { get; init; }
}

/// <summary>A row, whose first cell is its heading.</summary>
public sealed record TableRow(IReadOnlyList<TableCell> Cells)
{
    /// <summary>Where its heading leads.</summary>
    public string? Link { get; init; }

    /// <summary>Stands under its heading, on the screen only.</summary>
    public string? Note { get; init; }

    public Ink? Ink { get; init; }

    public bool IsStrong { get; init; }

    public bool IsForecast { get; init; }
}

/// <summary>Text, or a number where the text is null. Strings, numbers and periods convert to it.</summary>
public readonly record struct TableCell(string? Text, double Number = double.NaN)
{
    /// <summary>What the CSV has, where that differs from the text.</summary>
    public string? Stored { get; init; }

    /// <summary>What the CSV has, where that differs from the number: a cost with the file's sign.</summary>
    public double? StoredNumber { get; init; }

    public bool IsStrong { get; init; }

    /// <summary>Draws a bar beside the number, from -1 (the longest fall) to 1 (the longest rise).</summary>
    public double? Bar { get; init; }

    public static implicit operator TableCell(string text) => new(text);

    public static implicit operator TableCell(double number) => new(null, number);

    public static implicit operator TableCell(double? number) => new(null, number ?? double.NaN);

    public static implicit operator TableCell(Period period) => new(period.Label()) { Stored = period.ToString() };
}
