using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// Sets aside the dated rows of a ledger that their text shows to be no trading: balances and closing entries.
/// </summary>
internal static class LedgerRows
{
    public static void SetAside(Layout layout, ReadContext context)
    {
        if (context.IsLiteral || context.IsFirstEdition || context.Options.Kind == SeriesKind.Balance)
            return;

        // Setting rows aside renumbers the labels, so each column is looked up again.
        for (var k = 0; k < layout.Keys.Count; k++)
        {
            var suspects = layout.Keys[k].Labels.FindAll(Lexicon.MayOpenOrClose);
            var entries = suspects.FindAll(label => Lexicon.IsClosingEntry(label) && !context.Includes(label));
            Remove(layout, PlacesOf(layout.Keys[k], entries), k, "closes the year's accounts", context);

            var balances = suspects.FindAll(label =>
                Lexicon.IsOpeningBalance(label) || Lexicon.IsClosingBalance(label)
            );
            foreach (var label in balances.Where(label => !context.Includes(label)))
            {
                var places = PlacesOf(layout.Keys[k], [label]);
                if (AreOnceAYear(layout, places))
                    Remove(layout, places, k, "is a balance and no posting", context);
            }
        }
    }

    private static List<int> PlacesOf(CodedColumn key, List<string> labels)
    {
        if (labels.Count == 0)
            return [];
        var wanted = labels.ToHashSet();
        return [.. Enumerable.Range(0, key.Codes.Length).Where(place => wanted.Contains(key.LabelAt(place)))];
    }

    /// <summary>
    /// A balance brought forward falls on the edge of one month of the year. One in every month is a line of a
    /// roll-forward, and one in the middle of a month is a posting that opens a new account.
    /// </summary>
    private static bool AreOnceAYear(Layout layout, List<int> places)
    {
        var stamps = places.Select(layout.Stamps.At).ToHashSet();
        static bool IsOnEdge(Stamp stamp) =>
            stamp.Month > 0 && (stamp.Day <= 1 || stamp.Day == DateTime.DaysInMonth(stamp.Year, stamp.Month));
        var isOneMonth = stamps.DistinctBy(stamp => stamp.Month).Count() == 1;
        return isOneMonth && stamps.All(IsOnEdge) && stamps.Count < layout.Stamps.Stamps.Count;
    }

    private static void Remove(Layout layout, List<int> places, int keyPlace, string reason, ReadContext context)
    {
        if (places.Count == 0 || places.Count == layout.Rows.Count)
            return;
        var key = layout.Keys[keyPlace];
        var rows = places.ConvertAll(place => layout.Rows[place]);
        Phrase cause =
            $"{Words.Quote(key.LabelAt(places[0]))} {reason}, "
            + $"so {Words.Count(rows.Count, "row")} like it {Words.WasOrWere(rows.Count)} set aside.";
        context.Findings.Add(
            new(FindingKind.SetAside, cause, layout.Grid.At(rows[0], key.Column))
            {
                Remedy = Advice.ToSet("To keep such rows, name their text", nameof(ReadOptions.Include)),
                Fix = Answer.Keep([.. places.Select(key.LabelAt).Distinct()]),
                Count = rows.Count,
            }
        );
        context.ExplainedRows.UnionWith(rows);
        layout.RemoveRows(places.ToHashSet());
    }
}
