namespace ForecastDashboard.Files.Writing;

/// <summary>
/// A table to be written. A cell is text, a number, a period, or null or NaN for no value. Rows are made as they are
/// written.
/// </summary>
internal sealed record OutputTable(IReadOnlyList<string> Header, IEnumerable<IReadOnlyList<object?>> Rows);
