using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace;

namespace ForecastDashboard.App.Components.Plan;

/// <summary>Says what a plan's entries do.</summary>
internal static class PlanWords
{
    private const int MostListed = 4;

    public static string KindOf(PlanEntry entry) =>
        entry switch
        {
            Override { Kind: OverrideKind.Lock } => "Lock",
            Override => "Override",
            BreakMark => "Break",
            Impact => "Impact",
            RunRate => "Run rate",
            DriverPath => "Driver path",
            TimeTie => "Tie",
            DerivedMeasure => "Measure",
            CostMark => "Cost or income",
            _ => "Scenario",
        };

    public static SeriesKey? SeriesOf(PlanEntry entry) =>
        entry switch
        {
            Override one => one.Series,
            Shift shift => shift.Series,
            TimeTie tie => tie.Tie.Series,
            CostMark mark => mark.Series,
            _ => null,
        };

    /// <summary>"Repayment: FY2023 set to $120bn".</summary>
    public static string Sentence(PlanEntry entry, Numbers numbers) =>
        (SeriesOf(entry) is { } key ? $"{Adjustment.NameOf(key)}: " : "")
        + entry switch
        {
            Override { Kind: OverrideKind.Set } one => $"{one.Period.Label()} set to {numbers.Exact(one.Value)}",
            Override { Kind: OverrideKind.Lock } one => $"{one.Period.Label()} locked",
            Override one => $"{one.Period.Label()} {UpOrDown(one.Value, one.Kind == OverrideKind.Percent, numbers)}",
            BreakMark mark =>
                $"New shares from {mark.Period.Label()}, {(mark.FadeOver is { } over ? $"fading over {mark.Period.Frequency.Count(over)}" : "lasting")}"
                    + (mark.TotalFromAllHistory ? ", with the total fitted on all its history" : ""),
            Impact impact =>
                $"{UpOrDown(impact.Size, impact.IsShare, numbers)}{(impact.IsShare ? "" : $" each {impact.From.Frequency.Noun()}")} from {impact.From.Label()}"
                    + (impact.Until is { } until ? $" to {until.Label()}" : "")
                    + (impact.PhaseIn > 1 ? $", phased in over {impact.From.Frequency.Count(impact.PhaseIn)}" : ""),
            RunRate rate =>
                $"{(rate.Window == 1 ? "the last value" : $"the average of the last {numbers.Plain(rate.Window)}")}, {(rate.ExtendsTrend ? "with its trend extended" : "held flat")}",
            DriverPath path =>
                $"{path.Driver} at {Few(path.Values.Index().Where(value => !double.IsNaN(value.Item)).Select(value => $"{Figure(value.Item, numbers, masked: true)} in {(path.From + value.Index).Label()}"))}",
            TimeTie { Tie: var tie } =>
                $"tied to {TotalsOf(tie, numbers)}, with {tie.Settings?.ToString() ?? "settings found by backtest"}",
            DerivedMeasure measure => $"{measure.Name} = {Formula(measure, numbers)}",
            CostMark mark => mark.IsCost ? "more is adverse" : "more is favourable",
            Scenario scenario => scenario.Name,
            _ => entry.Title,
        };

    /// <summary>The sentence, with its reason and author.</summary>
    public static string Signed(PlanEntry entry, Numbers numbers) =>
        $"{Sentence(entry, numbers)}. {entry.Reason} ({entry.Author})";

    public static Assumption AsAssumption(Adjustment entry, Numbers numbers) =>
        new(KindOf(entry), Signed(entry, numbers));

    public static string Formula(DerivedMeasure measure, Numbers numbers)
    {
        string Weighted(MeasureTerm term, int place) =>
            (
                term.Weight < 0 ? (place == 0 ? "−" : " − ")
                : place == 0 ? ""
                : " + "
            )
            + (Math.Abs(term.Weight) == 1 ? "" : $"{Figure(Math.Abs(term.Weight), numbers)} × ")
            + Adjustment.NameOf(term.Series);
        var body =
            measure.Form == MeasureForm.Product
                ? string.Join(
                    " × ",
                    measure.Terms.Select(term =>
                        Adjustment.NameOf(term.Series) + (term.Weight == 1 ? "" : $" ^ {Figure(term.Weight, numbers)}")
                    )
                )
                : string.Concat(measure.Terms.Select(Weighted));
        var grouped =
            measure.Terms.Count > 1
            && measure.Form != MeasureForm.Product
            && (measure.Over is not null || measure.Factor != 1)
                ? $"({body})"
                : body;
        return (measure.Factor == 1 ? "" : $"{Figure(measure.Factor, numbers)} × ")
            + grouped
            + (measure.Over is { } over ? $" ÷ {Adjustment.NameOf(over)}" : "");
    }

    /// <summary>One edit, for the log: "Override added. Total: 2024 set to 120".</summary>
    public static string Summary(PlanChange change, Numbers numbers)
    {
        if (change.Note is { } note)
            return note;
        var slots = change.Added.Select(entry => entry.Slot).ToHashSet();
        var earlier = change.Removed.ToDictionary(entry => entry.Slot);
        return string.Join(
            "; ",
            change
                .Added.Select(entry =>
                    $"{KindOf(entry)} {(earlier.TryGetValue(entry.Slot, out var was) ? "changed" : "added")}. {Sentence(entry, numbers)}{(was is null ? "" : $" (was {Sentence(was, numbers)})")}"
                )
                .Concat(
                    change
                        .Removed.Where(entry => !slots.Contains(entry.Slot))
                        .Select(entry => $"{KindOf(entry)} removed. {Sentence(entry, numbers)}")
                )
        );
    }

    /// <summary>A number with all the digits that it has, as it would be typed.</summary>
    public static string Figure(double value, Numbers numbers, bool masked = false) =>
        masked && numbers.Hidden ? Numbers.Mask : value.ToString("#,0.##########", numbers.Locale);

    /// <summary>A plain number as typed in the browser's locale.</summary>
    /// <exception cref="InputException">It is not one.</exception>
    public static double ReadNumber(string text, string what, Numbers numbers) =>
        ReadAmount(text, what, new Numbers(new DisplaySettings(), numbers.Locale));

    /// <exception cref="InputException">It is not an amount.</exception>
    public static double ReadAmount(string text, string what, Numbers numbers) =>
        numbers.TryRead(text, out var amount)
            ? amount
            : throw new InputException(
                $"{what}: \"{text}\" is not a number. Write it like {1250.5.ToString("N1", numbers.Locale)}."
            );

    /// <summary>What a typed amount is in: the file's own unit, whatever scale the tables show.</summary>
    public static Numbers AsTyped(Numbers numbers) =>
        numbers with
        {
            Settings = numbers.Settings with { Scale = numbers.Settings.Unit },
        };

    private static string UpOrDown(double size, bool isShare, Numbers numbers) =>
        $"{(size < 0 ? "down" : "up")} {(isShare ? $"{Figure(100 * Math.Abs(size), numbers)}%" : numbers.Exact(Math.Abs(size)))}";

    private static string TotalsOf(Tie tie, Numbers numbers) =>
        tie.Totals.Count == 0
            ? $"a model of its {tie.Frequency.Noun()}s"
            : Few(
                tie.Totals.Select(total =>
                    $"{numbers.Exact(total.Value)}{(total.Series.Equals(tie.Series) ? "" : $" for {Adjustment.NameOf(total.Series)}")} in {total.Period.Label()}"
                )
            );

    private static string Few(IEnumerable<string> items) =>
        items.ToList() is var all && all.Count > MostListed
            ? $"{string.Join(", ", all.Take(MostListed - 1))} and {all.Count - MostListed + 1} more"
            : all.InWords();
}
