using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Home;

/// <summary>
/// Generated files from samples/, which the executable carries. They take the same path as an upload.
/// </summary>
internal sealed record SampleFile(string Title, string FileName, string Description, string Shape)
{
    public static IReadOnlyList<SampleFile> All { get; } =
    [
        new(
            "Company",
            "company/ledger.csv",
            "A ledger of three entities in three currencies, with its maps, heads, rules and budget.",
            "568 series, 33 months"
        )
        {
            SideFiles =
            [
                "company/accounts.csv",
                "company/cost-centres.csv",
                "company/entities.csv",
                "company/rates.csv",
                "company/headcount.csv",
                "company/formulas.txt",
                "company/rules.txt",
                "company/budget.csv",
            ],
            Display = new() { Currency = "€" },
        },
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

    /// <summary>The files that are dropped with it.</summary>
    public IReadOnlyList<string> SideFiles { get; init; } = [];

    public ReadOptions Reading { get; init; } = new();

    public DisplaySettings Display { get; init; } = new();

    public string Name => $"{Title} (generated sample)";

    /// <summary>Saves the sample and starts its forecast, unless this person has it already.</summary>
    public async Task<Guid> OpenAsync(UserWorkspace workspace)
    {
        var saved = await workspace.DataSets.ListAsync();
        if (saved.FirstOrDefault(dataSet => dataSet.Name == Name && dataSet.Role == Role.Owner) is { } opened)
            return opened.Id;

        List<Guid> uploads = [];
        foreach (var name in SideFiles.Prepend(FileName))
        {
            await using var file = typeof(SampleFile).Assembly.GetManifestResourceStream($"samples/{name}")!;
            uploads.Add((await workspace.Uploads.StoreAsync(Path.GetFileName(name), file)).Id);
        }

        var drops = new Drops(workspace);
        var drop = await drops.SortAsync(uploads);
        var reading = await new Importing(workspace).ReadAsync(uploads[0], await drops.OptionsAsync(drop, Reading));
        var companions = new Companions(workspace);
        var imported = await companions.ImportAsync(new ImportRequest(Name, uploads[0], reading) { Display = Display });
        await companions.LoadBudgetsAsync(imported.Version.DataSetId, drop.Files);
        return imported.Version.DataSetId;
    }
}
