using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>A row of the grid: a series, or a memo line or a named rate in a slice.</summary>
/// <param name="Label">Its name, which no other row of the grid should have.</param>
/// <param name="Key">The series, or the slice.</param>
internal sealed record GridRow(string Label, SeriesKey Key)
{
    public Series? Series { get; init; }

    /// <summary>Null unless it is a part of the selected series.</summary>
    public Part? Part { get; init; }

    public MemoLine? Memo { get; init; }

    /// <summary>What its heading shows, where that is not the label.</summary>
    public string? Heading { get; init; }

    public string? Link { get; init; }

    public bool IsStrong { get; init; }

    /// <summary>A memo line is worked out from others, so nothing can be typed over it.</summary>
    public bool IsWorkedOut => Memo is { IsRate: false };

    public bool IsShare => Memo is { IsShare: true };

    public PlanCell CellIn(Period period) => new(Key, period, Memo?.Name);

    /// <summary>The statement in the selected slice, or else the selected series and its parts.</summary>
    public static List<GridRow> OfSeries(DataSetView view)
    {
        var hierarchy = view.Hierarchy;
        if (view.ShowsStatement())
        {
            return view.LinesInSlice()
                .ConvertAll(line => new GridRow(hierarchy.LabelOf(line), line.Key)
                {
                    Series = line,
                    Link = line == view.Series && view.State.Series is not null ? null : view.LinkTo(line),
                    IsStrong = hierarchy.FormulasOf(line).Count > 0,
                });
        }

        var parts = (view.Split?.Parts ?? []).Select(part => new GridRow(part.Label, part.Series.Key)
        {
            Series = part.Series,
            Part = part,
            Heading = view.AsRead(part).Signed(),
            Link = view.LinkTo(part),
        });
        return [new(view.Trail.Label, view.Series.Key) { Series = view.Series, IsStrong = true }, .. parts];
    }

    /// <summary>The same, with each named rate under its line.</summary>
    public static List<GridRow> OfSeriesAndRates(DataSetView view, MemoLines memos)
    {
        var slice = view.Slice();
        var rates = memos.All.Where(memo => memo.IsRate && memos.SlicesOf(memo).Contains(slice)).ToList();
        List<GridRow> rows = [];
        foreach (var row in OfSeries(view))
        {
            rows.Add(row);
            var own = rates.Where(rate => rate.Line is { } line && view.Hierarchy.Find(line, slice) == row.Series);
            rows.AddRange(own.Select(rate => new GridRow(rate.Name, slice) { Memo = rate }));
        }

        return rows;
    }

    /// <summary>
    /// Each memo line in the selected slice, or else company-wide, and each rate in the slices just beneath too.
    /// </summary>
    public static List<GridRow> OfMemos(DataSetView view, MemoLines memos)
    {
        var selected = view.Slice();
        List<GridRow> rows = [];
        foreach (var memo in memos.All)
        {
            var slices = memos.SlicesOf(memo);
            var slice = slices.Contains(selected) ? selected : SeriesKey.Total;
            GridRow RowIn(SeriesKey key) => new(new PlanCell(key, default, memo.Name).Name, key) { Memo = memo };

            rows.Add(RowIn(slice) with { IsStrong = true, Link = view.State.With("measure", memo.Name).Url });
            if (!memo.IsRate)
                continue;
            foreach (var part in JustBeneath(slice, slices))
                rows.Add(
                    RowIn(part) with
                    {
                        Heading = string.Join(" / ", part.Parts.Except(slice.Parts).Select(own => own.Label)),
                    }
                );
        }

        return rows;
    }

    /// <summary>The slices that divide one by the first further column.</summary>
    private static IEnumerable<SeriesKey> JustBeneath(SeriesKey slice, IReadOnlyList<SeriesKey> slices)
    {
        var beneath = slices.Where(key =>
            key.Parts.Count == slice.Parts.Count + 1 && !slice.Parts.Except(key.Parts).Any()
        );
        var byColumn = beneath.GroupBy(key => key.Parts.Except(slice.Parts).Single().Column);
        return byColumn.FirstOrDefault() ?? Enumerable.Empty<SeriesKey>();
    }
}
