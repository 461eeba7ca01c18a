using Bunit;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests;

public sealed class ReviewPageTests : PlanningPageTest
{
    private static readonly (string Screen, string Tab)[] Tabs =
    [
        .. "overrides assumptions breaks tie scenarios measures log".Split().Select(tab => ("plan", tab)),
        .. "rules sensitivity run-rate drivers".Split().Select(tab => ("plan", tab)),
        .. "vintages bridge alerts track-record".Split().Select(tab => ("review", tab)),
        .. "statement year variance versions".Split().Select(tab => ("statement", tab)),
    ];

    public static TheoryData<string> Shapes =>
        ["one series", "unrelated", "formulas", "crossed weeks", "fiscal balances", "years", "days"];

    [Fact]
    public async Task New_actuals_raise_alerts_and_a_damped_vintage_is_bridged_and_scored()
    {
        await ShowAsync("review", "tab=alerts");
        await SaysAsync("h2", "Nothing is published yet");
        await ClickAsync("Go to publishing");
        await SubmitAsync("Publish a version");
        await DrawsAsync("as published in Jan 2024 forecast", "Forecast", 1000);

        await DeliverAsync(Lines([900], [400]));
        await ShowAsync("explore");
        await SaysAsync(".notice", "2 new actuals are well outside the range published in Jan 2024 forecast");
        await ClickAsync("Read the alerts");
        await RowAsync("Actuals outside", "Total", "Jan 2024", "1,300", "1,000");
        await SaysAsync("td", "Sales +300");

        await ClickAsync("Bridge");
        await SaysAsync(".story", "went from 12,000 to 15,600");
        await ClickAsync("Published");
        await SetAsync("Name", "Jan 2024 forecast");
        await SubmitAsync("Publish a version");
        await SaysAsync("[role=alert]", "already published");
        await SetAsync("Name", "February");
        await SetAsync("Damping in percent", "50");
        await SubmitAsync("Publish a version");
        await RowAsync("What made February", "Damping", "50% of the way back to Jan 2024 forecast");

        await ClickAsync("Bridge");
        await RowAsync(
            "The change by line and cause",
            "Sales",
            "7,200",
            "9,150",
            "1,950",
            "300",
            "3,300",
            "0",
            "0",
            "0",
            "(1,650)"
        );
        await ClickAsync("Track record");
        await RowAsync(
            "Track record by level",
            "Total",
            "1",
            "(300.0)",
            "300.0",
            "(23.1%)",
            "23.1%",
            "0%",
            "Too soon",
            "None"
        );
    }

    [Fact]
    public async Task A_vintage_published_in_another_tab_appears()
    {
        await ShowAsync("review");

        await PublishAsync("From elsewhere");

        await RowAsync("Published versions", "From elsewhere");
    }

    [Fact]
    public async Task A_vintage_outlives_a_new_reading_of_the_data_and_is_not_compared_with_it()
    {
        await ShowAsync("review");
        await PublishAsync("As flows");
        var version = Lines([900], [400]);

        await DeliverAsync(version with { Actuals = version.Actuals with { Kind = SeriesKind.Balance } });

        await DrawsAsync("as published in As flows", "Forecast", 1000);
        foreach (var tab in new[] { "Bridge", "Alerts", "Track record" })
        {
            await ClickAsync(tab);
            await SaysAsync(".panels", "kind of amount");
        }
    }

    [Fact]
    public async Task Hidden_amounts_stay_hidden_on_both_screens()
    {
        await ShowAsync("plan");
        await SetAsync("Sales, Mar 2024", "7777");
        await SubmitAsync("Apply the edits", "Known");
        await CellAsync("Sales, Mar 2024", "7,777");
        await PublishAsync("First");
        await DeliverAsync(Lines([7777], [400]));

        await ClickAsync("Hide amounts");

        foreach (var (screen, tab) in Tabs)
        {
            await ShowAsync(screen, $"tab={tab}&series=Line%3DSales");
            Assert.DoesNotMatch(
                @"7,?777|7,?177|\b600\b",
                Text(".panels")
                    + string.Concat(
                        App.FindAll(".panels input, .panels [title]")
                            .Select(one =>
                                one.GetAttribute("value") + one.GetAttribute("title") + one.GetAttribute("placeholder")
                            )
                    )
            );
        }
    }

    [Theory, MemberData(nameof(Shapes))]
    public async Task Every_tab_of_both_screens_opens_on_any_shape_of_data(string shape)
    {
        var options = Naive with { Horizon = 6 };
        Info = await Test.ForecastAsync(version: VersionOf(shape, 30), options: options);
        var run = await Workspace.Runs.LoadAsync(Info.LastRun.Id);
        var (plans, top, next) = (new Plans(Workspace), run.Hierarchy.Series[0].Key, run.Hierarchy.Last + 1);
        var book = await plans.ChangeAsync(
            Info.Id,
            PlanBook.Empty.Putting(
                new Override(top, next + 3, OverrideKind.Percent, 0.1),
                new Scenario("High"),
                new DerivedMeasure("Twice", MeasureForm.Sum, [new(top, 2)])
            ),
            run,
            new()
        );
        await plans.ChangeAsync(
            Info.Id,
            book.Putting(new Impact(top, next, 5, false) { Scenario = "High" }),
            run,
            new()
        );
        await Workspace.SaveReleasedBudgetAsync(Info.Id, new("Budget", [new(top, next, 100)]));
        await PublishAsync("First");
        await DeliverAsync(VersionOf(shape, 32), options);
        await PublishAsync("Second");

        foreach (var ((screen, tab), rollUp) in Tabs.SelectMany(place => new[] { (place, ""), (place, "year") }))
        {
            await ShowAsync(screen, $"tab={tab}&roll-up={rollUp}");
            Assert.DoesNotMatch("NaN|Infinity|∞", Text(".panels"));
            if (rollUp == "")
                Assert.Empty(App.FindAll(".failed, .notice.bad").Select(TextOf));
        }
    }

    private static NewVersion VersionOf(string shape, int periods)
    {
        Actuals Of(Period first, string columns, params string[] rows) =>
            new(
                columns.Split('/', StringSplitOptions.RemoveEmptyEntries),
                first,
                [
                    .. rows.Select(
                        (row, k) =>
                            new ActualsRow(
                                row.Split('/', StringSplitOptions.RemoveEmptyEntries),
                                [
                                    .. Enumerable
                                        .Range(0, periods)
                                        .Select(t => k == 2 ? 0 : 100 + (20 * k) + (t < 30 ? 9 * Math.Sin(t + k) : 80)),
                                ]
                            )
                    ),
                ]
            );
        var (month, september) = (Period.Month(2021, 1), FiscalCalendar.EndingIn(9));
        return shape switch
        {
            "one series" => new(Of(month, "", ""), Structure.Of()),
            "unrelated" => new(Of(month, "Part", "A", "B", "C"), Structure.None),
            "formulas" => new(
                Of(month, "Account", "Revenue", "Costs", "Tax"),
                Structure.OfFormulas(
                    "Account",
                    Formula.ParseAll("Profit = Revenue - Costs - Tax", ["Revenue", "Costs", "Tax"])
                )
            ),
            "crossed weeks" => new(
                Of(Period.Week(2023, 20), "Shop/Item", "N/A", "N/B", "S/A", "S/B"),
                Structure.Parse("Shop * Item")
            ),
            "fiscal balances" => new(
                Of(Period.Quarter(2015, 2, september), "Line", "A", "B", "C") with
                {
                    Kind = SeriesKind.Balance,
                    Calendar = september,
                },
                Structure.Parse("Line")
            ),
            "years" => new(Of(Period.Year(1990), "Line", "A", "B"), Structure.Parse("Line")),
            _ => new(Of(Period.Parse("2024-01-01"), "Line", "A", "B"), Structure.Parse("Line")),
        };
    }

    private async Task PublishAsync(string name)
    {
        var tab = Test.NewTab();
        var shown = await new Forecasts(tab).RequireAsync(Info.Id);
        await new Vintages(tab).PublishAsync(new PublishRequest(Guid.NewGuid(), name, shown));
    }
}
