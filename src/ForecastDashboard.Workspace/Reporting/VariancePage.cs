using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The largest variances, each with her comment or a drafted sentence, and then her other comments.</summary>
internal sealed class VariancePage(PackFacts facts)
{
    private const int MaxVariances = 6;

    // The columns.
    private const int ValueAt = 1;
    private const int AgainstAt = 2;
    private const int VarianceAt = 3;

    private StatementSource Source => facts.Source;

    private StatementSpan Span => Source.LeadSpan;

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

        var amounts = facts.Money;
        List<PackRow> rows = [.. largest.Select((row, place) => RowOf(row, place, amounts))];
        if (total is not null)
            AddTotal(rows, total, amounts);
        if (comments.Count > 0)
            rows.AddRange([Words("Other comments", "", RowStyle.Heading), .. comments]);

        var isActual = Source.Periods.IsActual(Span);
        PackColumn[] columns =
        [
            new(amounts.Units.Capitalised()) { IsText = true },
            new(isActual ? "Actual" : "Outlook") { IsForecast = !isActual },
            new(facts.HeadingOfAgainst),
            new("Variance"),
            new("%"),
            new("Comment") { IsText = true },
        ];
        return new("Variances", $"The largest variances for {facts.Over(Span)}", Lead(largest))
        {
            Table = new(columns, rows),
            Notes = ["A favourable variance is green, and an adverse one is red and in brackets. "],
        };
    }

    private static PackRow Words(string label, string words, RowStyle style = RowStyle.Plain) =>
        new([new(label), PackCell.Empty, PackCell.Empty, PackCell.Empty, PackCell.Empty, new(words)], style);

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

    private PackRow RowOf(StatementRow row, int place, PackAmounts amounts)
    {
        var figures = row[Span];
        CellTerm[] difference = [new(place, ValueAt, row.Favour), new(place, AgainstAt, -row.Favour)];
        var share = new CellFormula([new(place, VarianceAt)], new(place, AgainstAt, figures.Against < 0 ? -1 : 1));
        var words = row.Comment is { } comment ? Signed(comment, row.HasMoved) : row.Draft?.WithAmounts(facts.Say);
        return new([
            new(row.Label),
            amounts.Amount(figures.Value),
            amounts.Amount(figures.Against),
            amounts.Variance(figures.Variance).Summing(difference.OrderByDescending(term => term.Sign)),
            amounts.Relative(figures.Relative) with
            {
                Formula = share,
            },
            new(words ?? ""),
        ]);
    }

    /// <summary>What the rows above leave of the total's variance, and then the total.</summary>
    private void AddTotal(List<PackRow> rows, StatementRow total, PackAmounts amounts)
    {
        var rest = total[Span].Variance - rows.Sum(row => row.Cells[VarianceAt].Value);
        if (amounts.Shows(rest))
        {
            var above = Enumerable.Range(0, rows.Count).Select(row => new CellTerm(row, VarianceAt, -1));
            List<PackCell> cells = [.. Words("All other lines", "").Cells];
            cells[VarianceAt] = amounts.Variance(rest).Summing(above.Prepend(new(rows.Count + 1, VarianceAt)));
            rows.Add(new(cells));
        }

        rows.Add(RowOf(total, rows.Count, amounts) with { Style = RowStyle.Total });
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
            return $"The largest {kind} variance is {row.Label}, {comparison}.";
        }

        string?[] sentences = [Sentence("adverse", -1), Sentence("favourable", 1)];
        return string.Join(' ', sentences.OfType<string>());
    }
}
