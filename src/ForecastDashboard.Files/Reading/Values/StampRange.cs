using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Reads a period that is given by its two ends: "Jan-Mar 2024", "1 Jan to 31 Jan 2024".</summary>
internal static partial class StampRange
{
    /// <summary>The quarter or year that the range covers, or else its end. Any other run from January is marked in <paramref name="rest"/> as to date.</summary>
    public static Stamp? Parse(string folded, StampStyle style, out string rest)
    {
        rest = "";
        if (Joint().Match(folded) is not { Success: true } joint || Joint().IsMatch(folded, joint.Index + joint.Length))
            return null;
        var (left, right) = (folded[..joint.Index], folded[(joint.Index + joint.Length)..]);
        if (StampParser.Parse(right, style) is not { Grain: Frequency.Month or Frequency.Day } end)
            return null;
        if (
            StampParser.Parse(end.Day > 0 ? left + "," : left, style) is not { Month: > 0 } start
            || start.Grain != end.Grain
        )
            return null;

        var months =
            1
            + (
                start.Year > 0
                    ? ((end.Year - start.Year) * 12) + end.Month - start.Month
                    : (end.Month - start.Month + 12) % 12
            );
        if (start.Month == 1 && end.Day == 0 && months is 2 or (> 3 and < 12))
            rest = "ytd";
        return months switch
        {
            3 when end.Month % 3 == 0 => new Stamp(end.Year, Quarter: end.Month / 3),
            12 when end.Year > 0 => new Stamp(end.Year) { IsFiscal = end.Month != 12 },
            1 or 3 => end,
            2 when end.Day > 0 => end,
            _ => rest == "" ? null : end,
        };
    }

    [GeneratedRegex(@" (?:-|–|to|bis|au|t/m) |(?<=\p{L}\.?)[-–](?=\p{L})")]
    private static partial Regex Joint();
}
