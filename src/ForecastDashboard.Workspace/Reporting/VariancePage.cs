using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The largest variances, each with her comment or a drafted sentence, and then her other comments.</summary>
internal sealed class VariancePage(PackFacts facts)
{
    private const int MaxVariances = 6;

    /// <summary>Each span has its value, what that is set against, the variance and its share.</summary>
    private const int ColumnsPerSpan = 4;

    private StatementSource Source => facts.Source;

    private StatementSpan Span => Source.LeadSpan;

    /// <summary>The span that ranks the variances, and the longer ones that can be compared too.</summary>
    private List<StatementSpan> Spans =>
        field ??= [Span, .. Source.Periods.Distinct.Where(span => span > Span && HasVariance(span))];

    private PackColumn[] Columns =>
        [
            new(facts.Money.Units.Capitalised()) { IsText = true },
            .. Spans.SelectMany(ColumnsOf),
            new("Comment") { IsText = true },
        ];

    /// <summary>Null where nothing varies and she has written nothing.</summary>
    public PackPage? Page()
    {
        var largest = facts
            .Statement.LargestVariances(MaxVariances)
            .Where(row => facts.Money.Shows(row[Span].Variance))
            .ToList();
        var total = TotalOf(largest);
        List<StatementRow> shown = [.. largest, .. total is null ? [] : new[] { total }];
        var comments = OtherComments(shown);
        if (largest.Count == 0 && comments.Count == 0)
            return null;

        List<PackRow> rows = [.. largest.Select(RowOf)];
        if (total is not null)
            AddTotal(rows, total);
        if (comments.Count > 0)
            rows.AddRange([Words("Other comments", "", RowStyle.Heading), .. comments]);

        return new("Variances", $"The largest variances for {facts.Over(Span)}", Lead(largest))
        {
            Table = new(Columns, rows),
            Notes = [$"{LineColumns.VarianceKey} {LineColumns.RoundingNote}"],
        };
    }

    private static int VarianceAt(int span) => 1 + (ColumnsPerSpan * span) + 2;

    /// <summary>A page has only the variance of a longer span. The workbook has what it is worked out from.</summary>
    private IEnumerable<PackColumn> ColumnsOf(StatementSpan span)
    {
        var isActual = Source.Periods.IsActual(span);
        var group = span == StatementSpan.Year && span != Span ? "Full year" : facts.NameOf(span);
        PackColumn Column(string heading) =>
            new(heading) { Group = Spans.Count > 1 ? group : "", IsDetail = span != Span };
        yield return Column(isActual ? "Actual" : "Outlook") with
        {
            IsForecast = !isActual,
        };
        yield return Column(facts.HeadingOfAgainst);
        yield return Column("Variance") with
        {
            IsDetail = false,
        };
        yield return Column("%");
    }

    private PackRow Words(string label, string words, RowStyle style = RowStyle.Plain) =>
        new([new(label), .. Enumerable.Repeat(PackCell.Empty, ColumnsPerSpan * Spans.Count), new(words)], style);

    private string Signed(Comment comment, bool hasMoved)
    {
        var author = facts.NamesAuthors ? $" ({comment.Author})" : "";
        return comment.Text + author + (hasMoved ? " [The figures have moved since this was written.]" : "");
    }

    /// <summary>The bottom line, where these rows are all part of it and so its variance holds theirs.</summary>
    private StatementRow? TotalOf(List<StatementRow> rows)
    {
        var bottom = facts.KeyLines.BottomLine;
        bool IsPart(Series? line) => line is not null && (line.Parent == bottom || IsPart(line.Parent));
        var holdsThem = rows.Count > 0 && rows.TrueForAll(row => row.Series is null || IsPart(row.Series));
        return holdsThem ? facts.Statement.Rows.FirstOrDefault(row => row.Series == bottom) : null;
    }

    private bool HasVariance(StatementSpan span) => facts.Statement.Rows.Any(row => !double.IsNaN(row[span].Variance));

    private PackRow RowOf(StatementRow row, int place)
    {
        IEnumerable<PackCell> CellsOf(StatementSpan span, int index)
        {
            var figures = row[span];
            var varianceAt = VarianceAt(index);
            var againstAt = varianceAt - 1;
            CellTerm[] difference = [new(place, againstAt - 1, row.Favour), new(place, againstAt, -row.Favour)];
            var share = new CellFormula([new(place, varianceAt)], new(place, againstAt, figures.Against < 0 ? -1 : 1));
            yield return facts.Money.Amount(figures.Value);
            yield return facts.Money.Amount(figures.Against);
            yield return facts
                .Money.Variance(figures.Variance)
                .Summing(difference.OrderByDescending(term => term.Sign));
            yield return facts.Money.Relative(figures.Relative) with
            {
                Formula = share,
            };
        }

        var words = row.Comment is { } comment
            ? Signed(comment, row.HasMoved)
            : row.Explanation?.WithAmounts(facts.Say);
        return new([new(row.Label), .. Spans.SelectMany(CellsOf), new(words ?? "")]);
    }

    /// <summary>What the rows above leave of the total's variances, and then the total.</summary>
    private void AddTotal(List<PackRow> rows, StatementRow total)
    {
        List<PackCell> cells = [.. Words("All other lines", "").Cells];
        foreach (var (index, span) in Spans.Index())
        {
            var column = VarianceAt(index);
            var rest = total[span].Variance - rows.Sum(row => row.Cells[column].Value);
            var above = Enumerable.Range(0, rows.Count).Select(row => new CellTerm(row, column, -1));
            cells[column] = facts.Money.Variance(rest).Summing(above.Prepend(new(rows.Count + 1, column)));
        }

        if (cells.Exists(cell => facts.Money.Shows(cell.Value)))
            rows.Add(new(cells));
        rows.Add(RowOf(total, rows.Count) with { Style = RowStyle.Total });
    }

    /// <summary>Those of this period on any other line, account or slice.</summary>
    private List<PackRow> OtherComments(List<StatementRow> shown)
    {
        var keys = shown.Select(row => row.Key).ToHashSet();
        var others = facts.Comments.Where(comment =>
            comment.Period == Source.Periods.Period && !keys.Contains(comment.Series)
        );
        List<PackRow> rows = [];
        foreach (var comment in others)
        {
            var series = facts.Hierarchy.Find(comment.Series);
            var slice = series is null ? SeriesKey.Total : facts.Hierarchy.SliceOf(series);
            var row = Source.Table(slice, isOpen: _ => true).Rows.FirstOrDefault(own => own.Key == comment.Series);
            rows.Add(Words(series?.Name ?? comment.Series.InWords(), Signed(comment, row?.HasMoved ?? false)));
        }

        return rows;
    }

    private string Lead(IReadOnlyList<StatementRow> largest)
    {
        string? Sentence(string kind, int direction)
        {
            if (largest.FirstOrDefault(row => direction * row[Span].Variance > 0) is not { } row)
                return null;
            var comparison = facts.Compared(row[Span].Value, row[Span].Against, Source.Against);
            return $"The most {kind} is {row.Label}, {comparison}.";
        }

        string?[] sentences = [Sentence("adverse", -1), Sentence("favourable", 1)];
        return string.Join(' ', sentences.OfType<string>());
    }
}
