using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Components.Import;

/// <summary>A change of actuals as the words and tables that show it.</summary>
internal sealed class ShownChanges(DeliveryChanges changes, IReadOnlyList<Renaming> renamings, Numbers numbers)
{
    /// <summary>Beyond this many, the rest are in the CSV alone.</summary>
    public const int MaxRows = 20_000;

    private const int MaxNamed = 6;

    public DeliveryChanges Changes => changes;

    public Numbers Numbers => numbers;

    public int Count => changes.ChangedLines + changes.ChangedTotals;

    /// <summary>The years whose top line changes; null where none does.</summary>
    public TableView? Years =>
        field ??= TableOf("Effect on each year", "Year", changes.ByYear().Where(year => year.IsChanged));

    /// <summary>Every saved number that changes; null where none does.</summary>
    public TableView? Restated =>
        field ??= TableOf("Saved numbers that change", "Period", ChangeTable.InOrder(changes).Take(MaxRows));

    /// <summary>A headline for each kind of change, with its detail.</summary>
    public IEnumerable<(string Headline, string Detail)> Summary() => [.. OfShape(), .. OfValues()];

    public static string InWords(Renaming renaming) =>
        $"{renaming.OldName()} {(renaming.IsMerge ? "into" : "to")} {renaming.To}";

    /// <summary>A line of a tree has its totals in its name. One under formulas does not.</summary>
    private static string WithItsTotal(Series line) =>
        line is { Key.Parts.Count: 1, Parent.Key.Parts.Count: 1 } ? $"{line.Name} (in {line.Parent.Name})" : line.Name;

    private static string Listed(IEnumerable<string> items)
    {
        var names = items.ToList();
        if (names.Count > MaxNamed)
            names = [.. names.Take(MaxNamed - 1), $"{names.Count - MaxNamed + 1} more"];
        return names.Count == 0 ? "" : $": {names.InWords()}";
    }

    private IEnumerable<(string, string)> OfShape()
    {
        var newPeriods = changes.NewPeriods.Select(period => period.Label());
        var droppedPeriods = changes.DroppedPeriods.Select(period => period.Label());
        var droppedLines = changes.DroppedLines.Select(line => line.Name);

        if (changes.NewPeriods.Count > 0 || changes.DroppedPeriods.Count == 0)
            yield return (Counted(changes.NewPeriods.Count, "new period"), Listed(newPeriods));
        if (changes.DroppedPeriods.Count > 0)
            yield return ($"{Counted(changes.DroppedPeriods.Count, "period")} dropped", Listed(droppedPeriods));
        if (changes.NewLines.Count > 0)
            yield return (Counted(changes.NewLines.Count, "new line"), Listed(changes.NewLines.Select(WithItsTotal)));
        if (changes.DroppedLines.Count > 0)
            yield return ($"{Counted(changes.DroppedLines.Count, "line")} dropped", Listed(droppedLines));
        if (renamings.Count > 0)
            yield return ($"{Counted(renamings.Count, "line")} renamed", Listed(renamings.Select(InWords)));
    }

    /// <summary>"No restated actuals" is said only where no saved number changes, totals included.</summary>
    private IEnumerable<(string, string)> OfValues()
    {
        List<string> headlines = [];
        if (changes.FilledValues > 0)
            headlines.Add($"{Counted(changes.FilledValues, "blank")} filled in");
        if (changes.RemovedValues > 0)
            headlines.Add($"{Counted(changes.RemovedValues, "value")} removed");
        if (changes.RestatedValues > 0 || Count == 0)
            headlines.Add(Counted(changes.RestatedValues, "restated actual"));
        if (headlines.Count == 0)
            return [(Counted(changes.ChangedTotals, "restated total"), "")];

        var totals = changes.ChangedTotals == 0 ? "" : $", and {Counted(changes.ChangedTotals, "total")} too";
        return [.. headlines.SkipLast(1).Select(headline => (headline, "")), (headlines[^1], totals)];
    }

    private string Counted(int count, string noun) =>
        $"{(count == 0 ? "No" : numbers.Plain(count))} {noun}{(count == 1 ? "" : "s")}";

    private TableView? TableOf(string title, string periodHeading, IEnumerable<ChangedActual> rows)
    {
        var shown = rows.Select(row => new TableRow([row.Name, row.Period, row.Before, row.After, row.Difference]))
            .ToList();
        TableColumn[] columns =
        [
            new("Series"),
            new(periodHeading),
            new("Was", numbers.Exact),
            new("Now", numbers.Exact),
            new("Change", numbers.Exact),
        ];
        return shown.Count == 0 ? null : new TableView(title, columns, shown);
    }
}
