using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class MonthEndJourneys : BrowserTest
{
    [Fact]
    public async Task A_month_end_cycle_on_the_student_loans_is_all_there_after_a_restart()
    {
        var lines = await File.ReadAllLinesAsync(
            SharedData.PathOf("data/student-loans.csv"),
            TestContext.Current.CancellationToken
        );
        using var folder = new ScratchFolder();
        string Delivery(string name, string from, string until)
        {
            File.WriteAllLines(
                folder[name],
                lines.Where(
                    (line, k) =>
                        k == 0
                        || (string.CompareOrdinal(line[..7], from) >= 0 && string.CompareOrdinal(line[..7], until) <= 0)
                )
            );
            return folder[name];
        }

        await Tab.UploadAsync(Delivery("Student loans.csv", "2013-Q3", "2022-Q1"));
        await Tab.PickAsync("Values are", "Balances: the last counts");
        await Tab.ForecastAsync();
        await Tab.ShowAsync("Plan");
        await MarkTheBreakAsync();
        await OverrideAStatusAsync();
        await CompareTwoScenariosAsync();
        await Tab.ShowAsync("Review");
        await PublishAsync("Spring 2022");
        var published = await Tab.RowsAsync(() => Tab.Button("Every forecast as published").ClickAsync());
        Assert.Equal(
            30,
            published.Single(row => (row["Status"], row["period"]) == ("Repayment", "2023-Q1")).Number("forecast"),
            1e-9
        );

        await Page.Locator(".page")
            .GetByLabel("Add new actuals")
            .SetInputFilesAsync(Delivery("next.csv", "2022-Q2", "2023-Q1"));
        await Tab.Button("Add and forecast").ClickAsync();
        await Expect(Page.GetByText("Latest actual, 2023-Q1")).ToBeVisibleAsync();
        await Tab.ShowAsync("Review");
        var alerts = await ReadTheAlertsAsync(published, lines);
        await Tab.ShowViewAsync("Published");
        await PublishAsync("Spring 2023");
        await AssertAccessibleAsync();
        var bridge = await ReadTheBridgeAsync(published);

        var review = new Uri(Page.Url).AbsolutePath;
        await Page.GotoAsync("about:blank");
        await Server.RestartAsync();
        await Tab.GoAsync($"{review}?vintage=Spring%202022");
        Assert.Equal(published, await Tab.RowsAsync(() => Tab.Button("Every forecast as published").ClickAsync()));
        await Tab.ShowViewAsync("Bridge");
        Assert.Equal(bridge, await Tab.RowsAsync("The change by Status and cause"));
        await Tab.ShowViewAsync("Alerts");
        Assert.Equal(alerts, await Tab.RowsAsync("Actuals outside their range"));
        await Tab.ShowViewAsync("Track record");
        Assert.Equal(
            [("Total", "4"), ("Status", "28")],
            (await Tab.RowsAsync("Track record by level")).Select(row => (row["Level"], row["Values"]))
        );
        await AssertAccessibleAsync();
        await Tab.ShowAsync("Plan");
        await Tab.ChooseAsync("More", "Log");
        await Expect(Tab.Table("Log").Locator("tbody tr"))
            .ToContainTextAsync(["The pause ends", "Restart", "Servicer's estimate", "Payment pause"]);
        await AssertAccessibleAsync();
    }

    private async Task MarkTheBreakAsync()
    {
        await Tab.ChooseAsync("More", "Breaks");
        await Tab.Link("Suggested break at 2020-Q3").ClickAsync();
        await Expect(Page.GetByText("With a break at 2020-Q3, not marked yet")).ToBeVisibleAsync();
        await Tab.ConfirmAsync("Mark the break", "Payment pause");
        await Expect(Tab.Chart("adjusted against unadjusted")).ToBeVisibleAsync();
        Assert.Equal(
            1.19242664681236,
            (await Tab.RowsAsync("Shares and factors")).Single(row => row["Line"] == "Default").Number("Factor"),
            1e-12
        );
        await AssertAccessibleAsync();
    }

    private async Task OverrideAStatusAsync()
    {
        await Tab.ShowViewAsync("Adjust");
        await Tab.EnterAsync("Repayment, 2023-Q1", "30");
        await Tab.ConfirmAsync("Apply 1 change", "Servicer's estimate");
        await Expect(Tab.Table("Adjustments")).ToContainTextAsync("Repayment: 2023-Q1 set to");
        await Expect(Tab.Table("What the overrides moved most")).ToContainTextAsync("Repayment");
    }

    private async Task CompareTwoScenariosAsync()
    {
        await Tab.ShowViewAsync("Scenarios");
        await Tab.Role(AriaRole.Textbox, "New scenario").FillAsync("Restart");
        await Tab.Button("Create the scenario").ClickAsync();
        await Expect(Page.Locator(".heading .badge")).ToHaveTextAsync("Restart");
        await Tab.ShowViewAsync("Adjust");
        await Tab.EnterAsync("Total, 2023-Q4", "-40%");
        await Tab.ConfirmAsync("Apply 1 change", "The pause ends");
        await Expect(Tab.Table("Adjustments")).ToContainTextAsync("down 40%");
        await Tab.ShowViewAsync("Scenarios");
        Assert.Equal(
            -0.4,
            (await Tab.RowsAsync("Total: differences from the main plan"))
                .Single(row => row["Period"] == "2023-Q4")
                .Number("Restart %"),
            1e-9
        );
        await AssertAccessibleAsync();
        await Tab.PickAsync("Scenario", "Main plan");
        await Expect(Page.Locator(".heading .badge")).ToHaveTextAsync("Main plan");
    }

    private async Task PublishAsync(string name)
    {
        await Tab.EnterAsync("Name", name);
        await Tab.Button("Publish").ClickAsync();
        await Expect(Tab.Chart($"Total as published in {name}")).ToBeVisibleAsync();
    }

    /// <summary>The statuses listed are exactly those whose actual in the file lies outside the range that was downloaded.</summary>
    private async Task<List<Dictionary<string, string>>> ReadTheAlertsAsync(
        List<Dictionary<string, string>> published,
        string[] lines
    )
    {
        await Tab.ShowViewAsync("Alerts");
        var alerts = await Tab.RowsAsync("Actuals outside their range");
        var actuals = lines
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(
                cells => (cells[1], cells[0]),
                cells => double.Parse(cells[2], System.Globalization.CultureInfo.InvariantCulture)
            );
        var outside = published
            .Where(row => row["level"] == "Status" && string.CompareOrdinal(row["period"], "2023-Q1") <= 0)
            .Where(row =>
                !new Interval(row.Number("lo95"), row.Number("hi95")).Contains(actuals[(row["Status"], row["period"])])
            )
            .Select(row => (row["Status"], row["period"]))
            .ToList();
        Assert.NotEmpty(outside);
        Assert.Equal(
            outside.Order(),
            alerts.Where(row => row["Series"] != "Total").Select(row => (row["Series"], row["Period"])).Order()
        );
        await AssertAccessibleAsync();
        return alerts;
    }

    private async Task<List<Dictionary<string, string>>> ReadTheBridgeAsync(List<Dictionary<string, string>> published)
    {
        await Tab.ShowViewAsync("Bridge");
        var (causes, parts) = (
            await Tab.RowsAsync("The change by cause"),
            await Tab.RowsAsync("The change by Status and cause")
        );
        var change = parts[^1].Number("Spring 2023") - parts[^1].Number("Spring 2022");
        Assert.Equal(
            published.Single(row => (row["level"], row["period"]) == ("Total", "2023-Q2")).Number("forecast"),
            parts[^1].Number("Spring 2022")
        );
        Assert.Equal(change, causes[..^1].Sum(row => row.Number("Change")), 1e-9);
        Assert.Equal(change, parts[..^1].Sum(row => row.Number("Effect on the total")), 1e-9);
        Assert.All(parts, part =>
            Assert.Equal(part.Number("Effect on the total"), part.Keys.Skip(4).Sum(part.Number), 1e-9)
        );
        await AssertAccessibleAsync();

        await Tab.Chart("the bridge by Status").ScrollIntoViewIfNeededAsync();
        var bar = await Tab.Chart("the bridge by Status")
            .Locator(".waterfalllayer .point path")
            .Nth(1)
            .BoundingBoxAsync();
        await Page.Mouse.ClickAsync(bar.X + (bar.Width / 2), bar.Y + (bar.Height / 2));
        await Expect(Tab.Chart($"{parts[0]["Status"]}: the bridge by cause")).ToBeVisibleAsync();
        return parts;
    }
}
