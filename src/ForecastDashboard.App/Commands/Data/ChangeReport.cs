using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>
/// What a change of actuals does, as the commands print it: a summary, each year's top line, and every changed number.
/// </summary>
internal static class ChangeReport
{
    public static void Write(TextWriter output, DeliveryChanges changes, IReadOnlyList<Renaming> renamings)
    {
        void List(string heading, IEnumerable<string> items)
        {
            if (items.Any())
                output.WriteLine($"{heading}: {string.Join("; ", items)}");
        }

        List("New periods", changes.NewPeriods.Select(period => period.ToString()));
        List("Dropped periods", changes.DroppedPeriods.Select(period => period.ToString()));
        List("New lines", changes.NewLines.Select(line => line.Name));
        List("Dropped lines", changes.DroppedLines.Select(line => line.Name));
        List(
            "Renamed",
            renamings.Select(renaming => $"{renaming.OldName()} {(renaming.IsMerge ? "into" : "to")} {renaming.To}")
        );
        output.WriteLine(
            changes.ChangedLines + changes.ChangedTotals == 0
                ? "No saved number changes."
                : FormattableString.Invariant(
                    $"Saved numbers that change: {changes.ChangedLines} of lines, and {changes.ChangedTotals} of totals."
                )
        );

        Table(output, "Each year's top line that changes:", changes.ByYear().Where(year => year.IsChanged));
        Table(output, "Every saved number that changes:", ChangeTable.InOrder(changes));
    }

    private static void Table(TextWriter output, string heading, IEnumerable<ChangedActual> rows)
    {
        if (!rows.Any())
            return;
        output.WriteLine();
        output.WriteLine(heading);
        CsvOutput.Write(output, ChangeTable.Of(rows));
    }
}
