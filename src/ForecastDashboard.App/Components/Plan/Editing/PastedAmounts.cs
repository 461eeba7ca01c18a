using System.Globalization;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>Reads the numbers of a pasted range as freely as those of a file, all with one decimal mark.</summary>
internal sealed class PastedAmounts
{
    private readonly Numbers _numbers;
    private readonly DecimalMark _mark;

    /// <summary>The decimal mark is the browser's, unless the cells can be read only with the other.</summary>
    public PastedAmounts(IReadOnlyList<string> cells, Numbers numbers)
    {
        bool Needs(DecimalMark mark, DecimalMark instead) =>
            cells.Any(text => IsNumber(text, mark) && !IsNumber(text, instead));

        var usesComma = numbers.Locale.NumberDecimalSeparator == ",";
        var own = usesComma ? DecimalMark.Comma : DecimalMark.Point;
        var other = usesComma ? DecimalMark.Point : DecimalMark.Comma;
        _numbers = numbers;
        _mark = Needs(other, own) && !Needs(own, other) ? other : own;
    }

    /// <summary>Whether a cell leaves the forecast as it is: it is empty, or says "n/a".</summary>
    public static bool IsBlank(string text) =>
        NumberText.Classify(text) is NumberKind.Empty or NumberKind.Placeholder && !IsDash(text);

    /// <summary>Null where the text is no value.</summary>
    public TypedValue? Read(string text, bool adds)
    {
        var kind = adds || text.StartsWith('+') ? OverrideKind.Add : OverrideKind.Set;
        if (IsDash(text))
            return new(kind, 0);
        if (IsInAnotherCurrency(text))
            return null;

        return NumberText.Parse(text, _mark, out var value) switch
        {
            NumberKind.Percent => new(OverrideKind.Percent, value),
            NumberKind.Number => new(kind, HasScale(text, value) ? value / _numbers.Settings.Unit : value),
            _ => TypedValue.Read(text, adds, _numbers),
        };
    }

    private static bool IsNumber(string text, DecimalMark mark) => NumberText.Parse(text, mark, out _).IsNumber();

    private static bool IsCurrencySign(char letter) =>
        char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;

    /// <summary>Accounting formats show 0 as a dash.</summary>
    private static bool IsDash(string text) =>
        string.Concat(text.Where(letter => !IsCurrencySign(letter))).Trim() is "-" or "–" or "—";

    private bool IsInAnotherCurrency(string text)
    {
        var own = _numbers.Settings.Currency;
        return own.Any(IsCurrencySign) && text.Any(letter => IsCurrencySign(letter) && !own.Contains(letter));
    }

    /// <summary>"1.2m" is in whole units, and a bare number is in the file's own.</summary>
    private bool HasScale(string text, double value)
    {
        var bare = string.Concat(text.Where(letter => !char.IsLetter(letter)));
        return NumberText.Parse(bare, _mark, out var unscaled).IsNumber() && Math.Abs(unscaled) != Math.Abs(value);
    }
}
