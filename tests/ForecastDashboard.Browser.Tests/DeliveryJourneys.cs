using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class DeliveryJourneys : BrowserTest
{
    private const int HistoryMonths = 24;

    private static readonly Period First = Period.Month(2023, 1);

    private ILocator Changes => Tab.Role(AriaRole.Region, "What this file changes");

    private ILocator Findings => Tab.Role(AriaRole.Region, "Findings");

    [Fact]
    public async Task Six_month_ends_on_one_statement_with_a_wrong_file_taken_back()
    {
        using var folder = new ScratchFolder();
        await File.WriteAllTextAsync(folder["Cinema.csv"], Statement(0, HistoryMonths - 1));
        await Tab.UploadAsync(folder["Cinema.csv"]);
        await Tab.ForecastAsync();

        await ChooseAsync("january.csv", Statement(24, 24));
        await Expect(Changes).ToContainTextAsync("No restated actuals");
        await AssertAccessibleAsync();
        await AddAsync("Jan 2025");

        await ChooseAsync("february.csv", Statement(25, 25));
        await Expect(Changes).ToContainTextAsync("1 new line: Cleaning (in Total costs)");
        await AddAsync("Feb 2025");

        await ChooseAsync("march budget.csv", Statement(24, 26, tickets: 20_000));
        await Expect(Changes).ToContainTextAsync("2 restated actuals");
        await AddAsync("Mar 2025");
        await Tab.ShowAsync("History");
        await Tab.Button("Take back").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("1 period dropped: Mar 2025");
        await AssertAccessibleAsync();
        await Tab.Button("Take it back").ClickAsync();
        await Expect(Page.GetByText("Taken back by")).ToBeVisibleAsync();
        var wrong = await Tab.DownloadAsync(() => Tab.Link("march budget.csv").ClickAsync());
        Assert.Equal(Statement(24, 26, tickets: 20_000), Encoding.UTF8.GetString(wrong.Content));

        await Tab.Link("Paste new actuals").ClickAsync();
        await Page.GetByLabel("paste it here").FillAsync(Statement(26, 26).Replace(',', '\t'));
        await Tab.Button("Read these cells").ClickAsync();
        await AddAsync("Mar 2025");

        await ChooseAsync("april.csv", Statement(27, 27, wages: "Payroll"));
        await Tab.Button("It is one line, renamed").ClickAsync();
        await Expect(Changes).ToContainTextAsync("Wages to Payroll");
        await Page.ReloadAsync();
        await Expect(Changes).ToContainTextAsync("Wages to Payroll");
        await AddAsync("Apr 2025");

        await ChooseAsync("june.csv", Statement(29, 29, wages: "Payroll"));
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("2025-05 is missing");
        await Tab.Button("Leave the gap unknown for now").ClickAsync();
        await AddAsync("Jun 2025");

        await ChooseAsync("may.csv", Statement(17, 28, wages: "Payroll"));
        await Expect(Findings).ToContainTextAsync("Nothing to check");
        await AddAsync("Jun 2025");

        var dataSet = Assert.Single(await Server.Workspace.DataSets.ListAsync());
        var saved = await Server.Workspace.ActualsAsync(dataSet.Id);
        Assert.Equal(
            Enumerable.Range(0, 30).Select(month => (double)Tickets(month) + Snacks(month) - Costs(month)),
            saved.Row("Net profit")
        );
        Assert.Equal(Enumerable.Range(0, 30).Select(month => (double)Wages(month)), saved.Row("Payroll"));
    }

    [Fact]
    public async Task Back_from_a_paste_that_cannot_be_read_keeps_its_text()
    {
        await Tab.GoAsync("/import");
        await Page.GetByLabel("paste it here").FillAsync("Line\tAmount\nRent\t12");
        await Tab.Button("Read these cells").ClickAsync();
        await Expect(Page.GetByText("This cannot be read yet")).ToBeVisibleAsync();

        await Page.GoBackAsync();

        await Expect(Page.GetByLabel("paste it here")).ToHaveValueAsync("Line\tAmount\nRent\t12");
    }

    [Fact]
    public async Task Of_several_files_dropped_none_is_taken_silently()
    {
        await Tab.GoAsync("/");

        await Tab.Field("Upload a file of actuals")
            .SetInputFilesAsync([Payload("one.csv", Statement(0, 11)), Payload("two.csv", Statement(12, 23))]);

        await Expect(Tab.Role(AriaRole.Combobox, "one.csv")).ToHaveValueAsync("Actuals");
        await Expect(Tab.Role(AriaRole.Combobox, "two.csv")).ToHaveValueAsync("Later actuals");
    }

    private static int Tickets(int month) => 9000 + (40 * month) + (month * 371 % 800);

    private static int Snacks(int month) => 1200 + (month * 137 % 300);

    private static int Wages(int month) => 4000 + (15 * month) + (month * 53 % 90);

    private static int Hire(int month) => 2700 + (month * 211 % 500);

    private static int Cleaning(int month) => month < 25 ? 0 : 200 + month;

    private static int Costs(int month) => Wages(month) + Hire(month) + Cleaning(month);

    private static string Statement(int from, int to, string wages = "Wages", int? tickets = null)
    {
        var months = Enumerable.Range(from, to - from + 1).ToList();
        string Row(string label, Func<int, int> value) =>
            label + string.Concat(months.Select(month => $",{value(month)}"));
        int Sold(int month) => tickets ?? Tickets(month);
        string[] cleaning = to < 25 ? [] : [Row("  Cleaning", Cleaning)];
        string[] rows =
        [
            string.Concat(months.Select(month => $",{First + month}")),
            "Revenue",
            Row("  Tickets", Sold),
            Row("  Snacks", Snacks),
            Row("Total revenue", month => Sold(month) + Snacks(month)),
            "Costs",
            Row($"  {wages}", Wages),
            Row("  Film hire", Hire),
            .. cleaning,
            Row("Total costs", Costs),
            Row("Net profit", month => Sold(month) + Snacks(month) - Costs(month)),
        ];
        return string.Join('\n', rows);
    }

    private static FilePayload Payload(string name, string text) =>
        new()
        {
            Name = name,
            MimeType = "text/csv",
            Buffer = Encoding.UTF8.GetBytes(text),
        };

    private async Task ChooseAsync(string name, string text)
    {
        await Tab.ShowAsync("History");
        await Tab.Field("Add new actuals").SetInputFilesAsync(Payload(name, text));
    }

    private async Task AddAsync(string lastActual)
    {
        await Tab.Button("Add and forecast").ClickAsync();
        await Expect(Page.GetByText($"Latest actual, {lastActual}")).ToBeVisibleAsync();
    }
}
