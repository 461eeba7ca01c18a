using System.Globalization;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>Turns stamps into periods, minding that July under "FY24" is in another calendar year than June.</summary>
internal static class FiscalMonths
{
    /// <param name="stamps">The table's different stamps, in the order of the file.</param>
    /// <param name="layout">Where they are.</param>
    /// <param name="context">The choices, and the list of findings.</param>
    public static (List<Period> Periods, FiscalCalendar Calendar) Resolve(
        List<Stamp> stamps,
        Layout layout,
        ReadContext context
    )
    {
        if (stamps.FindIndex(stamp => !stamp.IsComplete) is >= 0 and var partial)
            throw new ReadException(
                "this period has no year, or is not a real date. Write it like 2024-03 or Mar-24.",
                Timeline.CellOf(layout, stamps[partial])
            );

        var (calendar, cell) = (context.Calendar, Timeline.CellOf(layout, stamps[0]));
        var months = stamps.FindAll(stamp =>
            stamp is { Grain: Frequency.Month, IsCounted: false, IsAdjustment: false }
        );
        if (layout.Kind == TableLayout.Across && layout.Stamps.Stamps.Count > 1)
            months = [.. months.OrderBy(stamp => stamp.Year)];
        var isFiscal = months.Exists(stamp => stamp.IsFiscal);
        if (
            YearEndOf(months) is { } end
            && (isFiscal || layout.Kind == TableLayout.Across || layout.Stamps.Columns.Count > 1)
        )
        {
            if (!isFiscal && !calendar.IsFiscal && months.TrueForAll(stamp => stamp.Year == months[0].Year))
                return (
                    stamps.ConvertAll(stamp =>
                        (stamp.Month <= end && stamp.Month > 0 ? stamp with { Year = stamp.Year + 1 } : stamp).ToPeriod(
                            calendar
                        )
                    ),
                    calendar
                );

            if (!calendar.IsFiscal)
                context.Findings.Warn(
                    FindingKind.Assumption,
                    cell,
                    $"each year's months end with {NameOf(end)}, so the years were taken as fiscal ones, "
                        + $"named after the year in which they end."
                );
            calendar = calendar.IsFiscal ? calendar : FiscalCalendar.EndingIn(end);
            stamps = stamps.ConvertAll(stamp => stamp with { IsFiscal = true });
        }
        else if (isFiscal && !calendar.IsFiscal && !(months[0].Month == 1 && AreInOrder(months)))
        {
            throw Question(cell);
        }

        if (!calendar.IsFiscal && stamps.Exists(stamp => stamp.IsFiscal))
        {
            calendar = FiscalCalendar.EndingIn(12);
            var message = "the periods are fiscal, and the year was taken to end in December.";
            context.Findings.Add(
                new(FindingKind.Assumption, message, cell, IsWarning: stamps[0].Grain.IsShorterThan(Frequency.Quarter))
                {
                    Remedy = Advice.ToSet("If it ends with another month, say so", nameof(ReadOptions.FiscalYearEnd)),
                }
            );
        }
        else if (!calendar.IsFiscal && layout.Stamps.Columns.Any(column => column.IsFiscal))
        {
            context.Findings.Note(
                FindingKind.Assumption,
                cell,
                "the heading speaks of a fiscal year.",
                Advice.ToSet(
                    "To label the periods as fiscal, give the month in which it ends",
                    nameof(ReadOptions.FiscalYearEnd)
                )
            );
        }

        return (stamps.ConvertAll(stamp => stamp.ToPeriod(calendar)), calendar);
    }

    private static bool AreInOrder(List<Stamp> months) =>
        months.Zip(months.Skip(1)).All(pair => pair.Second.Month == (pair.First.Month % 12) + 1);

    /// <summary>
    /// The month after which the year changes, where months run in order and December gives way to January under one
    /// year.
    /// </summary>
    private static int? YearEndOf(List<Stamp> months)
    {
        var steps = months.Zip(months.Skip(1)).ToList();
        if (!AreInOrder(months) || !steps.Exists(step => step.First.Month == 12 && step.First.Year == step.Second.Year))
            return null;
        var changes = steps.FindAll(step => step.First.Year != step.Second.Year);
        if (changes.Count == 0)
            return months[0].Month - 1;
        return changes.TrueForAll(step =>
            step.First.Month == changes[0].First.Month && step.Second.Year == step.First.Year + 1
        )
            ? changes[0].First.Month
            : null;
    }

    private static string NameOf(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);

    private static ReadException Question(CellAddress cell) =>
        new(
            "these months belong to fiscal years, and nothing says when the year ends.",
            cell,
            Advice.ToSet("Give the number of that month", nameof(ReadOptions.FiscalYearEnd))
        )
        {
            Answers =
            [
                .. Enumerable
                    .Range(1, 12)
                    .Select(month => new Answer(NameOf(month), options => options with { FiscalYearEnd = month })),
            ],
        };
}
