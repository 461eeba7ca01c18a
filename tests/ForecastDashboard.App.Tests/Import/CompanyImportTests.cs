using AngleSharp.Dom;
using Bunit;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests;

/// <summary>The Import screen with a ledger and its side files. A dollar is worth half a euro.</summary>
public sealed class CompanyImportTests : PageTest
{
    private const string Accounts = """
        Account,Name,Line,Sign
        4000,Goods,Revenue,-1
        6000,Wages,Payroll,1
        6200,Rent,Overheads,1
        6300,Travel,Overheads,1
        """;

    private const string BudgetInThousands = """
        Year,Line,Budget
        2025,Revenue,18
        2025,Payroll,6
        2025,Overheads,2.4
        """;

    private static readonly (string, string)[] Files =
    [
        ("accounts.csv", Accounts),
        ("ledger.csv", Ledger(1, 6)),
        ("rates.csv", "Period,USD\n" + string.Concat(Enumerable.Range(1, 9).Select(month => $"2025-0{month},0.5\n"))),
        ("formulas.txt", "Profit = Revenue - Payroll - Overheads"),
    ];

    private string[] Tree => [.. App.FindAll("[role=treeitem] .label").Select(TextOf)];

    private string[] Labels =>
        [
            .. App.FindAll("table[aria-label=Labels] tbody tr")
                .Select(row => string.Join(" | ", row.Children.Select(TextOf))),
        ];

    [Fact]
    public async Task Each_dropped_file_is_taken_for_something_and_the_ledger_is_read_through_the_others()
    {
        await DropAsync(Files);

        Assert.Equal(["Map", "Actuals", "Exchange rates", "Formulas"], Files.Select(file => RoleOf(file.Item1)));
        Assert.Equal(["Revenue", "Payroll", "Overheads", "Profit"], Tree);

        // In June the North makes 1,060 - 306 - 100 - 26, and the South half of that.
        Assert.Equal("942", TextOf(App.FindAll("[aria-label=Preview] td")[^1]));
        Assert.Throws<InvalidOperationException>(() => Control("Reset"));
    }

    [Fact]
    public async Task A_role_can_be_corrected_and_a_file_that_is_not_read_is_named()
    {
        await DropAsync(Files);

        await SetAsync("formulas.txt", "Not used");

        Assert.Equal("formulas.txt is not read.", Text("[aria-label=Files] .notice"));
        await UntilAsync(() => Assert.DoesNotContain("Profit", Tree));
    }

    [Fact]
    public async Task Another_file_can_be_made_the_actuals()
    {
        await DropAsync([.. Files, ("other.csv", Ledger(1, 4))]);

        await SetAsync("other.csv", "Actuals");

        await UntilAsync(() => Assert.Matches("^other.csv: .* over 4 months", Text(".head [role=status]")));
        Assert.Equal("Not used", RoleOf("ledger.csv"));
    }

    [Fact]
    public async Task An_account_moves_to_another_line_and_the_bottom_line_stays()
    {
        await EditAsync();
        await ClickAsync("Parts of Overheads");

        await TickAsync("Travel");
        await ClickAsync("Move");
        await SetAsync("Move under", "Payroll");
        await ApplyAsync();

        Assert.Equal(
            [
                "Revenue | Flow | Income | 1,590",
                "Payroll | Flow | Cost | 498",
                "Overheads | Flow | Cost | 150",
                "Rent | Flow | Cost | 150",
                "Profit | Flow | Income | 942",
            ],
            Labels
        );
        await ActAsync(() => App.Find(".edits button").ClickAsync());
        Assert.Equal("Payroll | Flow | Cost | 459", Labels[1]);
    }

    [Fact]
    public async Task Lines_are_renamed_reordered_and_grouped()
    {
        await EditAsync();

        await TickAsync("Payroll");
        await ClickAsync("Move down");
        await ClickAsync("Rename");
        await SetAsync("New name", "People");
        await ApplyAsync();
        await TickAsync("Overheads");
        await TickAsync("People");
        await ClickAsync("Group");
        await SetAsync("Name of the group", "Costs");
        await ApplyAsync();

        Assert.Equal(["Revenue", "Overheads", "People", "Costs", "Profit"], Labels.Select(row => row.Split(" | ")[0]));
        Assert.Equal(["Costs | Flow | Cost | 648", "Profit | Flow | Income | 942"], Labels[3..]);
    }

    [Fact]
    public async Task A_line_takes_another_sign_kind_and_sense()
    {
        await EditAsync();

        await TickAsync("Overheads");
        await ClickAsync("Flip sign");
        await ChooseAsync("Kind and sense", "Balance");
        await ChooseAsync("Kind and sense", "Income");

        Assert.Equal("Overheads | Balance | Income | (189)", Labels[2]);
    }

    [Fact]
    public async Task Entities_are_merged_and_a_name_that_is_taken_is_refused()
    {
        await EditAsync();
        await ActAsync(() => App.FindAll("[aria-label=Dimension] button").First(IsEntity).ClickAsync());
        await TickAsync("South");

        await ClickAsync("Rename");
        await SetAsync("New name", "north");
        await ApplyAsync();
        Assert.StartsWith("There is a \"North\" already", Text("[aria-label='Lines and maps'] [role=alert]"));

        await ClickAsync("Merge");
        await ApplyAsync();
        Assert.Equal(["North"], Labels);
        Assert.Equal("942", TextOf(App.FindAll("[aria-label=Preview] td")[^1]));
    }

    [Fact]
    public async Task Next_month_needs_only_the_ledger_and_asks_about_a_new_code()
    {
        var saved = await Workspace.ImportDroppedAsync(Files);
        var july = Ledger(7, 1) + "2025-07,North,EUR,6310,40\n";

        await DropAsync([("july.csv", july)], saved.Version.DataSetId);
        Assert.Contains("6310", Text("section[role=alert]"));
        await ActAsync(() => App.FindAll("section[role=alert] button").First(IsOverheads).ClickAsync());

        // 1.5 times (1,070 - 307 - 100 - 27), less the 40.
        await UntilAsync(() => Assert.Equal("914", TextOf(App.FindAll("[aria-label=Preview] td")[^1])));
    }

    [Fact]
    public async Task A_dropped_budget_that_needs_checking_is_not_loaded_and_a_notice_leads_to_it()
    {
        await DropAsync([.. Files, ("budget.csv", BudgetInThousands)]);

        await ActAsync(() => App.Find("form.head").SubmitAsync());
        await UntilAsync(() => Assert.Contains("budget.csv has not been added yet.", Text(".mud-snackbar")));
        Assert.Empty(await new Versions(Workspace).ListAsync(Assert.Single(await Workspace.DataSets.ListAsync()).Id));
        await ClickAsync("Check it");

        await UntilAsync(() => Assert.NotNull(Control("Multiply them by 1,000")));
    }

    [Fact]
    public async Task A_further_measure_that_a_delivery_does_not_bring_is_not_among_its_effects()
    {
        var cash = Enumerable
            .Range(1, 6)
            .SelectMany(month => new[] { $"2025-0{month},North,70\n", $"2025-0{month},South,30\n" });
        var saved = await Workspace.ImportDroppedAsync([
            .. Files,
            ("balances.csv", "Period,Entity,Cash\n" + string.Concat(cash)),
        ]);

        await DropAsync([("july.csv", Ledger(7, 1))], saved.Version.DataSetId);

        // 1.5 times (580 + 8 a month): 5,472 to June, and 954 in July.
        var rows = App.FindAll("table[aria-label='Effect on each year'] tbody tr");
        Assert.Equal(["Profit", "2025", "5,472", "6,426", "954"], Assert.Single(rows).Children.Select(TextOf));
    }

    [Fact]
    public async Task Her_mark_on_a_line_counts_among_the_maps_and_for_a_dropped_budget()
    {
        var saved = await Workspace.ImportDroppedAsync(Files);
        var id = saved.Version.DataSetId;
        await new Running(Workspace).FinishAsync(saved.Run);
        var shown = await new Forecasts(Workspace).RequireAsync(id);
        var loading = new VersionLoading(Workspace);
        var loss = await Workspace.UploadAllAsync(
            ("2025.csv", "Line,2025\nProfit,-9000"),
            ("2026.csv", "Line,2026\nProfit,-9000")
        );
        Assert.True(await loading.TryLoadAsync(id, loss[0]));

        // A total with no cost in it has no reason to change its sign.
        static CostMark Income(string line) => new(SeriesKey.Of(("Line", line)), IsCost: false);
        var marks = shown.Scenario.Book.Putting([Income("Payroll"), Income("Overheads")]);
        await new Plans(Workspace).ChangeAsync(id, marks, shown.Fitted, shown.Options);
        Assert.False(await loading.TryLoadAsync(id, loss[1]));

        await OpenAsync(BrowserUpload.ImportUrl([saved.Version.UploadId.Value], id));
        await UntilAsync(() => Assert.NotEmpty(App.FindAll("[role=treeitem]")));
        await ClickAsync("Edit the lines");

        Assert.Equal("Payroll | Flow | Income, as marked on the Statement | 459", Labels[1]);
    }

    private static bool IsEntity(IElement button) => TextOf(button) == "Entity";

    private static bool IsOverheads(IElement button) => TextOf(button).Contains("Overheads");

    private static string Ledger(int from, int months)
    {
        var rows =
            from month in Enumerable.Range(@from, months)
            from entity in new[] { "North,EUR", "South,USD" }
            from posting in new[]
            {
                $"4000,{-1000 - (10 * month)}",
                $"6000,{300 + month}",
                "6200,100",
                $"6300,{20 + month}",
            }
            select $"2025-0{month},{entity},{posting}\n";
        return "Period,Entity,Currency,Account,Amount\n" + string.Concat(rows);
    }

    private string RoleOf(string file) => Field(file).GetAttribute("value");

    private async Task DropAsync((string, string)[] files, Guid? into = null)
    {
        await OpenAsync(BrowserUpload.ImportUrl(await Workspace.UploadAllAsync(files), into));
        await UntilAsync(() => Assert.NotEmpty(App.FindAll("[role=treeitem], section[role=alert]")));
    }

    private async Task EditAsync()
    {
        await DropAsync(Files);
        await ClickAsync("Edit the lines");
    }

    private Task ApplyAsync() => ActAsync(() => App.Find("[aria-label='Lines and maps'] form").SubmitAsync());
}
