using System.Collections.Concurrent;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Review;

/// <summary>
/// A data set's vintages as they were listed. It keeps those that it has read, so that a drill-down reads none again.
/// </summary>
internal sealed class Shelf(Vintages vintages, Guid dataSet, IReadOnlyList<Publication<VintageSummary>> all)
{
    private readonly ConcurrentDictionary<Guid, (Guid Run, Vintage Vintage)> _read = new();

    public Guid DataSet => dataSet;

    /// <summary>The oldest first.</summary>
    public IReadOnlyList<Publication<VintageSummary>> All => all;

    public static async Task<Shelf> OpenAsync(Vintages vintages, Guid dataSet) =>
        new(vintages, dataSet, await vintages.ListAsync(dataSet));

    public bool HoldsTheSameAs(Shelf? other) =>
        other?.DataSet == dataSet && other.All.Select(one => one.Id).SequenceEqual(all.Select(one => one.Id));

    public Publication<VintageSummary>? Named(string? name) => all.FirstOrDefault(one => one.Name == name);

    /// <summary>The vintages for whose first period there is now an actual.</summary>
    public List<Publication<VintageSummary>> Tested(Hierarchy hierarchy) =>
        [
            .. all.Where(one =>
                one.Summary.First.Frequency == hierarchy.Frequency && one.Summary.First <= hierarchy.Last
            ),
        ];

    /// <summary>A vintage under the names that its lines have in a view.</summary>
    public async Task<Vintage> ReadAsync(Publication<VintageSummary> one, DataSetView view)
    {
        if (!_read.TryGetValue(one.Id, out var kept) || kept.Run != view.Run.Id)
            kept = _read[one.Id] = (view.Run.Id, await vintages.ReadAsync(one.Id, view.Shown));
        return kept.Vintage;
    }

    public async Task<List<Vintage>> ReadAsync(IEnumerable<Publication<VintageSummary>> several, DataSetView view)
    {
        List<Vintage> read = [];
        foreach (var one in several)
            read.Add(await ReadAsync(one, view));
        return read;
    }
}

/// <summary>A tab of the Review screen, which is built again when a vintage is published.</summary>
public abstract class ReviewPanel : PreparedPanel
{
    private Shelf? _builtFor;

    [CascadingParameter]
    private protected Shelf Shelf { get; set; } = null!;

    protected override Task OnParametersSetAsync()
    {
        if (_builtFor != Shelf)
            Forget();
        _builtFor = Shelf;
        return base.OnParametersSetAsync();
    }

    /// <summary>Why a vintage cannot be set against today's actuals; null if it can.</summary>
    private protected static string? WhyNotComparable(Vintage vintage, DataSetView view) =>
        vintage.Matches(view.Hierarchy)
            ? null
            : $"\"{vintage.Name}\" was published with another frequency, year end or kind of amount than the "
                + "data now has, so the two cannot be compared.";
}
