using ForecastDashboard.Files.Writing.Excel;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>Makes the cells of amounts that share one scale, for pages and for Excel alike.</summary>
internal sealed class PackAmounts
{
    /// <summary>
    /// A statement has up to six digits in a cell, so that a month's variance shows beside a year's revenue.
    /// </summary>
    private const double MaxShown = 1e6;

    /// <summary>Below this, a scaled amount gets a decimal.</summary>
    private const double MinWhole = 1e4;

    private readonly Numbers _unscaled;
    private readonly Numbers _scale;
    private readonly AmountFormat _format;

    /// <summary>
    /// The scale that she has chosen, or else one that suits these amounts. It is never below the file's unit.
    /// </summary>
    public PackAmounts(Numbers numbers, IEnumerable<double> amounts)
    {
        _unscaled = numbers;
        var settings = numbers.Settings;
        var largest = amounts.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var sizes = Numbers.Scales.Select(scale => scale.Size);
        var suited = sizes.FirstOrDefault(size => largest * settings.Unit / size < MaxShown, sizes.Last());
        var size = Math.Max(settings.Scale ?? suited, settings.Unit);

        _scale = (numbers with { Settings = settings with { Scale = size } }).For([largest]);
        if (_scale.Scaled(largest) >= MinWhole)
            _scale = _scale with { Decimals = 0 };
        _format = FormatOf(_scale);
    }

    private PackAmounts(Numbers unscaled, Numbers scale)
    {
        _unscaled = unscaled;
        _scale = scale;
        _format = FormatOf(scale);
    }

    public string Units => _scale.Units;

    /// <summary>Whether it is in thousands or more.</summary>
    public bool IsScaled => _scale.Suffix != "";

    /// <summary>
    /// A number format can only divide by thousands, so a scale below the file's unit falls back to that unit.
    /// </summary>
    public static AmountFormat FormatOf(Numbers numbers)
    {
        var settings = numbers.Settings;
        var scale = Math.Max(settings.Scale ?? settings.Unit, settings.Unit);
        var units = (numbers with { Settings = settings with { Scale = scale } }).Units;
        return new AmountFormat(units, (int)Math.Round(Math.Log(scale / settings.Unit, 1000)));
    }

    /// <summary>Green where favourable and red where adverse; null for no variance.</summary>
    public static Tone? ToneOf(double variance) =>
        variance switch
        {
            > 0 => Tone.Favourable,
            < 0 => Tone.Adverse,
            _ => null,
        };

    public double Scaled(double amount) => _scale.Scaled(amount);

    public PackCell Amount(double amount) =>
        new(_scale.Cell(amount), amount) { Format = _format.Code(_scale.Decimals) };

    public PackCell Variance(double variance) => Coloured(Amount(variance), _scale.Cell(variance));

    /// <summary>A step of a bridge, which has a bar however small it is, and so is never called 0.</summary>
    public string Step(double change) => _scale.SignedCell(change);

    /// <summary>
    /// An amount in a sentence. It has the digits of its cell, "$229k" for 229, unless the next scale up suits it.
    /// </summary>
    public string InWords(double amount)
    {
        const double NextScale = 999.5;
        var suitsNextScale = _unscaled.Settings.Scale is null && Math.Abs(Scaled(amount)) >= NextScale;
        return Shows(amount) && !suitsNextScale ? _scale.InScale(amount) : _unscaled.Amount(amount);
    }

    /// <summary>
    /// For a further measure or a rate, which may not be money: no currency, and a scale of its own. Where that is
    /// this one's too, it has the same decimals.
    /// </summary>
    public PackAmounts OwnScaleFor(IEnumerable<double> amounts)
    {
        var own = new PackAmounts(_unscaled with { Settings = new() }, amounts);
        var isAlike = own.IsScaled && own._scale.Suffix == _scale.Suffix;
        return isAlike ? new(own._unscaled, own._scale with { Decimals = _scale.Decimals }) : own;
    }

    public PackAmounts WithoutCurrency()
    {
        static Numbers Bare(Numbers numbers) => numbers with { Settings = numbers.Settings with { Currency = "" } };
        return new(Bare(_unscaled), Bare(_scale));
    }

    /// <summary>The same scale, with the decimals that suit other amounts.</summary>
    public PackAmounts For(IEnumerable<double> amounts) => new(_scale, amounts);

    /// <summary>Whether an amount is more than its cell would round away.</summary>
    public bool Shows(double amount) => Math.Abs(Scaled(amount)) >= 0.5 * Math.Pow(10, -_scale.Decimals);

    public PackCell Share(double share, int decimals = 1) =>
        new(_scale.Percent(share, decimals), share) { Format = decimals == 0 ? "0%_);(0%)" : "0.0%_);(0.0%)" };

    /// <summary>A variance as a share, unless it says more about a small base than about the variance.</summary>
    public PackCell Relative(double share)
    {
        const double MaxMeaningful = 2;
        return Coloured(Share(share), Math.Abs(share) > MaxMeaningful ? Numbers.NotMeaningful : _scale.Percent(share));
    }

    /// <summary>The variance of a margin, in percentage points.</summary>
    public PackCell Points(double variance) =>
        Coloured(Share(variance), _scale.Percent(variance).Replace("%", "pt", StringComparison.Ordinal));

    /// <summary>One that rounds to 0 has no colour. </summary>
    private static PackCell Coloured(PackCell cell, string text)
    {
        var isZero = text.Contains('0') && !text.Any(digit => digit is >= '1' and <= '9');
        return cell with { Text = text, Tone = isZero ? null : ToneOf(cell.Value), IsVariance = true };
    }
}
