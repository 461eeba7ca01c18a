using System.Text;
using Bunit;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Plan.Editing;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Tests;

/// <summary>The Plan and Review screens over two monthly lines whose forecasts for 2024 are 600 and 400.</summary>
public abstract class PlanningPageTest : PageTest
{
    private protected static readonly RunOptions Naive = new()
    {
        Horizon = 12,
        Fit = new() { Model = Model.Find("naive") },
    };

    private protected DataSetInfo Info { get; set; }

    /// <summary>Actuals from 2021, in which the lines swap sizes in 2023.</summary>
    private protected static NewVersion Lines(double[] moreSales = null, double[] moreFees = null)
    {
        static double[] Line(double before, double after, double[] more) =>
            [
                .. Enumerable
                    .Range(0, 36)
                    .Select(t => (t < 24 ? before : after) + (t < 35 ? 5 * Math.Sin(t * after) : 0)),
                .. more ?? [],
            ];
        return new(
            new Actuals(
                ["Line"],
                Period.Month(2021, 1),
                [new(["Sales"], Line(400, 600, moreSales)), new(["Fees"], Line(600, 400, moreFees))]
            ),
            Structure.Parse("Line")
        );
    }

    protected async Task ShowAsync(string screen, string query = "")
    {
        Info ??= await Test.ForecastAsync(version: Lines(), options: Naive);
        await OpenAsync($"data/{Info.Id}/{screen}?method=ols&{query}");
    }

    private protected async Task DeliverAsync(NewVersion version, RunOptions options = null)
    {
        var run = await Workspace.Runs.StartAsync(
            (await Workspace.DataSets.AddVersionAsync(Info.Id, version)).Id,
            options ?? Naive
        );
        await Workspace.Runs.WaitAsync(run.Id).WaitAsync(Testing.Patience.Limit);
        Info = await Workspace.DataSets.GetAsync(Info.Id);
    }

    /// <summary>Puts entries in the plan from another tab.</summary>
    private protected Task SaveElsewhereAsync(params PlanEntry[] entries) =>
        ChangeElsewhereAsync(book => book.Putting(entries));

    private protected async Task ChangeElsewhereAsync(Func<PlanBook, PlanChange> change)
    {
        var tab = Test.NewTab();
        var shown = await new Forecasts(tab).RequireAsync(Info.Id);
        await new Plans(tab).ChangeAsync(Info.Id, change(shown.Scenario.Book), shown.Fitted, shown.Options);
    }

    protected async Task SubmitAsync(string form, string reason = null)
    {
        if (reason is not null)
            await ActAsync(() =>
                App.Find($"form[aria-label='{form}'] .reason input").ChangeAsync(new() { Value = reason })
            );
        await ActAsync(() => App.Find($"form[aria-label='{form}']").SubmitAsync());
    }

    protected async Task UploadAsync(string label, string content)
    {
        App.FindComponents<InputFile>()
            .First(input => input.Find("input").GetAttribute("aria-label") == label)
            .UploadFiles(InputFileContent.CreateFromText(content, "values.csv"));
        await SettleAsync();
    }

    /// <summary>Waits until the table whose title starts so has a row that starts with these cells.</summary>
    protected Task RowAsync(string table, params string[] cells) =>
        UntilAsync(() =>
            Assert.Contains(
                App.FindAll($"table[aria-label^='{table}'] tbody tr")
                    .Select(row => string.Join('|', row.Children.Take(cells.Length).Select(TextOf))),
                row => row == string.Join('|', cells)
            )
        );

    protected Task CellAsync(string label, string value) =>
        UntilAsync(() => Assert.Equal(value, Field(label).GetAttribute("value")));

    protected Task SaysAsync(string selector, string text) =>
        UntilAsync(() =>
            Assert.Contains(App.FindAll(selector).Select(TextOf), said => said.Contains(text, StringComparison.Ordinal))
        );

    /// <summary>The last value of a mark on the chart whose title holds this text.</summary>
    protected Task DrawsAsync(string chart, string mark, double last, double within = 1e-6) =>
        UntilAsync(() =>
            Assert.Equal(
                last,
                App.FindComponents<ChartCard>()
                    .Select(card => card.Instance.Figure)
                    .First(figure => figure.Title.Contains(chart, StringComparison.Ordinal))
                    .Marks.Single(one => one.Name == mark)
                    .Values.Last(double.IsFinite),
                within
            )
        );

    /// <summary>Pastes into the grid's second row.</summary>
    protected Task PasteAsync(int column, string text) =>
        ActAsync(() =>
            App.FindComponent<OverrideGrid>().Instance.PasteAsync(1, column, new Pasted(Encoding.UTF8.GetBytes(text)))
        );

    private sealed class Pasted(byte[] bytes) : IJSStreamReference
    {
        public long Length => bytes.Length;

        public ValueTask<Stream> OpenReadStreamAsync(
            long maxAllowedSize = 512000,
            CancellationToken cancellationToken = default
        ) => new(new MemoryStream(bytes));

        public ValueTask DisposeAsync() => default;
    }
}
