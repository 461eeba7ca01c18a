using System.Text;
using Bunit;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Tests;

public sealed class ImportPageTests : PageTest
{
    private const string Costs = """
        Costs by line
        Line,Jan-24,Feb-24,Mar-24,Apr-24,May-24,Jun-24,YTD
        Rent,110,127,131,148,152,169,837
        Wages,215,203,248,221,269,232,1388
        Total,325,330,400,369,421,401,2246
        """;

    private string Summary => Text(".head [role=status]");

    private string[] Preview => [.. App.FindAll("[aria-label=Preview] td").Select(TextOf)];

    [Fact]
    public async Task The_cells_are_coloured_by_role_beside_the_tree()
    {
        await UploadAsync(Costs);

        string RoleOf(string text) => App.FindAll(".cells td").First(cell => TextOf(cell) == text).ClassList[0];
        Assert.Equal("costs.csv: 4 series (3 lines and their totals) over 6 months, Jan 2024 to Jun 2024.", Summary);
        Assert.Equal(
            ["setaside", "heading", "period", "key", "value", "subtotal", "setaside"],
            ((string[])["Costs by line", "Line", "Jan-24", "Rent", "110", "325", "837"]).Select(RoleOf)
        );
        Assert.Contains("Wages", Text(".tree"));
    }

    [Fact]
    public async Task A_finding_points_at_its_cell_and_offers_the_other_choice()
    {
        await UploadAsync(Costs);
        Assert.Equal(
            "\"Total\" disagrees with its parts in 1 month (2024-03), by 21. The difference is kept as an Unallocated line.",
            Text(".findings li .sentence")
        );

        await ClickAsync("Show cell D5");
        Assert.Equal("400", Text("td.pointed"));

        Assert.Contains("Unallocated", Text(".tree"));
        await ClickAsync("Use the parts");
        Assert.DoesNotContain("Unallocated", Text(".tree"));
    }

    [Fact]
    public async Task A_changed_guess_shows_in_the_preview_and_can_be_reset()
    {
        await UploadAsync(Costs);

        await SetAsync("Frequency", "Quarterly");
        Assert.Equal(["1,055", "1,191"], Preview);
        await SetAsync("Values are", "Balances");
        Assert.Equal(["400", "401"], Preview);
        await TickAsync("Flip signs");
        Assert.Equal(2, App.FindAll("[aria-label=Preview] td.negative").Count);

        await ClickAsync("Reset");
        Assert.Equal(["369", "421", "401"], Preview);
    }

    [Fact]
    public async Task The_value_column_and_the_structure_can_be_changed()
    {
        await UploadAsync(
            "Month,Region,Channel,Units,Sales\n2024-01,North,Web,1,10\n2024-01,North,Shop,2,20\n2024-01,South,Web,4,40\n2024-01,South,Shop,9,90\n"
        );
        Assert.Equal("Region * Channel", Field("Structure").GetAttribute("value"));

        await SetAsync("Values from", "Units");
        await SetAsync("Channel", "Summed over");

        Assert.Equal(["16"], Preview);
        Assert.Contains("3 series", Summary);
    }

    [Fact]
    public async Task An_ambiguous_date_is_asked_about()
    {
        await UploadAsync("Date,Sales\n01/02/2024,1\n01/03/2024,2\n01/04/2024,3\n");
        Assert.Equal("Which is meant?", Text("[role=alert] h2"));

        await ClickAsync("Day first: 1 February 2024");

        Assert.Contains("3 months, Feb 2024 to Apr 2024", Summary);
    }

    [Theory]
    [InlineData("", "The file is empty.")]
    [InlineData(
        "Month,Sales\n2024-01,1\n2024-02,lots\n2024-03,3\n",
        "Row 3, column 2 (cell B3): \"lots\" is not a number."
    )]
    [InlineData("Region,Sales\nNorth,1\nSouth,2\n", "Row 1, column 1 (cell A1): No period column")]
    [InlineData("\u0001\u0002\u0003\u0004", "Row 1, column 1 (cell A1): This is a binary file")]
    public async Task Bad_input_is_explained_and_cannot_be_saved(string content, string message)
    {
        await UploadAsync(content);

        Assert.Contains(message, Text("[role=alert]"));
        Assert.Empty(App.FindAll("button[type=submit]"));
        Assert.Empty(await Workspace.DataSets.ListAsync());
    }

    [Fact]
    public async Task A_mistake_in_a_formula_is_shown_at_its_line_until_it_is_mended()
    {
        await UploadAsync("Line,Jan-24,Feb-24,Mar-24\nSales,90,80,95\nMaterials,30,20,25\nRent,5,6,7\n");
        await ClickAsync("Write formulas");
        Task TypeAsync(string text) =>
            ActAsync(() => Field("Formulas").InputAsync(new ChangeEventArgs { Value = text }));

        await TypeAsync("Margin = Sales - Materials\nResult = Margin - Rnet");
        Assert.StartsWith("Line 2: \"Rnet\" is not a line", Text("#formula-errors"));
        Assert.Equal("2", Text(".gutter .wrong"));
        Assert.True(Control("Forecast").HasAttribute("disabled"));

        await TypeAsync("Margin = Sales - Materials\nResult = Margin - Rent");
        Assert.Equal(["55", "54", "63"], Preview);
    }

    [Fact]
    public async Task Next_months_file_is_read_as_the_last_and_shows_what_it_changes()
    {
        var first = await UploadAsync(Costs);
        await SetAsync("From", "2024-02");
        var saved = await SaveAsync();
        Assert.Equal(first, saved.Latest.UploadId);

        await UploadAsync(
            "Line,Jan-24,Feb-24,Mar-24,Apr-24,May-24,Jun-24,Jul-24\nRent,110,127,131,148,152,170,171\nWages,215,203,248,221,269,232,240\nPower,,,,,,,9\n",
            saved.Id
        );

        Assert.Equal(
            ["1 new period: Jul 2024", "1 new line: Power", "1 restated actual, and 1 total too"],
            App.FindAll(".bullets li").Select(TextOf)
        );
        Assert.Equal(
            ["Rent", "Jun 2024", "169", "170", "1", "Total", "Jun 2024", "401", "402", "1"],
            App.FindAll("table[aria-label='Saved numbers that change'] tbody tr > *").Select(TextOf)
        );
        var latest = (await SaveAsync()).Latest;
        Assert.Equal((Period.Month(2024, 2), Period.Month(2024, 7)), (latest.First, latest.Last));
    }

    [Fact]
    public async Task A_file_like_a_saved_one_is_offered_as_its_new_actuals()
    {
        await UploadAsync(Costs);
        var saved = await SaveAsync();

        await UploadAsync("Line,Jul-24\nRent,171\nWages,240\n");
        await UntilAsync(() => Control("Add to costs"));
        await ClickAsync("Add to costs");

        await UntilAsync(() => Assert.Equal(["421", "401", "411"], Preview));
        Assert.EndsWith($"?into={saved.Id}", Url);
    }

    [Fact]
    public async Task The_saved_file_can_be_read_again_in_another_way()
    {
        var upload = await UploadAsync(Costs);
        await SetAsync("Until", "2024-05");
        var saved = await SaveAsync();

        await OpenAsync($"import/{upload}?into={saved.Id}");
        Assert.Contains("5 months", Summary);
        await SetAsync("Until", "2024-04");

        Assert.Equal(Period.Month(2024, 4), (await SaveAsync()).Latest.Last);
    }

    [Fact]
    public async Task A_question_about_a_delivery_is_answered_with_one_click_and_names_no_option()
    {
        await UploadAsync(Costs);
        var saved = await SaveAsync();

        await UploadAsync("Line,Aug-24\nRent,171\nWages,240\n", saved.Id);
        var question = TextOf(App.Find("[role=alert]"));
        await ClickAsync("Count the gap as 0");

        Assert.Contains("2024-07 is missing", question);
        Assert.DoesNotContain("--", question);
        await UntilAsync(() => Assert.Equal(["401", "0", "411"], Preview));
    }

    [Fact]
    public async Task A_month_that_someone_saved_meanwhile_is_previewed_again_before_it_is_replaced()
    {
        await UploadAsync(Costs);
        var saved = await SaveAsync();
        await UploadAsync("Line,Jul-24\nRent,171\nWages,240\n", saved.Id);
        await Test.NewTab().DeliverAsync(saved.Id, "Line,Jul-24\nRent,175\nWages,240\n");

        await App.InvokeAsync(() => App.Find("form.head").SubmitAsync());

        await UntilAsync(() =>
            Assert.Contains("1 restated actual, and 1 total too", App.FindAll(".bullets li").Select(TextOf))
        );
        Assert.Contains("nothing was saved", TextOf(App.Find("[role=alert]")));
        Assert.Equal(175, (await Workspace.ActualsAsync(saved.Id)).Row("Rent")[^1]);
    }

    private async Task<Guid> UploadAsync(string content, Guid? into = null)
    {
        var upload = await Workspace.Uploads.StoreAsync("costs.csv", new MemoryStream(Encoding.UTF8.GetBytes(content)));
        await OpenAsync($"import/{upload.Id}{(into is null ? "" : $"?into={into}")}");
        return upload.Id;
    }

    private async Task<DataSetInfo> SaveAsync()
    {
        await App.InvokeAsync(() => App.Find("form.head").SubmitAsync());
        await UntilAsync(() => Assert.StartsWith("data/", Url));
        return Assert.Single(await Workspace.DataSets.ListAsync());
    }
}
