using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Writing;

/// <summary>Every saved number that a delivery or a change of reading alters.</summary>
internal static class ChangeTable
{
    /// <summary>The lines come first, since they are what was restated, and then the totals that follow them.</summary>
    public static IEnumerable<ChangedActual> InOrder(DeliveryChanges changes) =>
        changes.Changed().Where(change => !change.IsTotal).Concat(changes.Changed().Where(change => change.IsTotal));

    public static OutputTable Of(IEnumerable<ChangedActual> changes) =>
        new(
            ["series", "kind", "period", "was", "now", "change"],
            changes.Select(change =>
                new object?[]
                {
                    change.Name,
                    change.IsTotal ? "total" : "line",
                    change.Period,
                    change.Before,
                    change.After,
                    change.Difference,
                }
            )
        );
}
