using System.Text;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests;

public sealed class DataCommandTests : IDisposable
{
    private static readonly string Sample = Path.Combine(Repository.Root, "samples", "small-tree.csv");

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task A_real_file_goes_from_import_to_export_without_Blazor_and_the_commands_agree()
    {
        var path = SharedData.PathOf("data/wage-tax.csv");
        await using var test = await TestWorkspace.StartAsync();
        var workspace = test.Workspace;

        var importing = new Importing(workspace);
        var upload = await workspace.Uploads.StoreAsync(
            "wage-tax.csv",
            new MemoryStream(await File.ReadAllBytesAsync(path))
        );
        var reading = await importing.ReadAsync(upload.Id, new ReadOptions());
        var imported = await importing.ImportAsync(new ImportRequest("Wage tax", upload.Id, reading));
        await new Running(workspace).FinishAsync(imported.Run);

        var id = imported.Version.DataSetId;
        var main = await new Forecasts(workspace).RequireAsync(id);
        var next = reading.Hierarchy.Last + 1;
        var plans = new Plans(workspace);
        var book = await plans.ChangeAsync(id, PlanBook.Empty.Creating("Downside"), main.Fitted, main.Options);
        var cut = new Override(SeriesKey.Total, next, OverrideKind.Set, 400e6) { Scenario = "Downside" };
        await plans.ChangeAsync(id, book.Putting(cut), main.Fitted, main.Options);

        var downside = await new Forecasts(workspace).RequireAsync(id, "Downside");
        await new Vintages(workspace).PublishAsync(new PublishRequest(Guid.NewGuid(), "Board", downside));
        var exported = Encoding
            .UTF8.GetString(await new Exporting(workspace).CsvAsync(downside, null))
            .TrimStart('\uFEFF');

        var first = CsvRow.Parse(exported).FindAll(row => row["period"] == next.ToString());
        Assert.Equal(400e6, first.Single(row => row["level"] == "Total").Number("forecast"), 1e-3);
        Assert.Equal(400e6, first.Where(row => row["level"] == "Sector").Sum(row => row.Number("forecast")), 1e-3);
        string[] data = ["--data", test.Options.Folder];
        Assert.Equal(
            exported,
            (await Cli.RunAsync(["data", "forecast", "Wage tax", "--scenario", "Downside", .. data])).Output
        );
        Assert.Equal(
            exported,
            (await Cli.RunAsync(["data", "forecast", id.ToString(), "--vintage", "Board", .. data])).Output
        );
    }

    [Theory]
    [InlineData("--horizon", "6")]
    [InlineData(
        "--horizon",
        "6",
        "--method",
        "top-down-average",
        "--model",
        "theta",
        "--bands",
        "bootstrap",
        "--seed",
        "4"
    )]
    [InlineData(
        "--horizon",
        "12",
        "--break",
        "2024",
        "--break-fade",
        "6",
        "--model",
        "drift",
        "--overrides",
        "OVERRIDES"
    )]
    public async Task A_saved_forecast_and_its_vintage_are_what_the_forecast_command_prints(params string[] given)
    {
        var overrides = _cli.Write("overrides.csv", "Group,Period,Value", "A,2026-02,900");
        string[] options = [.. given.Select(option => option == "OVERRIDES" ? overrides : option)];
        var direct = await Cli.RunAsync(["forecast", Sample, .. options, "--roll-up", "quarter"]);

        await SucceedAsync(["import", Sample, "--name", "Tree", .. options]);
        await SucceedAsync("publish", "Tree", "--as", "January");

        Assert.Equal(0, direct.Status);
        Assert.Equal(direct.Output, await SucceedAsync("forecast", "Tree", "--roll-up", "quarter"));
        Assert.Equal(
            direct.Output,
            await SucceedAsync("forecast", "Tree", "--roll-up", "quarter", "--vintage", "January")
        );
    }

    [Fact]
    public async Task A_data_set_is_listed_and_read_back_by_name_or_id()
    {
        var id = (await SucceedAsync("import", Sample, "--name", "=Tree, small", "--model", "naive")).Trim();

        var listed = Assert.Single(CsvRow.Parse(await SucceedAsync("list")));

        Assert.Equal(["id", "name", "first", "last"], listed.Header);
        Assert.Equal($"{id}|2021-01|2025-12", listed.Join("id", "first", "last"));
        Assert.Equal((await Cli.RunAsync("read", Sample)).Output, await SucceedAsync("read", id));
        Assert.Equal(await SucceedAsync("read", id), await SucceedAsync("read", "=tree, SMALL"));
    }

    [Fact]
    public async Task An_import_that_is_refused_saves_nothing()
    {
        var overrides = _cli.Write("overrides.csv", "Group,Period,Value", "A,2031-02,900");

        var refused = await DataAsync("import", Sample, "--name", "Tree", "--model", "naive", "--overrides", overrides);

        Assert.Equal(2, refused.Status);
        Assert.Contains("2031-02 runs beyond the forecast", refused.Error);
        Assert.Empty(CsvRow.Parse(await SucceedAsync("list")));
    }

    [Theory]
    [InlineData("no data set \"Bush\". Those saved are: \"Tree\"", "read", "Bush")]
    [InlineData("no scenario \"Upside\"", "forecast", "Tree", "--scenario", "Upside")]
    [InlineData("no published version \"May\"", "forecast", "Tree", "--vintage", "May")]
    [InlineData("already. Add the file to it with data add", "import", "again.csv", "--name", "Tree")]
    public async Task What_is_not_there_or_is_taken_is_named(string expected, params string[] arguments)
    {
        await SucceedAsync("import", Sample, "--name", "Tree", "--model", "naive");

        var refused = await DataAsync(arguments);

        Assert.Equal(2, refused.Status);
        Assert.Contains(expected, refused.Error);
    }

    private Task<CliResult> DataAsync(params string[] arguments) =>
        Cli.RunAsync(["data", .. arguments, "--data", _cli.PathOf("workspace")]);

    private async Task<string> SucceedAsync(params string[] arguments)
    {
        var result = await DataAsync(arguments);
        Assert.True(result.Status == 0, result.Error);
        return result.Output;
    }
}
