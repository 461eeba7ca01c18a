using System.Globalization;
using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// Interim reports head their columns Q1, H1, 9M and FY, or Jan, Jan-Feb and Jan-Mar. Each covers the year to date.
/// </summary>
internal static partial class ToDateHeadings
{
    /// <summary>
    /// The headings as "Q2 2024 YTD"; unchanged if any is a later part of the year, since those are then the periods.
    /// </summary>
    public static List<string> Spell(List<string> headings)
    {
        var spans = headings.ConvertAll(SpanOf);
        var lengths = spans.OfType<ToDate>().Select(span => span.Months).ToHashSet();
        var others = headings.Where((_, i) => spans[i] is null);
        var hasOwnPeriods = others.Any(text => PeriodHeader.Read(text).Stamp is { Grain: not Frequency.Year });

        // January, Q1 and the year are periods in their own right, so only the lengths between them tell.
        var areHalves = lengths.SetEquals([6, 12]) && spans.Count(span => span?.Months == 6) > 1;
        if (hasOwnPeriods || (lengths.Count(months => months is 2 or (> 3 and < 12)) < 2 && !areHalves))
            return headings;

        var (marker, monthsInPart) = lengths.All(months => months % 3 == 0) ? ("Q", 3) : ("M", 1);
        if (areHalves)
            (marker, monthsInPart) = ("H", 6);
        string Spelled(ToDate span) =>
            FormattableString.Invariant($"{marker}{span.Months / monthsInPart} {span.Year} YTD");
        return [.. headings.Zip(spans, (text, span) => span is null ? text : Spelled(span))];
    }

    private static ToDate? SpanOf(string heading)
    {
        if (Interim().Match(heading) is { Success: true } match)
        {
            var stated = match.Groups["months"];
            return new(
                stated.Success ? int.Parse(stated.Value, CultureInfo.InvariantCulture) : 6,
                match.Groups["year"].Value
            );
        }

        if (PeriodHeader.Read(heading) is not ({ } stamp, var words))
            return null;
        var year = stamp.Year > 0 ? stamp.Year.ToString(CultureInfo.InvariantCulture) : "";
        return stamp.Grain switch
        {
            Frequency.Month when stamp.Month == 1 || words == StampRange.ToDate => new(stamp.Month, year),
            Frequency.Quarter when stamp.Quarter == 1 => new(3, year),
            Frequency.Year when words == "" => new(12, year),
            _ => null,
        };
    }

    [GeneratedRegex(
        "^(?:(?<months>3|6|9|12)M|H1|1H|HY)[-/ ]?(?<year>(?:FY ?)?[0-9]{2}(?:[0-9]{2})?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Interim();

    /// <summary>So many months from the start of a year.</summary>
    private sealed record ToDate(int Months, string Year);
}
