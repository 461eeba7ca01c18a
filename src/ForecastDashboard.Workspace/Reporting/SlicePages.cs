using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The headline lines by entity, or by whichever slice column comes first.</summary>
internal sealed class SlicePages(PackFacts facts)
{
    /// <summary>The rows that a page holds, with each line's heading and total.</summary>
    private const int MaxRows = 20;

    private const int MaxStatements = 30;

    private StatementSource Source => facts.Source;

    private Hierarchy Hierarchy => facts.Hierarchy;

    /// <summary>None where the data has no slices. The workbook also gets the largest slices' own statements.</summary>
    public IEnumerable<PackPage> Pages()
    {
        if (FirstSplit() is not { } split)
            yield break;

        var slices = LargestFirst(split);
        yield return Summary(split.Name, slices);
        var statements = new StatementPages(facts);
        foreach (var slice in slices.Take(facts.WithDetail ? MaxStatements : 0))
            yield return statements.StatementOf(slice.Label, slice.Key);
    }

    private Split? FirstSplit()
    {
        var columns = Hierarchy.Structure.Slices.SelectMany(dimension => dimension);
        var splits = facts.KeyLines.BottomLine.Splits.Where(split => split.Parts.Count > 1);
        return columns.SelectMany(column => splits.Where(split => split.Name == column)).FirstOrDefault();
    }

    /// <summary>By revenue, and those that have none by their bottom line.</summary>
    private List<Slice> LargestFirst(Split split)
    {
        double SizeOf(Series line, Slice slice) =>
            Hierarchy.Find(line, slice.Key) is { } series ? LargestParts.SizeOf(Hierarchy, series) : 0;
        var headlines = facts.KeyLines.Headlines;
        var slices = split.Parts.Select(part => new Slice(part.Label, Hierarchy.SliceOf(part.Series)));
        return
        [
            .. slices
                .OrderByDescending(slice => SizeOf(headlines[0], slice))
                .ThenByDescending(slice => SizeOf(headlines[^1], slice)),
        ];
    }

    private PackPage Summary(string column, List<Slice> slices)
    {
        const int HeadingAndTotal = 2;
        var headlines = facts.KeyLines.Headlines;
        var places = (MaxRows / headlines.Count) - HeadingAndTotal;
        var named = slices.Count <= places ? slices.Count : places - 1;
        List<PackLine> lines = [];
        foreach (var line in headlines)
            AddBlock(lines, line, slices, named);

        var columns = new LineColumns(facts);
        columns.AddSpans(inFull: false);
        var key = Source.HasAgainst(Source.LeadSpan) ? $"{LineColumns.VarianceKey} " : "";
        var title = $"{Source.Periods.Period.Label()} by {column}";
        return new($"By {column}", title, Lead(headlines[^1], slices))
        {
            Table = columns.Of(lines),
            Notes = [key + LineColumns.RoundingNote],
        };
    }

    /// <summary>"Other" holds the same slices under every line.</summary>
    private void AddBlock(List<PackLine> lines, Series line, List<Slice> slices, int named)
    {
        var total = RowOf(line, new("Total", SeriesKey.Total));
        var parts = slices.ConvertAll(slice => RowOf(line, slice));
        PackLine LineOf(StatementRow row, RowStyle style = RowStyle.Plain) =>
            new(row.Label, style, [(row, 1)]) { Own = row, Favour = row.Favour };

        if (line.Key.Parts.Count > 0)
            lines.Add(new(line.Name, RowStyle.Heading, []));
        else if (facts.KeyLines.Headlines.Count > 1)
            lines.Add(new("After costs", RowStyle.Heading, []));
        var first = lines.Count;
        lines.AddRange(parts.Take(named).Select(row => LineOf(row)));
        if (parts[named..] is [_, ..] tail)
        {
            var label = $"Other ({facts.Numbers.Plain(tail.Count)})";
            lines.Add(new(label, RowStyle.Plain, tail.ConvertAll(row => (row, 1))) { Favour = total.Favour });
        }

        if (RestOf(total, parts) is { } rest)
            lines.Add(LineOf(rest));
        var terms = Enumerable.Range(first, lines.Count - first).Select(place => (place, 1));
        lines.Add(LineOf(total, RowStyle.Total) with { Terms = [.. terms] });
    }

    /// <summary>It has its line's sign in every slice, so that the slices add up as shown.</summary>
    private StatementRow RowOf(Series line, Slice slice)
    {
        var sign = Source.Sense.SignOf(line);
        return new(Source, (version, span) => sign * version.In(line, slice.Key, span))
        {
            Key = line.Key.Within(slice.Key),
            Label = slice.Label,
            Kind = RowKind.Line,
            Favour = sign * Source.Sense.DirectionOf(line),
        };
    }

    /// <summary>
    /// What the total has beyond its slices, as a budget may that names none of them; null where it has nothing.
    /// </summary>
    private StatementRow? RestOf(StatementRow total, List<StatementRow> parts)
    {
        var rest = new StatementRow(Source, (version, span) =>
        {
            var amounts = parts.Select(part => part.In(version, span)).Where(double.IsFinite).ToList();
            var left = total.In(version, span) - amounts.Sum();
            var isKnown = amounts.Count == parts.Count;
            return !isKnown || Math.Abs(left) <= Rounding.Tolerance * amounts.Sum(Math.Abs) ? 0 : left;
        })
        {
            Key = total.Key,
            Label = "Not in the parts",
            Kind = RowKind.Line,
            Favour = total.Favour,
        };
        var figures = Source.Periods.Distinct.Select(span => rest[span]);
        return figures.Any(one => Math.Abs(one.Value) > 0 || Math.Abs(one.Against) > 0) ? rest : null;
    }

    /// <summary>The slices that did worst and best on the bottom line.</summary>
    private string Lead(Series line, List<Slice> slices)
    {
        var span = Source.LeadSpan;
        var rows = slices.Select(slice => RowOf(line, slice)).Where(row => !double.IsNaN(row[span].Variance));
        if (rows.OrderBy(row => row[span].Variance).ToList() is not [var worst, .., var best])
            return "";

        string In(StatementRow row) =>
            $"{facts.Compared(row[span].Value, row[span].Against, Source.Against)} in {row.Label}";
        return $"For {facts.Over(span)}, {line.Mention()} runs from {In(worst)} to {In(best)}.";
    }

    private sealed record Slice(string Label, SeriesKey Key);
}
