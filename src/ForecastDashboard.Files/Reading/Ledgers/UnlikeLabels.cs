using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>Tells labels that do not belong in one total, such as a bank's loans and its deposits.</summary>
internal static partial class UnlikeLabels
{
    /// <summary>A column with more labels than this lists things of one kind, whatever some are called.</summary>
    private const int MaxLabels = 12;

    public static bool AreAmong(IEnumerable<string> column)
    {
        var labels = column.Distinct().Take(MaxLabels + 1).ToList();
        if (labels.Count is < 2 or > MaxLabels)
            return false;
        var plain = labels.Select(Labels.Plain).ToList();
        var areOwnedAndOwed =
            plain.Exists(label => Owned().IsMatch(label) && !Owed().IsMatch(label))
            && plain.Exists(label => Owed().IsMatch(label) && !Owned().IsMatch(label));
        var areMoneyAndThings =
            labels.Any(Lexicon.IsCount)
            && labels.Any(label => !Lexicon.CountsThings(label) && Lexicon.SideOf(label) != Side.Unknown);
        return areOwnedAndOwed || areMoneyAndThings;
    }

    [GeneratedRegex(@"\b(loans?|lending|advances|mortgages|assets)\b")]
    private static partial Regex Owned();

    [GeneratedRegex(@"\b(deposits?|liabilities)\b")]
    private static partial Regex Owed();
}
