using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine;

/// <summary>One term of a formula.</summary>
/// <param name="Label">The series' label.</param>
/// <param name="IsSubtracted">Whether it is taken away from the total.</param>
public readonly record struct FormulaTerm(string Label, bool IsSubtracted = false);

/// <summary>A signed identity, such as <c>Gross margin = Revenue - Cost of revenue</c>.</summary>
/// <param name="Total">
/// The label that the formula defines. It need not be in the data, and it may have several formulas.
/// </param>
/// <param name="Terms">What is added and subtracted.</param>
public sealed record Formula(string Total, IReadOnlyList<FormulaTerm> Terms)
{
    /// <summary>
    /// Reads one identity a line over the given labels. Blank lines and lines that start with # are passed over. A
    /// label may hold +, - or = as it stands, or be put in double quotes.
    /// </summary>
    /// <exception cref="InputException">A line has an unknown name, or the formulas form a cycle.</exception>
    public static IReadOnlyList<Formula> ParseAll(string text, IEnumerable<string> labels)
    {
        var (formulas, errors) = FormulaParser.Parse(text, labels);
        return errors.Count == 0 ? formulas : throw new InputException(string.Join('\n', errors.Take(10)));
    }

    /// <summary>The line that <see cref="ParseAll"/> reads.</summary>
    public override string ToString() => $"{Quote(Total)} ={string.Concat(Terms.Select(Write))}";

    private static string Write(FormulaTerm term, int place)
    {
        if (term.IsSubtracted)
            return $" - {Quote(term.Label)}";
        return place > 0 ? $" + {Quote(term.Label)}" : $" {Quote(term.Label)}";
    }

    private static string Quote(string label) =>
        label.AsSpan().ContainsAny("=+\"\n") || label.Contains(" - ") || label is ['-' or '#', ..] or [.., '-']
            ? $"\"{label.Replace("\"", "\"\"")}\""
            : label;
}
