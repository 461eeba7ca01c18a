using ForecastDashboard.App.Components.Kit;
using Microsoft.JSInterop;
using Microsoft.JSInterop.Infrastructure;

namespace ForecastDashboard.App.Tests.Kit;

public sealed class DownloadTests
{
    [Fact]
    public async Task A_download_outlasts_the_time_that_other_calls_to_the_browser_are_given()
    {
        using var browser = new SlowBrowser();

        var download = new Downloads(browser).SaveAsync("Pack", "pptx", [1, 2, 3]);
        await Assert.ThrowsAsync<TaskCanceledException>(async () => await browser.InvokeVoidAsync("later"));
        Assert.False(download.IsCompleted);
        browser.Answer("dashboard.saveStream");

        await download;
    }

    /// <summary>It answers only when told to, and the server gives a call no time at all.</summary>
    private sealed class SlowBrowser : JSRuntime
    {
        private readonly Dictionary<string, long> _calls = [];

        public SlowBrowser() => DefaultAsyncTimeout = TimeSpan.Zero;

        public void Answer(string function) => DotNetDispatcher.EndInvokeJS(this, $"[{_calls[function]},true,null]");

        protected override void BeginInvokeJS(
            long taskId,
            string identifier,
            string argsJson,
            JSCallResultType resultType,
            long targetInstanceId
        ) => _calls[identifier] = taskId;

        protected override void EndInvokeDotNet(
            DotNetInvocationInfo invocationInfo,
            in DotNetInvocationResult invocationResult
        ) => throw new NotSupportedException();

        protected override Task TransmitStreamAsync(long streamId, DotNetStreamReference dotNetStreamReference) =>
            Task.CompletedTask;
    }
}
