using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan;

/// <summary>Says what a plan's entries do.</summary>
internal static class PlanWords
{
    private const int MostListed = 4;
    private const int RateDecimals = 4;

    public static string KindOf(PlanEntry entry) =>
        entry switch
        {
            Override { Kind: OverrideKind.Lock } => "Lock",
            Override => "Override",
            RateOverride => "Rate",
            Rule => "Rule",
            BreakMark => "Break",
            Impact => "Impact",
            RunRate or LastYearPlus or RestOfBudget => "Run rate",
            DriverShift => "Driver shift",
            ExchangeShift => "Exchange rate",
            DriverPath => "Driver path",
            TimeTie => "Tie",
            DerivedMeasure => "Memo line",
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

    /// <summary>The sentence for a screen, on which a cost is positive and "up" spends more.</summary>
    public static string Sentence(PlanEntry entry, DataSetView view) =>
        Sentence(view.Signs().AsRead(entry), view.Numbers);

    /// <summary>"Repayment: FY2023 set to $120bn", with the entry's own signs.</summary>
    public static string Sentence(PlanEntry entry, Numbers numbers) =>
        (SeriesOf(entry) is { } key ? $"{Adjustment.NameOf(key)}: " : "")
        + entry switch
        {
            Override one => Describe(one, numbers),
            RateOverride rate => Describe(rate, numbers),
            Rule rule => rule.Text,
            LastYearPlus rate =>
                $"as last year, {UpOrDown(rate.Growth, isShare: true, numbers)}{Yielding(rate.GiveWay)}",
            RestOfBudget rate =>
                $"the rest of {rate.Year.Label()}'s budget of {numbers.Exact(rate.Amount)}{Yielding(rate.GiveWay)}",
            DriverShift shift => $"{shift.Driver} {Describe(shift, numbers)}",
            ExchangeShift shift => $"The rate of {shift.Currency} {Describe(shift, numbers)}",
            BreakMark mark => Describe(mark),
            Impact impact => Describe(impact, numbers) + Yielding(impact.GiveWay),
            RunRate rate => Describe(rate, numbers) + Yielding(rate.GiveWay),
            DriverPath path => Describe(path, numbers),
            TimeTie { Tie: var tie } =>
                $"tied to {TotalsOf(tie, numbers)}, with {tie.Settings?.ToString() ?? "settings found by backtest"}",
            DerivedMeasure measure => $"{measure.Name} = {Formula(measure, numbers)}",
            CostMark mark => mark.IsCost ? "more is adverse" : "more is favourable",
            Scenario scenario => scenario.Name,
            _ => entry.Title,
        };

    /// <summary>The sentence for a screen, with its reason and author.</summary>
    public static string Signed(PlanEntry entry, DataSetView view) => Signed(view.Signs().AsRead(entry), view.Numbers);

    /// <summary>The sentence, with its reason and author.</summary>
    public static string Signed(PlanEntry entry, Numbers numbers) =>
        $"{Sentence(entry, numbers)}{(entry.Reason == "" ? "" : ". ")}{entry.Reason} ({entry.Author})";

    public static Assumption AsAssumption(Adjustment entry, Numbers numbers) =>
        new(KindOf(entry), Signed(entry, numbers));

    public static string Formula(DerivedMeasure measure, Numbers numbers)
    {
        var isProduct = measure.Form == MeasureForm.Product;
        var formula = isProduct
            ? string.Join(" × ", measure.Terms.Select(term => Raised(term, numbers)))
            : string.Concat(measure.Terms.Select((term, i) => Weighted(term, isFirst: i == 0, numbers)));
        var isScaled = measure.Over is not null || measure.Factor != 1;
        if (isScaled && !isProduct && measure.Terms.Count > 1)
            formula = $"({formula})";
        if (measure.Factor != 1)
            formula = $"{Figure(measure.Factor, numbers)} × {formula}";
        return measure.Over is { } over ? $"{formula} ÷ {Adjustment.NameOf(over)}" : formula;
    }

    /// <summary>All the <see cref="Steps"/> of an edit in one text.</summary>
    public static string Summary(PlanChange change, DataSetView view) => string.Join("; ", Steps(change, view));

    /// <summary>What an edit did to each entry: "Override added. Total: 2024 set to 120".</summary>
    public static IEnumerable<string> Steps(PlanChange change, DataSetView view)
    {
        if (change.Note is { } note)
            return [note];
        var slots = change.Added.Select(entry => entry.Slot).ToHashSet();
        var earlier = change.Removed.ToDictionary(entry => entry.Slot);
        string Added(PlanEntry entry) =>
            earlier.TryGetValue(entry.Slot, out var was)
                ? $"{KindOf(entry)} changed. {Sentence(entry, view)} (was {Sentence(was, view)})"
                : $"{KindOf(entry)} added. {Sentence(entry, view)}";

        var removed = change
            .Removed.Where(entry => !slots.Contains(entry.Slot))
            .Select(entry => $"{KindOf(entry)} removed. {Sentence(entry, view)}");
        return change.Added.Select(Added).Concat(removed);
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

    private static string Describe(Override one, Numbers numbers)
    {
        var change = one.Kind switch
        {
            OverrideKind.Set => $"set to {numbers.Exact(one.Value)}",
            OverrideKind.Lock => "locked",
            _ => UpOrDown(one.Value, one.Kind == OverrideKind.Percent, numbers),
        };
        var spread = one.Spread switch
        {
            Spreading.LeastChange => ", by least change",
            Spreading.Tie => ", spread smoothly",
            _ => "",
        };
        return $"{one.Period.Label()} {change}{spread}{Yielding(one.GiveWay)}";
    }

    private static string Describe(OutsideShift shift, Numbers numbers) =>
        $"{Shifted(shift.Size, shift.IsShare, numbers)} {During(shift.From, shift.Until)}";

    private static string Describe(RateOverride rate, Numbers numbers)
    {
        var inPercent = Figure(100 * Math.Abs(rate.Value), numbers);
        var change = (rate.Kind, rate.IsShare) switch
        {
            (OverrideKind.Lock, _) => "locked",
            (OverrideKind.Set, true) => $"set to {Figure(Math.Round(100 * rate.Value, RateDecimals), numbers)}%",
            (OverrideKind.Set, false) =>
                $"set to {Figure(Math.Round(rate.Value, RateDecimals), numbers, masked: true)}",
            (OverrideKind.Add, true) => $"{(rate.Value < 0 ? "down" : "up")} {inPercent} points",
            _ => Shifted(rate.Value, rate.Kind == OverrideKind.Percent, numbers),
        };
        return $"{PlanCell.Of(rate)!.Name}: {rate.Period.Label()} {change}";
    }

    private static string Yielding(IReadOnlyList<SeriesKey> lines) =>
        lines.Count == 0 ? "" : $", with {Few([.. lines.Select(Adjustment.NameOf)])} giving way";

    /// <summary>A change in something that is not in the data's currency.</summary>
    private static string Shifted(double size, bool isShare, Numbers numbers) =>
        isShare
            ? UpOrDown(size, isShare, numbers)
            : $"{(size < 0 ? "down" : "up")} {Figure(Math.Abs(size), numbers, masked: true)}";

    private static string During(Period from, Period? until) =>
        $"from {from.Label()}" + (until is { } end ? $" to {end.Label()}" : "");

    private static string Describe(BreakMark mark)
    {
        var duration = mark.FadeOver is { } over ? $"fading over {mark.Period.Frequency.Count(over)}" : "lasting";
        var total = mark.TotalFromAllHistory ? ", with the total fitted on all its history" : "";
        var source = mark.LatestPeriods is { } latest
            ? $", as in the latest {mark.Period.Frequency.Count(latest)}"
            : "";
        return $"New shares from {mark.Period.Label()}{source}, {duration}{total}";
    }

    private static string Describe(Impact impact, Numbers numbers)
    {
        var frequency = impact.From.Frequency;
        var each = impact.IsShare ? "" : $" each {frequency.Noun()}";
        var phaseIn = impact.PhaseIn > 1 ? $", phased in over {frequency.Count(impact.PhaseIn)}" : "";
        return $"{UpOrDown(impact.Size, impact.IsShare, numbers)}{each} {During(impact.From, impact.Until)}{phaseIn}";
    }

    private static string Describe(RunRate rate, Numbers numbers)
    {
        var start = rate.Window == 1 ? "the last value" : $"the average of the last {numbers.Plain(rate.Window)}";
        return $"{start}, {(rate.ExtendsTrend ? "with its trend extended" : "held flat")}";
    }

    private static string Describe(DriverPath path, Numbers numbers)
    {
        var given = path.Values.Index().Where(value => !double.IsNaN(value.Item));
        var values = given.Select(value =>
            $"{Figure(value.Item, numbers, masked: true)} in {(path.From + value.Index).Label()}"
        );
        return $"{path.Driver} at {Few([.. values])}";
    }

    private static string Raised(MeasureTerm term, Numbers numbers) =>
        Adjustment.NameOf(term.Series) + (term.Weight == 1 ? "" : $" ^ {Figure(term.Weight, numbers)}");

    private static string Weighted(MeasureTerm term, bool isFirst, Numbers numbers)
    {
        var sign = (isFirst, term.Weight) switch
        {
            (true, < 0) => "−",
            (true, _) => "",
            (false, < 0) => " − ",
            _ => " + ",
        };
        var size = Math.Abs(term.Weight);
        var weight = size == 1 ? "" : $"{Figure(size, numbers)} × ";
        return sign + weight + Adjustment.NameOf(term.Series);
    }

    private static string UpOrDown(double size, bool isShare, Numbers numbers)
    {
        var amount = isShare ? $"{Figure(100 * Math.Abs(size), numbers)}%" : numbers.Exact(Math.Abs(size));
        return $"{(size < 0 ? "down" : "up")} {amount}";
    }

    private static string TotalsOf(Tie tie, Numbers numbers)
    {
        string Describe(Target total)
        {
            var series = total.Series.Equals(tie.Series) ? "" : $" for {Adjustment.NameOf(total.Series)}";
            return $"{numbers.Exact(total.Value)}{series} in {total.Period.Label()}";
        }

        return tie.Totals.Count == 0
            ? $"a model of its {tie.Frequency.Noun()}s"
            : Few([.. tie.Totals.Select(Describe)]);
    }

    private static string Few(List<string> items) =>
        items.Count > MostListed
            ? $"{string.Join(", ", items.Take(MostListed - 1))} and {items.Count - MostListed + 1} more"
            : items.InWords();
}
