using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>
/// Guesses whether the values are flows, balances or rates. Numbers alone cannot tell, so the words decide.
/// </summary>
internal static class KindGuess
{
    private const int MaxLabelsSearched = 500;
    private const int RowsSampled = 50;
    private const double MaxRate = 1000;

    /// <summary>More lines than this beside opening and closing balances are a statement of flows.</summary>
    private const int MaxLinesOfARollForward = 10;

    public static SeriesKind Of(Layout layout, string fileName, FindingList findings)
    {
        var valueName = layout.ValueName ?? "";
        if (layout.IsTransactions)
            return Lexicon.SuggestsBalance(valueName) ? SeriesKind.Balance : SeriesKind.Flow;
        var isTrialBalance =
            layout is { IsNetted: true, Kind: TableLayout.Across }
            && layout.Titles.Any(title => Labels.Plain(title).Contains("trial balance"));
        if (Lexicon.SuggestsBalance(valueName) || isTrialBalance || AreRates(layout) || IsRollForward(layout, findings))
            return SeriesKind.Balance;
        if (Lexicon.SideOf(valueName) is Side.Cost or Side.Income or Side.Result)
            return SeriesKind.Flow;

        var totals = LineLabels(layout)
            .Where(label => Labels.Plain(label).StartsWith("total assets", StringComparison.Ordinal));
        string[] names =
        [
            .. layout.Titles,
            .. totals,
            layout.Grid.Name ?? "",
            Path.GetFileNameWithoutExtension(fileName),
        ];
        var saysBalance = names.Any(name =>
            Lexicon.SuggestsBalance(name) && Lexicon.SideOf(name) is not (Side.Cost or Side.Income)
        );
        return saysBalance ? SeriesKind.Balance : SeriesKind.Flow;
    }

    /// <summary>
    /// Whether the values are yields, prices or indices, which add up neither over lines nor over time.
    /// </summary>
    public static bool AreRates(Layout layout)
    {
        if (layout.IsTransactions || layout.Level is not null)
            return false;
        if (
            layout.Captions.Exists(Lexicon.SuggestsRate)
            || Labels.Plain(layout.ValueName ?? "").EndsWith(" rate", StringComparison.Ordinal)
        )
            return true;

        // "Percent" may stand in any title, and a yield may be a harvest, so the numbers must be small too.
        var labels = LineLabels(layout);
        string[] names = [layout.ValueName ?? "", .. layout.Titles];
        var saysRate = names.Any(Lexicon.SuggestsRate) || (labels.Count > 0 && labels.TrueForAll(Lexicon.SuggestsRate));
        var rows = ColumnProfile.Sample(layout.Rows, RowsSampled);
        var sizes = rows.SelectMany(row =>
            layout.Values.Select(value => NumberText.SizeOf(layout.Grid[row, value.Column]))
        );
        return saysRate && sizes.Count(size => size > MaxRate) * 10 < sizes.Count(size => !double.IsInteger(size));
    }

    private static List<string> LineLabels(Layout layout)
    {
        var ofRows = layout.Keys.Where(key => key.Count < MaxLabelsSearched).SelectMany(key => key.StatedLabels);
        var ofColumns = layout.Values.Take(MaxLabelsSearched).SelectMany(value => value.Labels);
        return [.. ofRows.Union(ofColumns)];
    }

    private static bool IsRollForward(Layout layout, FindingList findings)
    {
        var labels = LineLabels(layout);
        if (
            labels.Count > MaxLinesOfARollForward
            || !labels.Exists(Lexicon.IsOpeningBalance)
            || labels.Find(Lexicon.IsClosingBalance) is not { } closing
        )
            return false;
        findings.Warn(
            FindingKind.Assumption,
            null,
            $"The lines lead to {Words.Quote(closing)}, so all were taken as balances. "
                + $"A year shows its last period, for the movements too.",
            Advice.ToSet(
                "To add up the movements over time, without the balances, say so",
                nameof(ReadOptions.Kind),
                "flow"
            ),
            new("Read the movements as flows", options => options with { Kind = SeriesKind.Flow })
        );
        return true;
    }
}
