using System.Globalization;
using ForecastDashboard.Analysis.Insights;

namespace ForecastDashboard.Workspace;

/// <summary>
/// Writes numbers as finance does: with a currency and a scale, negatives in brackets, and the browser's separators.
/// </summary>
/// <param name="Settings">The data set's currency and scale.</param>
/// <param name="Locale">The separators.</param>
/// <param name="Hidden">Whether amounts are masked. Shares, changes in percent and plain numbers never are.</param>
public sealed record Numbers(DisplaySettings Settings, NumberFormatInfo Locale, bool Hidden = false)
{
    public const string Mask = "•••";
    public const string Missing = "–";

    /// <summary>Stands for a percentage that is not meaningful, as one of an amount near zero is not.</summary>
    public const string NotMeaningful = "n/m";

    /// <summary>How many decimals a table or a chart gains, at most, so that its changes can be seen.</summary>
    private const int MaxExtraDecimals = 2;

    public static IReadOnlyList<(double Size, string Suffix, string Word)> Scales { get; } =
    [(1, "", ""), (1e3, "k", "thousands"), (1e6, "m", "millions"), (1e9, "bn", "billions")];

    public static Numbers Invariant { get; } = new(new DisplaySettings(), NumberFormatInfo.InvariantInfo);

    /// <summary>
    /// What the cells of a table or the ticks of an axis are in: "$ millions" or "Trips, thousands". Empty where
    /// nothing is known.
    /// </summary>
    public string Units
    {
        get
        {
            if (Hidden)
                return "amounts hidden";
            var what = Settings.Currency == "" ? $"{Settings.Quantity}," : Settings.Currency;
            var size = Scales.FirstOrDefault(scale => scale.Size == Settings.Scale).Word;
            return $"{what} {size}".Trim(',', ' ');
        }
    }

    /// <summary>The scale in short: "m".</summary>
    public string Suffix => SuffixOf(Settings.Scale ?? 1);

    /// <summary>How many decimals a <see cref="Cell"/> has.</summary>
    internal int Decimals { get; init; } = 2;

    /// <summary>
    /// The same, with one scale and one number of decimals that suit all these amounts. Tables and charts start here.
    /// </summary>
    public Numbers For(IEnumerable<double> amounts)
    {
        var largest = amounts.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max() * Settings.Unit;
        var scale = Settings.Scale
            ?? largest switch
            {
                >= 1e10 => 1e9,
                >= 1e7 => 1e6,
                >= 1e5 => 1e3,
                _ => 1,
            };
        return this with
        {
            Settings = Settings with { Scale = scale },
            Decimals = DecimalsFor(largest / scale, scale == 1 ? 0 : 1),
        };
    }

    /// <summary>The same, with more decimals where rounding would hide one of these changes.</summary>
    public Numbers Showing(IEnumerable<double> changes)
    {
        var sizes = changes.Select(change => Math.Abs(Scaled(change))).Where(size => size > Rounding.Tolerance);
        var smallest = sizes.DefaultIfEmpty(1).Min();
        var decimals = Decimals;
        while (decimals < Decimals + MaxExtraDecimals && RoundsToZero(smallest, decimals))
            decimals++;
        return this with { Decimals = decimals };
    }

    /// <summary>An amount that stands alone: "$1.23m" or "($450.0k)".</summary>
    public string Amount(double amount)
    {
        var size = Math.Abs(amount * Settings.Unit);
        var scale = Settings.Scale
            ?? size switch
            {
                >= 999.95e6 => 1e9,
                >= 999.95e3 => 1e6,
                >= 1e5 => 1e3,
                _ => 1,
            };

        // An amount that rounds up to the next power of ten takes its decimals.
        var decimals = DecimalsFor(size / scale * 1.00006, scale == 1 ? 0 : 1);
        return Money(amount * Settings.Unit / scale, scale == 1 ? Needed(size, decimals) : decimals, SuffixOf(scale));
    }

    /// <summary>A change that stands alone: "+$1.23m" or "($450.0k)".</summary>
    public string Change(double amount) => (amount > 0 && !Hidden ? "+" : "") + Amount(amount);

    /// <summary>A <see cref="ChangeCell"/> with a plus sign where it is above zero and large enough to show.</summary>
    public string SignedCell(double change)
    {
        var cell = ChangeCell(change);
        return Scaled(change) > Rounding.Tolerance && !Hidden && !cell.StartsWith('<') ? $"+{cell}" : cell;
    }

    /// <summary>An amount in full, in the file's own unit: "$1,234,567.89".</summary>
    public string Exact(double amount) =>
        Money(amount, Needed(amount, Math.Max(2, DecimalsFor(Math.Abs(amount), 0))), SuffixOf(Settings.Unit));

    /// <summary>An amount under a heading that gives the <see cref="Units"/>: "1,234.5" or "(12.0)".</summary>
    public string Cell(double amount) => Hidden && double.IsFinite(amount) ? Mask : Plain(Scaled(amount), Decimals);

    /// <summary>
    /// A <see cref="Cell"/> that holds a change. One too small for its decimals is "&lt;0.1", not "0.0".
    /// </summary>
    public string ChangeCell(double change)
    {
        var size = Math.Abs(Scaled(change));
        var isLost = size > Rounding.Tolerance && RoundsToZero(size, Decimals);
        if (Hidden || !isLost)
            return Cell(change);
        return Write(Math.Sign(change) * Math.Pow(10, -Decimals), Decimals, "<", "");
    }

    /// <summary>One of several amounts with one scale and one number of decimals: "$18.39m" and "$0.05m".</summary>
    public string InScale(double amount) => Money(Scaled(amount), Decimals, Suffix);

    /// <summary>A change among amounts that are <see cref="InScale"/>: "+$0.05m" or "($0.05m)".</summary>
    public string ChangeInScale(double change) => (change > 0 && !Hidden ? "+" : "") + InScale(change);

    /// <summary>An amount in the <see cref="Units"/>.</summary>
    public double Scaled(double amount) => amount * Settings.Unit / (Settings.Scale ?? 1);

    /// <summary>A number that is not an amount, such as a count or a score.</summary>
    public string Plain(double number, int decimals = 0) => Write(number, decimals, "", "");

    /// <summary>A share of 1: "12.3%" or "(0.4%)".</summary>
    public string Percent(double share, int decimals = 1) => Write(100 * share, decimals, "", "%");

    /// <summary>A relative change: "+12.3%" or "(0.4%)".</summary>
    public string Growth(double share) => Write(100 * share, 1, share >= 0.0005 ? "+" : "", "%");

    /// <summary>
    /// Reads an amount as typed, such as "1,250", "$1.2m" or "(300)", into the file's unit. A number with no suffix is
    /// in the file's unit already. Group marks must stand where the locale puts them, so "1,5" is never read as 15.
    /// </summary>
    public bool TryRead(string text, out double amount)
    {
        text = string.Concat(
                (Settings.Currency == "" ? text : text.Replace(Settings.Currency, "")).Where(letter =>
                    !char.IsWhiteSpace(letter)
                )
            )
            .Replace('−', '-');
        var sign = 1;
        if (text is ['(', .. var inner, ')'] && inner is not ['-', ..])
        {
            sign = -1;
            text = inner;
        }
        var (size, suffix, _) = Scales
            .Skip(1)
            .FirstOrDefault(
                scale => text.EndsWith(scale.Suffix, StringComparison.OrdinalIgnoreCase),
                (Size: Settings.Unit, Suffix: "", Word: "")
            );
        text = text[..^suffix.Length];

        var groups =
            Locale.NumberGroupSeparator == ""
                ? []
                : text.Split(Locale.NumberDecimalSeparator)[0].Split(Locale.NumberGroupSeparator);
        var grouped =
            groups.Length < 2
            || (
                groups[0].TrimStart('-', '+') is [not '0', ..] and { Length: <= 3 }
                && groups[^1].Length == 3
                && groups[1..].All(group => Locale.NumberGroupSizes.Contains(group.Length))
            );
        var read = double.TryParse(
            text,
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowThousands,
            Locale,
            out amount
        );
        amount *= sign * (size / Settings.Unit);
        return read && grouped && double.IsFinite(amount);
    }

    private static bool RoundsToZero(double size, int decimals) => size < 0.5 * Math.Pow(10, -decimals);

    private static string SuffixOf(double size) => Scales.FirstOrDefault(scale => scale.Size == size).Suffix ?? "";

    /// <summary>About four significant digits.</summary>
    private static int DecimalsFor(double size, int least) =>
        size > 1e-9 && double.IsFinite(size)
            ? Math.Clamp(3 - (int)Math.Floor(Math.Log10(size)), least, size >= 1 ? 2 : 8)
            : least;

    /// <summary>
    /// None for a whole number and two for whole cents, whatever rounding noise they carry; otherwise
    /// <paramref name="most"/>.
    /// </summary>
    private static int Needed(double number, int most)
    {
        const double RoundingNoise = 1e-9;
        if (Math.Abs(number - Math.Round(number)) < RoundingNoise)
            return 0;
        var isWholeCents = Math.Abs(number - Math.Round(number, 2)) < RoundingNoise;
        return isWholeCents ? Math.Min(2, most) : most;
    }

    private string Money(double number, int decimals, string suffix) =>
        Hidden && double.IsFinite(number)
            ? Mask
            : Write(
                number,
                decimals,
                Settings.Currency is [_, .., var last] && char.IsLetter(last)
                    ? Settings.Currency + '\u00a0'
                    : Settings.Currency,
                suffix
            );

    private string Write(double number, int decimals, string prefix, string suffix)
    {
        if (!double.IsFinite(number))
            return Missing;
        var rounded = Math.Round(number, decimals, MidpointRounding.AwayFromZero);
        var text = prefix + Math.Abs(rounded).ToString($"N{decimals}", Locale) + suffix;
        return rounded < 0 ? $"({text})" : text;
    }
}
