using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Interim reports head their columns Q1, H1, 9M and FY, or Jan, Jan-Feb and Jan-Mar. Each covers the year to date.</summary>
internal static partial class ToDateHeadings
{
    /// <summary>The headings as "Q2 2024 YTD"; unchanged if any is a later month or quarter of its own, since then those are the periods.</summary>
    public static List<string> Spell(List<string> headings)
    {
        var months = headings.ConvertAll(MonthsCovered);
        var inner = months
            .Where(found => found is { Months: 2 or (> 3 and < 12) })
            .Select(found => found!.Value.Months)
            .Distinct()
            .ToList();
        var hasOwnPeriods = headings
            .Where((_, i) => months[i] is null)
            .Any(text => PeriodHeader.Read(text).Stamp is { Grain: > Frequency.Year });
        if (inner.Count < 2 || hasOwnPeriods)
            return headings;

        var byQuarter = months.TrueForAll(found => found is null || found.Value.Months % 3 == 0);
        return
        [
            .. headings.Zip(months, (text, found) =>
                found is var (count, year)
                    ? FormattableString.Invariant(
                        $"{(byQuarter ? "Q" : "M")}{(byQuarter ? count / 3 : count)} {year} YTD"
                    )
                    : text
            ),
        ];
    }

    private static (int Months, string Year)? MonthsCovered(string heading)
    {
        if (Interim().Match(heading) is { Success: true } match)
            return (
                match.Groups["months"].Success
                    ? int.Parse(match.Groups["months"].Value, System.Globalization.CultureInfo.InvariantCulture)
                    : 6,
                match.Groups["year"].Value
            );

        var (stamp, words) = PeriodHeader.Read(heading);
        int? months = stamp switch
        {
            { Grain: Frequency.Month, Month: var month } when month == 1 || words == "ytd" => month,
            { Grain: Frequency.Quarter, Quarter: 1 } => 3,
            { Grain: Frequency.Year } when words == "" => 12,
            _ => null,
        };
        return months is null
            ? null
            : (months.Value, stamp!.Value.Year > 0 ? FormattableString.Invariant($"{stamp.Value.Year}") : "");
    }

    [GeneratedRegex(
        @"^(?:(?<months>3|6|9|12)M|H1|1H|HY)[-/ ]?(?<year>(?:FY ?)?[0-9]{2}(?:[0-9]{2})?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Interim();
}
