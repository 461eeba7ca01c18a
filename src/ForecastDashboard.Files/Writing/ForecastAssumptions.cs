using System.Globalization;

namespace ForecastDashboard.Files.Writing;

/// <summary>Something that a forecast rests on, in words.</summary>
internal readonly record struct Assumption(string Name, string Value);

/// <summary>Puts a forecast's data, method and models into words. What was not used has an empty value.</summary>
internal static class ForecastAssumptions
{
    public static IEnumerable<Assumption> OfData(Forecast forecast, Func<Period, string> label)
    {
        var hierarchy = forecast.Hierarchy;
        yield return new("Actuals", $"{label(hierarchy.First)} to {label(hierarchy.Last)}");

        var last = forecast.First + (forecast.Horizon - 1);
        var length = hierarchy.Frequency.Count(forecast.Horizon);
        yield return new("Forecast", $"{label(forecast.First)} to {label(last)} ({length})");

        yield return new("Longer periods", DescribeKinds(hierarchy));
        yield return new("Currency", hierarchy.Currency is { } currency ? $"{currency}, at each period's rate" : "");

        if (hierarchy.Calendar.IsFiscal)
        {
            var month = DateTimeFormatInfo.InvariantInfo.GetMonthName(hierarchy.Calendar.YearEndMonth);
            yield return new("Fiscal year ends", month);
        }

        yield return new("Structure", DescribeStructure(hierarchy));
    }

    public static IEnumerable<Assumption> OfMethod(Forecast forecast, RunOptions run)
    {
        var options = forecast.Options;
        yield return new("Method", DescribeMethod(forecast));
        if (forecast.Method == Reconciler.MiddleOut)
            yield return new("Level kept", options.Middle is { } level ? forecast.Hierarchy.NameOfLevel(level) : "");
        if (run.AllFrequencies && !options.OwnFrequencyOnly)
            yield return new("Across time", "Blended with forecasts of longer periods");
        yield return new("Below zero", Describe(options.NonNegativity));
        yield return new("Locked", List(options.Locks.Select(key => NameOf(key, forecast.Hierarchy))));
    }

    public static IEnumerable<Assumption> OfModels(FitOptions fit, Hierarchy hierarchy) =>
        [
            new("Model", $"{fit.Model.Title}. {fit.Model.Description}"),
            new("Transform", Describe(fit.Transform)),
            new("Outliers", Describe(fit.Outliers)),
            new("Pinned models", List(fit.Pins.Select(pin => Describe(pin, hierarchy)))),
            .. OfInputs(fit),
        ];

    /// <summary>What the analyst has told the models.</summary>
    public static IEnumerable<Assumption> OfInputs(FitOptions fit) =>
        [
            new("Excluded", List(fit.Excluded.Select(Describe))),
            new("Drivers", List(fit.Drivers.Select(driver => driver.Name))),
            new("Events", List(fit.Events.Select(calendarEvent => calendarEvent.Name).Distinct())),
            new("Calendar effects", List(CalendarEffects(fit))),
        ];

    private static string DescribeKinds(Hierarchy hierarchy)
    {
        var balances = hierarchy.Lines.Where(line => hierarchy.KindOf(line) == SeriesKind.Balance).ToList();
        if (balances.Count == 0)
            return "Add up their parts (flows)";
        if (balances.Count == hierarchy.Lines.Count)
            return "Take the closing value (balances)";
        return $"Add up their parts, but take the closing value of: {List(balances.Select(line => line.Name))}";
    }

    private static string DescribeStructure(Hierarchy hierarchy)
    {
        var structure = hierarchy.Structure;
        var count = FormattableString.Invariant($"{hierarchy.Series.Count:N0} series");
        if (structure.HasLines)
        {
            var lines = structure.Formulas.Count > 0 ? "tied by formulas" : "in lines with no total";
            var slices = string.Join(" and ", structure.Slices.Select(columns => string.Join('/', columns)));
            return slices == "" ? $"{count}, {lines}" : $"{count}, {lines}, by {slices}";
        }

        if (structure.HasTotal && structure.Dimensions.Count > 0)
            return $"{count}, by {structure}";
        return $"{count}, with no totals";
    }

    private static string DescribeMethod(Forecast forecast)
    {
        var title = forecast.Method.Title;
        var namesTheMethod = forecast.Explanation.Contains(title, StringComparison.Ordinal);
        return namesTheMethod ? forecast.Explanation : $"{title}. {forecast.Explanation}".TrimEnd();
    }

    private static string Describe(NonNegativity rule) =>
        rule switch
        {
            NonNegativity.All => "Not allowed",
            NonNegativity.None => "Allowed",
            _ => "Allowed only for lines that have been negative",
        };

    private static string Describe(Transform? transform) =>
        transform switch
        {
            Transform.Log => "Logarithm",
            Transform.BoxCox => "Box-Cox",
            Transform.None => "None",
            _ => "",
        };

    private static string Describe(OutlierHandling? outliers) =>
        outliers switch
        {
            OutlierHandling.Keep => "Kept",
            OutlierHandling.Discount => "Discounted",
            _ => "",
        };

    private static string Describe(ModelPin pin, Hierarchy hierarchy)
    {
        var reach = pin.Branch ? " and below" : "";
        return $"{NameOf(pin.Series, hierarchy)}{reach}: {pin.Model.Title}";
    }

    private static string Describe(Stretch days) =>
        FormattableString.Invariant($"{days.First:d MMM yyyy} to {days.Last:d MMM yyyy}");

    private static IEnumerable<string> CalendarEffects(FitOptions fit)
    {
        if (fit.WorkingDays)
            yield return "Working days";
        if (fit.Easter)
            yield return "Easter";
        if (fit.Holidays.Count > 0)
            yield return "Holidays";
    }

    private static string NameOf(SeriesKey key, Hierarchy hierarchy) =>
        hierarchy.Shape.Find(key)?.Name ?? key.ToString();

    private static string List(IEnumerable<string> items) => string.Join("; ", items.Where(item => item != ""));
}
