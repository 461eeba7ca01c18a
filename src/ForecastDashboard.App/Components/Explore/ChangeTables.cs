using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Explore;

/// <summary>What changes from the year before to the headline period, part by part.</summary>
internal static class ChangeTables
{
    private const int Rows = 8;

    /// <summary>A tile with a smaller share of the area has no room for its name.</summary>
    private const double SmallestTile = 0.022;

    /// <summary>
    /// A tail with a larger share would dwarf the other tiles, so then only the <see cref="MostTiles"/> largest are
    /// drawn.
    /// </summary>
    private const double LargestTail = 0.6;

    private const int MostTiles = 20;

    /// <summary>Growth of this size or more takes the strongest shade, whatever the other tiles do.</summary>
    private const double StrongGrowth = 0.25;

    /// <summary>It folds the same parts into "Other" as the stacked chart beside it does.</summary>
    public static TableView SharesOfChange(this DataSetView view, Split split)
    {
        var headline = view.Read(view.Outlook);
        var parts = view.Outlook.Contributions(split).Select(view.Read).ToList();
        var folded = view.Colours.Largest(split).Tail.Select(part => part.Series).ToHashSet();
        var shown = parts.FindAll(part => !folded.Contains(part.Part.Series));
        var tail = parts.FindAll(part => folded.Contains(part.Part.Series));
        List<Contribution> rows =
            tail.Count == 0 ? shown : [.. shown, tail.Together(view.Series, view.Other(tail.Count))];

        var sizes = rows.Select(part => part.Value).Append(headline.Value);
        var scale = view.Numbers.For(sizes).Showing(rows.Select(part => part.Change).Append(headline.Change ?? 0));
        var longest = rows.Max(part => Math.Abs(part.Change));
        var hasShares = rows.HaveMeaningfulShares();
        TableRow RowOf(Contribution part, int index)
        {
            var share = hasShares ? new TableCell(null, part.Share ?? double.NaN) : Numbers.NotMeaningful;
            var withBar = share with { Bar = longest > 0 ? part.Change / longest : 0 };
            var isOther = index == shown.Count;
            return new([part.Part.Signed(), part.Value, part.OwnChange(), part.Growth(), withBar])
            {
                Link = isOther ? null : view.LinkTo(part.Part),
                Ink = isOther ? Ink.Other : view.Colours.In(split, part.Part.Series),
            };
        }

        TableColumn[] columns =
        [
            new(view.PartHeading),
            new(headline.Period.Label(), scale.Cell),
            new("Change", scale.ChangeCell),
            new("Growth", scale.Growth),
            new("Share", share => scale.Percent(share, 0)) { Term = "Share of change", Stored = "Share of change" },
        ];
        TableRow total = new([view.Trail.Label, headline.Value, headline.Change, headline.Growth, ""]);
        var title = $"What drives the change from {headline.PriorPeriod.Label()} to {headline.Period.Label()}";
        return new TableView(title, columns, [.. rows.Select(RowOf), total with { IsStrong = true }])
        {
            Units = scale.Units,
        };
    }

    /// <summary>Null where nothing under the series moves.</summary>
    public static TableView? Movers(this DataSetView view)
    {
        var (rises, falls) = view.Outlook.BiggestMovers(4);
        Contribution[] moves = [.. rises.Concat(falls).Select(view.Read).OrderByDescending(move => move.Change)];
        if (moves.Length == 0 || view.Outlook.Headline.Prior is null)
            return null;

        var scale = view.Numbers.For(moves.Select(move => move.Value)).Showing(moves.Select(move => move.Change));
        var longest = moves.Max(move => Math.Abs(move.Change));
        var headline = view.Read(view.Outlook);
        return new TableView(
            $"Biggest movers, {headline.PriorPeriod.Label()} to {headline.Period.Label()}",
            [
                new("Leaf") { Term = "Leaf" },
                new(headline.Period.Label(), scale.Cell),
                new("Growth", scale.Growth),
                new(moves.Any(move => move.Part.Sign < 0) ? "Effect" : "Change", scale.ChangeCell),
            ],
            [
                .. moves.Select(move =>
                    view.RowOf(
                        move.Part.Series,
                        move.Value,
                        move.Growth(),
                        new TableCell(null, move.Change) { Bar = move.Change / longest }
                    )
                ),
            ]
        )
        {
            Units = scale.Units,
        };
    }

    public static Figure Treemap(this DataSetView view, Split split)
    {
        var headline = view.Read(view.Outlook);
        var all = view
            .Outlook.Contributions(split)
            .Select(view.Read)
            .OrderByDescending(part => Math.Abs(part.Value))
            .ToList();
        var whole = all.Sum(part => Math.Abs(part.Value));
        var roomy = all.Count(part => Math.Abs(part.Value) > SmallestTile * whole);
        var (shown, tail) = Fold(all, Math.Max(Rows, roomy + 1));
        var dwarfed = tail.Sum(part => Math.Abs(part.Value)) > LargestTail * whole;
        if (dwarfed)
            (shown, tail) = Fold(all, MostTiles + 1);
        Contribution[] parts =
            tail.Length == 0 ? shown : [.. shown, tail.Together(view.Series, view.Other(tail.Length))];
        var drawn = dwarfed ? shown.Length : parts.Length;
        double?[] growth = [.. parts.Select(part => headline.Prior is null ? null : part.Growth())];
        var strong = Math.Clamp(2 * parts.TypicalGrowth(), 0.02, StrongGrowth);
        var title = $"{view.Series.Name} in {headline.Period.Label()}: size and growth by {view.PartNoun}";
        var tiles = new TilesMark(
            "Forecast",
            [.. parts.Select((part, i) => i < drawn ? part.Value : double.NaN)],
            [.. growth.Select(share => (share ?? 0) / strong)]
        )
        {
            Notes = [.. growth.Select(share => share is null ? null : view.Numbers.Growth(share.Value))],
            Links = [.. parts.Select((part, i) => i < shown.Length ? view.LinkTo(part.Part) : null)],
        };
        var scale = view.Numbers.For(parts.Select(part => part.Value));
        var coverage = drawn < parts.Length ? $"The {drawn} largest of {scale.Plain(all.Count)}" : "Area is size";

        TableRow RowAt(Contribution part, int i) =>
            new([part.Part.Signed(), part.Value, growth[i]]) { Link = tiles.Links[i] };
        TableColumn[] columns =
        [
            new(view.PartHeading),
            new(headline.Period.Label(), scale.Cell),
            new("Growth", scale.Growth),
        ];
        return new Figure(title, [.. parts.Select(part => part.Part.Signed())], [tiles], view.Numbers)
        {
            Subtitle = $"{coverage}. Blue rises on {headline.PriorPeriod.Label()}, and orange falls",
            Table = () => new TableView(title, columns, [.. parts.Select(RowAt)]) { Units = scale.Units },
        };
    }

    /// <summary>
    /// A row that leads to a series from anywhere in the tree: its own label, with the way to it underneath.
    /// </summary>
    public static TableRow RowOf(this DataSetView view, Series series, params TableCell[] cells) =>
        series.Key.Parts.Except(view.Series.Key.Parts).ToList() is [.. var way, var last]
            ? new([new TableCell(last.Label) { Stored = series.Name }, .. cells])
            {
                Link = view.LinkTo(series),
                Note = way.Count == 0 ? null : string.Join(" / ", way.Select(part => part.Label)),
            }
            : new([series.Name, .. cells]) { Link = view.LinkTo(series) };

    /// <summary>The tail takes one of the places, so it never holds a single part.</summary>
    private static (Contribution[] Shown, Contribution[] Tail) Fold(List<Contribution> parts, int places) =>
        parts.Count <= places ? ([.. parts], []) : ([.. parts.Take(places - 1)], [.. parts.Skip(places - 1)]);
}
