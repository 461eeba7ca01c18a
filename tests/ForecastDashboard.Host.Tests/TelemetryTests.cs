using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed class TelemetryTests
{
    [Fact]
    public async Task A_collector_gets_traces_and_metrics_with_no_labels_in_them()
    {
        var received = new ConcurrentDictionary<string, string>();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var collector = builder.Build();
        collector.Run(async context =>
        {
            var body = await new StreamReader(context.Request.Body, Encoding.Latin1).ReadToEndAsync();
            received.AddOrUpdate(context.Request.Path, body, (_, before) => before + body);
        });
        await collector.StartAsync();
        await using var test = await TestWorkspace.StartAsync(options => options with { RunJobs = false });
        var dataSet = await test.Workspace.DataSets.CreateAsync("Nightjar", TestWorkspace.Generated());
        await test.Workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick);

        await using var server = new ChildProcess(
            [.. ChildProcess.Product, "--urls", "http://127.0.0.1:0", "--data", test.Options.Folder],
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Urls.Single()),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_BSP_SCHEDULE_DELAY", "200"),
            ("OTEL_METRIC_EXPORT_INTERVAL", "500")
        );
        using var client = new HttpClient { BaseAddress = new Uri(await server.UrlAsync()), Timeout = Patience.Limit };
        await client.GetStringAsync($"/data/{dataSet.Id}/explore?series=Project%3DNightjar");

        bool Has(string path, params string[] texts) => texts.All(received.GetValueOrDefault(path, "").Contains);
        await Patience.UntilAsync(() =>
            Has("/v1/traces", "fit batch", "/explore")
            && Has("/v1/metrics", "forecast.runs.ended", "forecast.batch.duration", "http.server.request.duration")
        );
        Assert.Equal(0, await server.TerminateAsync());
        Assert.All(received.Values, body => Assert.DoesNotMatch("Nightjar|Item 1", body));
    }
}
