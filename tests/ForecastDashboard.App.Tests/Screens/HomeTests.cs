using Bunit;
using ForecastDashboard.App.Components.Home;
using Microsoft.AspNetCore.Components.Forms;

namespace ForecastDashboard.App.Tests.Screens;

public sealed class HomeTests : PageTest
{
    [Fact]
    public async Task An_upload_is_stored_whole_and_leads_to_the_import_screen()
    {
        const string Content = "Month,Sales\n2024-01,1\n2024-02,2\n";
        await OpenAsync("");

        App.FindComponent<DropZone>()
            .FindComponent<InputFile>()
            .UploadFiles(InputFileContent.CreateFromText(Content, "sales.csv"));

        await UntilAsync(() => Assert.StartsWith("import/", Url));
        using var stored = new StreamReader(await Workspace.Uploads.OpenAsync(Guid.Parse(Url["import/".Length..])));
        Assert.Equal(Content, await stored.ReadToEndAsync());
    }

    [Fact]
    public async Task A_deleted_data_set_comes_back_with_undo()
    {
        await Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await OpenAsync("");
        await UntilAsync(() =>
            Assert.Equal(
                "Sales 8 Jan 2020 to Dec 2023 Not run yet",
                string.Join(' ', App.FindAll("tbody tr > *").Take(4).Select(TextOf))
            )
        );

        await ChooseAsync("More for Sales", "Delete");
        await UntilAsync(() => Assert.Empty(App.FindAll("tbody tr")));
        await ClickAsync("Undo deleting Sales");

        await UntilAsync(() => Assert.Equal("Sales", Text("tbody th")));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_sample_has_the_shape_its_card_states_and_is_saved_once(int index)
    {
        var sample = SampleFile.All[index];

        var id = await sample.OpenAsync(Workspace);

        var version = (await Workspace.DataSets.GetAsync(id)).Latest;
        Assert.Equal(
            sample.Shape,
            $"{version.Series} series, {version.First.Frequency.Count(version.Last - version.First + 1)}"
        );
        Assert.Equal(id, await sample.OpenAsync(Workspace));
    }
}
