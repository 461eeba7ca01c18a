using System.Globalization;
using Bunit;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests;

/// <summary>Two shops, to September 2024, with wages stored negative. The forecast repeats September.</summary>
public sealed class StatementPageTests : PlanningPageTest
{
    private const string Statement = "Statement";

    private static readonly Period September = Period.Month(2024, 9);
    private static readonly SeriesKey Revenue = SeriesKey.Of(("Line", "Revenue"));

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        Info = await Test.ForecastAsync(version: Shops(), options: Naive);
    }

    [Fact]
    public async Task A_budget_is_checked_saved_and_shown_for_the_company_and_for_a_slice()
    {
        await ShowAsync("statement");
        await RowAsync(Statement, "Revenue", "700", "700", "0");
        await ClickAsync("Load a budget");
        await UploadAsync("Load a budget or a forecast", BudgetFile(tea: 380, wages: 90));
        await SaysAsync("[role=alert]", "The costs have the opposite sign");
        await ClickAsync("Flip their sign");
        await RowAsync("The file beside", "Wages", "2,160", "2,400");
        await SubmitAsync("Save the version");
        await RowAsync("Versions", "Budget 2024", "Budget", "Jan 2024 to Dec 2024");

        await ClickAsync("Budget 2024");
        await RowAsync(Statement, "Revenue", "700", "580", "+120", "6,300", "5,220", "+1,080", "8,400");
        await RowAsync(Statement, "Wages", "200", "180", "(20)");
        await RowAsync(Statement, "Profit %", "71.4%", "69.0%", "+2.5 pt");
        await SaysAsync(".note", "nothing in Budget 2024, and are set against 0: Cake.");
        await SetAsync("Shop", "North");
        await ClickAsync("Accounts of Revenue");
        await RowAsync(Statement, "Tea", "400", "380", "+20");

        await ClickAsync("Year by month");
        await SaysAsync("h2", "2024: the 9+3");
        await RowAsync(Statement, ["Profit", .. Enumerable.Repeat("400", 12), "4,800", "3,480", "+1,320"]);
        await ClickAsync("Quarter");
        await SaysAsync("h2", "2024: the 3+1");
        await RowAsync(Statement, "Profit", "1,200", "1,200", "1,200", "1,200", "4,800");
    }

    [Fact]
    public async Task A_figure_drills_to_its_parts_and_on_to_the_waterfall_of_the_year()
    {
        await LoadBudgetAsync();
        await ShowAsync("statement");

        await ClickAsync("Profit");
        await RowAsync("Profit by Line", "Wages", "200", "180", "(20)");
        await RowAsync("Profit by Shop", "North", "400", "290", "+110");
        await ShowAsync("statement", "tab=variance");

        await SaysAsync(".story", "from 4,800 (Budget) to 6,000 (Outlook), which is 1,200 favourable");
        await RowAsync("The variance by Line", "Wages", "2,160", "2,400", "(240)");
        await ClickAsync("By Shop");
        await SetAsync("From", "Last year");
        await RowAsync("The variance by Shop", "Profit", "6,000", "6,000", "0");
    }

    [Fact]
    public async Task Replacing_a_budget_is_undone_and_a_withdrawal_is_logged()
    {
        await LoadBudgetAsync();
        await LoadBudgetAsync(tea: 500);
        await ShowAsync("statement", "tab=versions");

        await ClickAsync("Undo: Replaced \"Budget\"");
        await RowAsync("Loads and withdrawals", "Brought back the earlier \"Budget\"");
        await ClickAsync("Budget");
        await RowAsync(Statement, "Revenue", "700", "580");

        await ShowAsync("statement", "tab=versions");
        await ClickAsync("Withdraw Budget");
        await SubmitAsync("Withdraw a version", "Wrong year");
        await SaysAsync("td", "Wrong year");
        await ShowAsync("statement", "against=Budget");
        await SaysAsync(".notice", "There is no version \"Budget\" any more");
    }

    [Fact]
    public async Task The_first_release_s_budget_opens_as_a_version()
    {
        var budget = new Budget("old.csv", [new(Revenue, Period.Year(2024), 9000)]);
        await Workspace.Documents.SaveAsync(Info.Id, "plan", "budget", budget, 0);

        await ShowAsync("statement", "row=Line%3DRevenue&span=year");

        await RowAsync("Revenue in each version", "old.csv", "9,000", "(600)", "(6.7%)");
    }

    [Fact]
    public async Task A_comment_is_drafted_kept_frozen_and_flagged_once_its_number_moves()
    {
        await LoadBudgetAsync();
        await ShowAsync("statement");
        await ClickAsync("Keep the draft on Revenue");
        await SaysAsync(
            ".words",
            "120 (20.7%) above Budget for the month. Led by Cake (100, not in Budget). By Shop, led by North (120 above). "
                + "Above budget for 9 months running."
        );
        await ClickAsync("Edit a comment on Wages");
        await SetAsync("Your words on Wages", "<b>=Overtime</b> 77");
        await SubmitAsync("Comment on Wages");
        await SaysAsync(".words", "<b>=Overtime</b> 77");

        await ClickAsync("Publish…");
        await SubmitAsync("Publish a version");
        await SaveElsewhereAsync(new Override(Revenue, September + 1, OverrideKind.Add, 50));
        await SaysAsync(".comment .badge", "Number has moved");
        await CommentElsewhereAsync(Revenue, "Rewritten");
        await SaysAsync(".words", "Rewritten");

        await SetAsync("Show", "Oct 2024 forecast");
        await SaysAsync(".words", "120 (20.7%) above Budget");
        await RowAsync(Statement, "Revenue", "700", "580", "+120", "6,300", "5,220", "+1,080", "8,400");
        await ClickAsync("Hide amounts");
        await UntilAsync(() => Assert.DoesNotMatch(@"\b(700|580|120|77)\b", Text(".panels")));
    }

    [Fact]
    public async Task Two_tabs_that_comment_lose_nothing()
    {
        await ShowAsync("statement");
        await ClickAsync("Add a comment on Revenue");
        await SetAsync("Your words on Revenue", "Mine");
        await CommentElsewhereAsync(SeriesKey.Of(("Line", "Wages")), "On wages");
        await CommentElsewhereAsync(Revenue, "Theirs");

        await SubmitAsync("Comment on Revenue");
        await SaysAsync("[role=alert]", "has since commented on this line");
        await SaysAsync(".words", "Theirs");
        await SubmitAsync("Comment on Revenue");

        await UntilAsync(() => Assert.Equal(["Mine", "On wages"], App.FindAll(".words").Select(TextOf)));
    }

    [Fact]
    public async Task A_comment_that_is_not_saved_outlasts_another_screen_and_is_named_before_publishing()
    {
        await ShowAsync("statement");
        await ClickAsync("Add a comment on Wages");
        await ClickAsync("Add a comment on Revenue");
        await SetAsync("Your words on Revenue", "Half a thought");

        await ShowAsync("review");
        await SaysAsync(".notice", "not saved yet");
        await ShowAsync("statement");
        await ClickAsync("Publish…");
        await SaysAsync(".notice", "not saved yet, and would be left out: Revenue, Sep 2024.");
        await SubmitAsync("Comment on Revenue");

        await SaysAsync(".words", "Half a thought");
        await UntilAsync(() => Assert.DoesNotContain("not saved yet", App.Markup));
    }

    [Fact]
    public async Task Ranges_that_wait_for_the_rules_follow_the_figures()
    {
        // So many paths are not kept, so the rules are run over them only when a range is asked for.
        ActualsRow Shop(int k) =>
            new([$"Region {k % 2}", $"S{k}"], [.. Enumerable.Range(0, 21).Select(t => 10.0 + (t % 2))]);
        var actuals = new Actuals(["Region", "Shop"], September - 20, [.. Enumerable.Range(0, 900).Select(Shop)]);
        var options = Naive with { Horizon = 24 };
        Info = await Test.ForecastAsync(version: new(actuals, Structure.Parse("Region/Shop")), options: options);
        await ShowAsync("statement");

        await SaveElsewhereAsync(Rule.From("S1 = 101 * S0", Hierarchy.From(actuals, Structure.Parse("Region/Shop"))));

        // A shop has 94 so far and 30 to come, and the rule adds 3 times 1,000.
        await UntilAsync(() =>
        {
            var range = App.FindAll("table[aria-label^=Statement] td.range")[^1];
            Assert.Equal("114,600", TextOf(range.PreviousElementSibling));
            var ends = TextOf(range)
                .Split(" to ")
                .Select(end => double.Parse(end, CultureInfo.InvariantCulture))
                .ToList();
            Assert.InRange(114_600, ends[0], ends[1]);
        });
    }

    [Fact]
    public async Task A_double_click_on_Publish_publishes_once()
    {
        await ShowAsync("review");

        await SubmitAsync("Publish a version");
        await RowAsync("Published versions", "Oct 2024 forecast");
        await SubmitAsync("Publish a version");

        Assert.Single(await new Vintages(Workspace).ListAsync(Info.Id));
    }

    [Fact]
    public async Task A_published_break_has_its_author_with_no_restart()
    {
        Info = await Test.ForecastAsync(version: Lines(), options: Naive);
        await SaveElsewhereAsync(new BreakMark(Period.Month(2023, 1)));
        var vintages = new Vintages(Workspace);

        var shown = await new Forecasts(Workspace).RequireAsync(Info.Id);
        var published = await vintages.PublishAsync(new(Guid.NewGuid(), "First", shown));

        Assert.Equal(
            Workspace.Me.Name,
            Assert.Single((await vintages.ReadAsync(published.Id)).Recipe.Adjustments).Author
        );
    }

    private static NewVersion Shops()
    {
        static ActualsRow Row(string labels, double amount) =>
            new(labels.Split('/'), [.. Enumerable.Repeat(amount, 21)]);
        return new(
            new Actuals(
                ["Line", "Name", "Shop"],
                September - 20,
                [
                    Row("Revenue/Tea/North", 400),
                    Row("Revenue/Cake/North", 100),
                    Row("Revenue/Tea/South", 200),
                    Row("Wages/Staff/North", -100),
                    Row("Wages/Staff/South", -100),
                ]
            ),
            Structure.OfLines(
                ["Line", "Name"],
                Formula.ParseAll("Profit = Revenue + Wages", ["Revenue", "Wages"]),
                [
                    ["Shop"],
                ]
            )
        );
    }

    private static string BudgetFile(int tea, int wages) =>
        "Month,Name,Shop,Amount\n"
        + string.Concat(
            Enumerable
                .Range(1, 12)
                .Select(month => $"2024-{month:00}")
                .Select(month =>
                    $"{month},Tea,North,{tea}\n{month},Tea,South,200\n"
                    + $"{month},Staff,North,{wages}\n{month},Staff,South,{wages}\n"
                )
        );

    private async Task LoadBudgetAsync(int tea = 380)
    {
        var content = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(BudgetFile(tea, wages: -90)));
        var upload = await Workspace.Uploads.StoreAsync("budget.csv", content);
        var loading = new VersionLoading(Workspace);
        var shown = await new Forecasts(Workspace).RequireAsync(Info.Id);
        await loading.SaveAsync(Info.Id, await loading.PreviewAsync(shown, upload.Id, new()), "Budget");
    }

    private async Task CommentElsewhereAsync(SeriesKey row, string text)
    {
        var tab = Test.NewTab();
        var shown = await new Forecasts(tab).RequireAsync(Info.Id);
        var commentary = new Commentary(tab);
        var seen = (await commentary.ListAsync(shown)).FirstOrDefault(comment => comment.Series == row);
        await commentary.SaveAsync(shown, new Comment(row, September, text), seen);
    }
}
