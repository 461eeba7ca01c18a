namespace ForecastDashboard.Engine.Tests;

/// <summary>
/// Random formulas over lines with accounts, crossed with random dimensions. It works out what each series is made of
/// from the labels alone, so that tests have an answer that owes nothing to the engine's shape.
/// </summary>
internal sealed class RandomCompany
{
    private const int Periods = 12;

    public RandomCompany(Random random)
    {
        var lines = Enumerable.Range(0, random.Next(2, 5)).Select(k => $"L{k}").ToList();
        var names = lines.ToList();
        for (var k = random.Next(0, 4); k > 0; k--)
        {
            var terms = names.OrderBy(_ => random.Next()).Take(random.Next(1, 4));
            Formulas.Add(
                new($"T{k}", [.. terms.Select((name, i) => new FormulaTerm(name, i > 0 && random.Next(2) == 0))])
            );
            names.Add($"T{k}");
        }

        string[][] slices = random.Next(4) switch
        {
            0 =>
            [
                ["Entity"],
            ],
            1 =>
            [
                ["Division", "Centre"],
            ],
            2 =>
            [
                ["Entity"],
                ["Product"],
            ],
            _ =>
            [
                ["Entity"],
                ["Division", "Centre"],
            ],
        };
        Columns = ["Line", "Account", .. slices.SelectMany(columns => columns)];
        foreach (var line in lines)
        {
            for (var k = random.Next(1, 6); k > 0; k--)
            {
                string[] labels = [line, .. Columns.Skip(1).Select(column => $"{column}{random.Next(2)}")];
                if (!Rows.Exists(row => row.Labels.SequenceEqual(labels)))
                    Rows.Add(
                        new(labels, [.. Enumerable.Range(0, Periods).Select(_ => 10 + (90 * random.NextDouble()))])
                    );
            }
        }

        var structure = Structure.OfLines(["Line", "Account"], Formulas, slices);
        Hierarchy = Hierarchy.From(new Actuals(Columns, Make.Start, Rows), structure);
    }

    public string[] Columns { get; }

    public List<Formula> Formulas { get; } = [];

    public List<ActualsRow> Rows { get; } = [];

    public Hierarchy Hierarchy { get; }

    /// <summary>How many times a row enters a series: the summing matrix, cell by cell.</summary>
    public double Weight(SeriesKey series, ActualsRow row)
    {
        var others = series.Parts.Where(part => part.Column != "Line");
        var isInside = others.All(part => row.Labels[Array.IndexOf(Columns, part.Column)] == part.Label);
        return isInside ? Weight(series.LabelIn("Line"), row.Labels[0]) : 0;
    }

    private double Weight(string total, string line) =>
        Formulas.Find(formula => formula.Total == total) is { } formula
            ? formula.Terms.Sum(term => (term.IsSubtracted ? -1 : 1) * Weight(term.Label, line))
            : Convert.ToDouble(total == line);
}
