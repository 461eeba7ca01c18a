using System.Net.Mime;
using System.Text;
using ForecastDashboard.Files.Writing;
using Microsoft.AspNetCore.Http.Features;

namespace ForecastDashboard.App.Api;

/// <summary>
/// Sends a table while its rows are made, as fast as the client takes them. A failure on the way breaks the connection,
/// so half a table never passes for a whole one.
/// </summary>
internal sealed class CsvResult(OutputTable table) : IResult
{
    public const string MediaType = MediaTypeNames.Text.Csv;

    private const int BufferSize = 1 << 16;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.ContentType = $"{MediaType}; charset=utf-8";

        // The commands' writer is synchronous, so it waits for a slow client on a thread of its own.
        httpContext.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        var aborted = httpContext.RequestAborted;
        return Task.Factory.StartNew(
            () => Write(httpContext.Response.Body, aborted),
            aborted,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    private void Write(Stream body, CancellationToken aborted)
    {
        using var writer = new StreamWriter(body, Utf8, BufferSize, leaveOpen: true);
        CsvOutput.Write(writer, table with { Rows = table.Rows.TakeWhile(_ => !aborted.IsCancellationRequested) });
    }
}
