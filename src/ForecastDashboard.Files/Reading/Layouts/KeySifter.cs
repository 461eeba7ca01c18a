using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// Sees whether a table's rows are transactions, and keeps the key columns that tell its series apart.
/// </summary>
internal sealed class KeySifter(Layout layout, ReadContext context, bool hasSections)
{
    private const int MaxKeysOfTransactions = 3;
    private const int SeriesAlwaysAllowed = 24;
    private const int MinRowsForALabel = 8;

    /// <summary>A mark such as "provisional" splits most series in two. A mistyped label splits only one.</summary>
    private const double MinSplitByAnAttribute = 1.5;

    private const double MinShareBlankInARemark = 0.8;

    private int Rows => layout.Rows.Count;

    private int Stamps => layout.Stamps.Stamps.Count;

    public void Sift()
    {
        var all = layout.Keys;
        var keys = all.FindAll(key => context.Names(key.Name) || IsSection(key) || !IsDifferentInMostRows(key));
        var census = Census.Of(layout, keys);
        layout.IsTransactions = AreTransactions(census, hasReferences: keys.Count < all.Count);

        keys = KeyColumns.WithoutConstants(layout, keys, context);
        layout.Keys = layout.IsTransactions ? ForTransactions(keys) : WithoutAttributes(keys, census);
        if (layout.IsTransactions)
            ReportSummedOver([.. keys.Except(layout.Keys)]);
        else
            ReportLeftOut([.. all.Except(layout.Keys).Where(key => key.Count > 1)]);
    }

    private bool IsSection(CodedColumn key) => hasSections && key == layout.Keys[0];

    private bool IsMeasure(CodedColumn key) => KeyColumns.IsMeasure(key, layout, context);

    /// <summary>An invoice number or a description. A small table has too few rows to tell.</summary>
    private bool IsDifferentInMostRows(CodedColumn key) =>
        Stamps >= 4 && (Rows < 12 ? key.Count >= Rows : key.Count * 2 >= Rows);

    /// <summary>
    /// Transactions come several to a series and period, or leave most of the days of each series empty.
    /// </summary>
    private bool AreTransactions(Census census, bool hasReferences)
    {
        var dayStamps = layout.Stamps.Stamps.Where(stamp => stamp.Grain == Frequency.Day);
        var days = Rhythm.PeriodsOf(dayStamps);
        var isDaily = days.Count * 2 > Stamps && Rhythm.Of(days, default).Frequency == Frequency.Day;
        var periods = isDaily ? days.Max() - days.Min() + 1 : Stamps;
        var shareFilled = (Rows - census.Repeats) / ((double)census.Series * periods);
        var shareRepeated = (double)census.Repeats / Rows;
        if (isDaily)
            return shareRepeated > 0.1 || shareFilled < 0.4;
        return shareRepeated > (hasReferences ? 0.3 : 0.55) || (shareFilled < 0.1 && Rows < 3 * census.Series);
    }

    /// <summary>
    /// Drops a column that changes from period to period within a series, such as a mark for provisional figures.
    /// </summary>
    private List<CodedColumn> WithoutAttributes(List<CodedColumn> keys, Census census)
    {
        var suspects = keys.FindAll(key =>
            !context.Names(key.Name) && !IsMeasure(key) && !key.Labels.Contains(Series.All)
        );
        foreach (var key in Enumerable.Reverse(suspects))
        {
            var rest = keys.FindAll(other => other != key);
            var series = census.SeriesBy(rest);
            var isRemark = key.Codes.AsSpan().Count(0) > MinShareBlankInARemark * Rows;
            var isOnlyUsualKey = rest.Count == 0 && Lexicon.IsUsualKey(key.Name);
            var splitsMostSeries = census.Series >= MinSplitByAnAttribute * series && !isOnlyUsualKey;
            var isRoomWithout = (long)series * Stamps >= Rows - census.Repeats;
            if (series == census.Series || !(isRemark || splitsMostSeries) || !isRoomWithout)
                continue;

            var without = Census.Of(layout, rest);
            if (without.Repeats != census.Repeats)
                continue;
            keys = rest;
            census = without;
        }

        return keys;
    }

    /// <summary>
    /// The user's columns; or else the account, and then the usual columns with few labels, for as long as most series
    /// have rows in most months.
    /// </summary>
    private List<CodedColumn> ForTransactions(List<CodedColumn> keys)
    {
        if (context.Options is { Formulas: not null, Structure: null })
            return keys;
        if (context.NamedKeys.Count > 0 || context.Options.Structure?.Trim() == "")
            return keys.FindAll(key => context.Names(key.Name) || IsMeasure(key));
        if (context.Options.Formulas is not null)
            return keys;

        var months = layout.Stamps.Stamps.DistinctBy(stamp => (stamp.Year, stamp.Month)).Count();
        var maxSeries = Math.Max(SeriesAlwaysAllowed, Rows / months / 2);
        var open = keys.FindAll(key => !IsMeasure(key) && !Lexicon.IsContraAccount(key.Name));
        var account = open.Find(key => !context.IsFirstEdition && (IsSection(key) || Lexicon.IsAccount(key.Name)));
        var chosen = open.FindAll(key => key == account || context.Keeps(key.Name));
        foreach (var key in open.Except(chosen).OrderBy(key => (!Lexicon.IsUsualKey(key.Name), key.Count)).ToList())
        {
            var fits = chosen.Count < MaxKeysOfTransactions && Census.Of(layout, [.. chosen, key]).Series <= maxSeries;
            if (fits || (chosen.Count == 0 && key.Count * MinRowsForALabel <= Rows))
                chosen.Add(key);
        }

        return keys.FindAll(key => chosen.Contains(key) || IsMeasure(key));
    }

    private void ReportSummedOver(List<CodedColumn> dropped)
    {
        var dimensions = dropped.FindAll(key => key.Count > 1 && key.Count * MinRowsForALabel <= Rows);
        if (dimensions.Count == 0 || context.Options.Structure is not null)
            return;
        var names = Words.List(dimensions.Select(key => key.Name), 6);
        context.Findings.Add(
            new(FindingKind.SetAside, $"the rows are summed over {names}.", layout.HeadingOf(dimensions[0].Column))
            {
                Remedy = Advice.ToSet(
                    "To see them by such a column, put it in the structure",
                    nameof(ReadOptions.Structure)
                ),
                Stake = 0,
            }
        );
    }

    private void ReportLeftOut(List<CodedColumn> dropped)
    {
        if (dropped.Count == 0)
            return;
        context.Findings.Note(
            FindingKind.SetAside,
            layout.HeadingOf(dropped[0].Column),
            $"no series is told apart by {Words.List(dropped.Select(key => key.Name))}, "
                + $"which {Words.WasOrWere(dropped.Count)} left out."
        );
    }
}
