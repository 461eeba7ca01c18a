using System.Text;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Testing;

/// <summary>An analyst's month-end, through the use cases, on files given as text.</summary>
internal static class TestDeliveries
{
    public static Task<UploadInfo> UploadAsync(
        this UserWorkspace workspace,
        string text,
        string name = "actuals.csv"
    ) => workspace.Uploads.StoreAsync(name, new MemoryStream(Encoding.UTF8.GetBytes(text)));

    public static async Task<Guid> ImportAsync(
        this UserWorkspace workspace,
        string text,
        ReadOptions options = null,
        string name = "Sales"
    )
    {
        var importing = new Importing(workspace);
        var upload = await workspace.UploadAsync(text);
        var reading = await importing.ReadAsync(upload.Id, options ?? new());
        var request = new ImportRequest(name, upload.Id, reading) { Run = TestWorkspace.Quick };
        return (await importing.ImportAsync(request)).Version.DataSetId;
    }

    public static async Task<Preview> PreviewAsync(
        this UserWorkspace workspace,
        Guid id,
        string text,
        DeliveryChoices choices = null
    )
    {
        var previews = new Previews(workspace);
        await using var file = await UploadedFile.OpenAsync(
            workspace,
            (await workspace.UploadAsync(text, "next.csv")).Id
        );
        return await Previews.OfDeliveryAsync(await previews.BasisAsync(id), file, choices ?? new());
    }

    public static async Task<SavedActuals> DeliverAsync(
        this UserWorkspace workspace,
        Guid id,
        string text,
        DeliveryChoices choices = null
    ) => await new Deliveries(workspace).SaveAsync(await workspace.PreviewAsync(id, text, choices));

    public static async Task<SavedActuals> RereadAsync(
        this UserWorkspace workspace,
        Guid id,
        Func<ReadOptions, ReadOptions> change
    )
    {
        var previews = new Previews(workspace);
        var basis = await previews.BasisAsync(id);
        await using var file = await UploadedFile.OpenAsync(workspace, basis.History.First.Version.UploadId.Value);
        return await new Deliveries(workspace).SaveAsync(
            await previews.OfRereadingAsync(basis, file, change(basis.History.FirstReading))
        );
    }

    public static async Task<SavedActuals> UndoAsync(this UserWorkspace workspace, Guid id)
    {
        var deliveries = new Deliveries(workspace);
        var history = await deliveries.HistoryAsync(id);
        return await deliveries.GoBackAsync(history, Deliveries.BeforeLast(history));
    }

    public static async Task<Hierarchy> ActualsAsync(this UserWorkspace workspace, Guid id) =>
        (await workspace.DataSets.LoadAsync((await workspace.DataSets.GetAsync(id)).Latest.Id)).Hierarchy;

    public static double[] Row(this Hierarchy hierarchy, string name) =>
        hierarchy.ActualsOf(hierarchy.Series.Single(series => series.Name == name)).ToArray();
}
