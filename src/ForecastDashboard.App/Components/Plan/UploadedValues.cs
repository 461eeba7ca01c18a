using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan;

/// <summary>A file of values by series and period, read against the data set.</summary>
public sealed class UploadedValues
{
    internal UploadedValues(string name, IEnumerable<Target> values)
    {
        Name = name;
        Values = [.. values.Select(value => value with { Name = null })];
    }

    public string Name { get; }

    internal IReadOnlyList<Target> Values { get; }
}
