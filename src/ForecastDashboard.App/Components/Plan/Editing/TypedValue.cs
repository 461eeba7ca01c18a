using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>What the text in a cell asks for.</summary>
internal sealed record TypedValue(OverrideKind Kind, double Value = 0)
{
    /// <summary>
    /// A plain number sets the value, or with <paramref name="adds"/> adds to it. A leading + always adds, a trailing %
    /// makes it a percentage, and "lock" locks. Null where the text is none of these.
    /// </summary>
    public static TypedValue? Read(string text, bool adds, Numbers numbers)
    {
        text = text.Trim().Replace('−', '-');
        if (text.ToUpperInvariant() is "L" or "LOCK" or "LOCKED")
            return new(OverrideKind.Lock);
        if (text is [.., '%'] or ['(', .., '%', ')'])
        {
            var plain = new Numbers(new DisplaySettings(), numbers.Locale);
            var digits = text.Remove(text.LastIndexOf('%'), 1);
            return plain.TryRead(digits, out var percent) ? new(OverrideKind.Percent, percent / 100) : null;
        }

        var hasPlus = text.StartsWith('+');
        var kind = hasPlus || adds ? OverrideKind.Add : OverrideKind.Set;
        return numbers.TryRead(hasPlus ? text[1..] : text, out var amount) ? new(kind, amount) : null;
    }

    /// <summary>
    /// Over a rate that is shown in percent, "25%" and "25" set it, and a leading + or - adds or takes off points. A
    /// rate below zero is written in brackets, as it is shown.
    /// </summary>
    public static TypedValue? ReadShare(string text, bool adds, Numbers numbers)
    {
        text = text.Trim().Replace('−', '-');
        var plain = new Numbers(new DisplaySettings(), numbers.Locale);
        var typed = Read(text.Replace("%", ""), adds || text.StartsWith('-'), plain);
        return typed is null ? null : typed with { Value = typed.Value / 100 };
    }

    /// <summary>What was typed over a series, or over a named rate in a slice, in the file's signs.</summary>
    public TypedValue AsStored(PlanSigns signs, SeriesKey key, string? rate = null) =>
        this with
        {
            Value = PlanSigns.Turn(Value, signs.OfTyped(Kind, key, rate)),
        };
}
