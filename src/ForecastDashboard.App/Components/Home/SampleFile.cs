using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Home;

/// <summary>
/// A generated file from samples/, which the executable carries. It takes the same path as an upload.
/// </summary>
internal sealed record SampleFile(string Title, string FileName, string Description, string Shape)
{
    public static IReadOnlyList<SampleFile> All { get; } =
    [
        new(
            "Revenue",
            "revenue.csv",
            "Monthly revenue by region and by product, with the year under way.",
            "25 series, 80 months"
        )
        {
            Reading = new() { Structure = "Region * Product" },
            Display = new() { Currency = "$" },
        },
        new(
            "Loan book",
            "loan-book.csv",
            "Quarterly balances by status, with lines that start late and a payment pause.",
            "21 series, 44 quarters"
        )
        {
            Reading = new() { Structure = "Status/Type", Kind = SeriesKind.Balance },
            Display = new() { Currency = "$", Unit = 1e6 },
        },
        new(
            "Small tree",
            "small-tree.csv",
            "Five items in two groups: few enough to add up by eye.",
            "8 series, 60 months"
        )
        {
            Reading = new() { Structure = "Group/Item" },
        },
    ];

    public ReadOptions Reading { get; init; } = new();

    public DisplaySettings Display { get; init; } = new();

    public string Name => $"{Title} (generated sample)";

    /// <summary>Saves the sample and starts its forecast, unless this person has it already.</summary>
    public async Task<Guid> OpenAsync(UserWorkspace workspace)
    {
        if (
            (await workspace.DataSets.ListAsync()).FirstOrDefault(saved =>
                saved.Name == Name && saved.Role == Role.Owner
            ) is
            { } opened
        )
            return opened.Id;

        await using var file = typeof(SampleFile).Assembly.GetManifestResourceStream($"samples/{FileName}")!;
        var upload = await workspace.Uploads.StoreAsync(FileName, file);
        var importing = new Importing(workspace);
        var reading = await importing.ReadAsync(upload.Id, Reading);
        var imported = await importing.ImportAsync(new ImportRequest(Name, upload.Id, reading) { Display = Display });
        return imported.Version.DataSetId;
    }
}
