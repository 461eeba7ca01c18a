using System.Diagnostics.CodeAnalysis;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine;

/// <summary>How series add up: key columns that nest and cross, signed formulas, both, or not at all.</summary>
[SuppressMessage(
    "Naming",
    "CA1716",
    Justification = "It is a keyword only in Visual Basic, and the word that screens and options use."
)]
public sealed class Structure
{
    private Structure(IReadOnlyList<IReadOnlyList<string>> dimensions, IReadOnlyList<Formula> formulas, bool hasTotal)
    {
        Dimensions = dimensions;
        Formulas = formulas;
        HasTotal = hasTotal;
        Slices = [.. dimensions.Skip(1)];
    }

    /// <summary>Unrelated series: each row stands alone, and there is no total.</summary>
    public static Structure None { get; } = new([], [], hasTotal: false);

    /// <summary>The dimensions that cross. Each lists its columns from the outermost in.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Dimensions { get; }

    /// <summary>
    /// The identities over the labels of one key column; empty unless the structure is made of formulas.
    /// </summary>
    public IReadOnlyList<Formula> Formulas { get; }

    /// <summary>Whether the leaves add to one grand total, as in a tree or a crossing.</summary>
    public bool HasTotal { get; }

    /// <summary>Whether the first dimension holds a statement's lines, which have no grand total.</summary>
    public bool HasLines => !HasTotal && Dimensions.Count > 0;

    /// <summary>The columns of the first dimension: the lines, and the accounts beneath them.</summary>
    public IReadOnlyList<string> LineColumns => Dimensions.Count > 0 ? Dimensions[0] : [];

    /// <summary>The other dimensions, such as entity and cost centre.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Slices { get; }

    /// <summary>The kind and sense of lines, and the order of labels, where a map or the analyst gives them.</summary>
    internal IReadOnlyList<LineTraits> Traits { get; private init; } = [];

    /// <summary>Whether it has lines and nothing else: no accounts and no slices.</summary>
    internal bool IsPlainStatement => HasLines && Dimensions is [[_]];

    /// <summary>
    /// Dimensions that cross, each of columns that nest. With none, everything is summed into the total.
    /// </summary>
    public static Structure Of(params IReadOnlyList<IReadOnlyList<string>> dimensions)
    {
        var columns = dimensions.SelectMany(dimension => dimension).ToList();
        if (dimensions.Any(dimension => dimension.Count == 0) || columns.Contains(""))
            throw new InputException(
                "The structure has an empty column name. Write it like \"State/Region * Purpose\"."
            );
        if (columns.CountBy(column => column).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
            throw new InputException($"The structure names the column \"{repeated}\" twice. Use each column once.");

        EngineLimits.Require(
            dimensions.Count,
            EngineLimits.CrossedDimensions,
            "crossed dimensions",
            "Leave some columns out of the structure."
        );
        EngineLimits.Require(
            dimensions.Select(dimension => dimension.Count).DefaultIfEmpty().Max(),
            EngineLimits.Depth,
            "the depth of a tree",
            "Leave some columns out of the structure."
        );
        return new Structure([.. dimensions.Select(dimension => dimension.ToArray())], [], hasTotal: true);
    }

    /// <summary>
    /// Totals defined by formulas over the labels of <paramref name="column"/>. Other columns are summed over.
    /// </summary>
    public static Structure OfFormulas(string column, IReadOnlyList<Formula> formulas) =>
        new(
            [
                [column],
            ],
            [.. formulas],
            hasTotal: false
        );

    /// <summary>
    /// A statement for every slice. Each line exists in each slice that has a row beneath it.
    /// </summary>
    /// <param name="lineColumns">
    /// The column that the formulas are written over, then those that nest beneath it.
    /// </param>
    /// <param name="formulas">The subtotals. A line that is in none joins no total, and may have fewer slices.</param>
    /// <param name="slices">Dimensions that cross the lines and one another, each of columns that nest.</param>
    public static Structure OfLines(
        IReadOnlyList<string> lineColumns,
        IReadOnlyList<Formula> formulas,
        IReadOnlyList<IReadOnlyList<string>> slices
    ) =>
        lineColumns is [var column] && slices.Count == 0
            ? OfFormulas(column, formulas)
            : new(Of([lineColumns, .. slices]).Dimensions, [.. formulas], hasTotal: false);

    /// <summary>
    /// Reads <c>State/Region * Purpose</c>, where <c>/</c> nests and <c>*</c> crosses, or <c>none</c>. A name that
    /// holds either sign goes in double quotes.
    /// </summary>
    public static Structure Parse(string text)
    {
        if (text.Trim().Equals("none", StringComparison.OrdinalIgnoreCase))
            return None;
        if (string.IsNullOrWhiteSpace(text))
            return Of();
        return Of([.. Split(text, '*').Select(dimension => Split(dimension, '/').Select(Unquote).ToList())]);
    }

    /// <summary>The form that <see cref="Parse"/> reads. It leaves out any formulas.</summary>
    public override string ToString() =>
        this == None
            ? "none"
            : string.Join(" * ", Dimensions.Select(dimension => string.Join('/', dimension.Select(Quote))));

    /// <summary>The same structure with these traits. Unrelated series take none: make them lines first.</summary>
    internal Structure With(IReadOnlyList<LineTraits> traits)
    {
        if (traits.Count == 0 && Traits.Count == 0)
            return this;
        return this == None
            ? throw new InvalidOperationException("Unrelated series have no lines to take traits.")
            : new Structure(Dimensions, Formulas, HasTotal) { Traits = [.. traits] };
    }

    private static IEnumerable<string> Split(string text, char separator)
    {
        var start = 0;
        var quoted = false;
        for (var i = 0; i < text.Length; i++)
        {
            quoted ^= text[i] == '"';
            if (quoted || text[i] != separator)
                continue;
            yield return text[start..i].Trim();
            start = i + 1;
        }

        yield return text[start..].Trim();
    }

    private static string Unquote(string name) => name is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"") : name;

    private static string Quote(string name) =>
        name.AsSpan().ContainsAny("/*\"") || name.Equals("none", StringComparison.OrdinalIgnoreCase)
            ? $"\"{name.Replace("\"", "\"\"")}\""
            : name;
}
