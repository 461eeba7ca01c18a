using System.Net.Mime;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace ForecastDashboard.App.Api;

/// <summary>
/// The files of a multipart request, stored as they arrive. Those that no data set has come to use go on disposal.
/// </summary>
internal sealed class PostedFiles(UserWorkspace workspace) : IAsyncDisposable
{
    private const int MaxFiles = 10;

    private readonly List<(string Part, UploadInfo Upload)> _stored = [];

    /// <param name="request">The request, whose body has not been read.</param>
    /// <param name="parts">The names that its parts may have.</param>
    public async Task ReceiveAsync(HttpRequest request, params IReadOnlyList<string> parts)
    {
        var usage = $"Send a {MediaTypeNames.Multipart.FormData} form of files, named {string.Join(", ", parts)}.";
        var boundary = request.HasFormContentType ? request.GetMultipartBoundary() : "";
        if (boundary == "")
            throw new BadHttpRequestException(usage, StatusCodes.Status415UnsupportedMediaType);

        var limit = workspace.Limits.UploadBytes;
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit;
        try
        {
            await StoreAsync(
                new MultipartReader(boundary, request.Body),
                parts,
                usage,
                request.HttpContext.RequestAborted
            );
        }
        catch (BadHttpRequestException refusal) when (refusal.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new BadHttpRequestException(
                $"The limit on the files of one request is {limit / WorkspaceLimits.Megabyte} MB. "
                    + "Split them, or raise Limits:Files:Bytes.",
                refusal.StatusCode
            );
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new BadHttpRequestException($"The form is cut short or damaged, so nothing was saved. {usage}");
        }
    }

    public IReadOnlyList<UploadInfo> In(string part) =>
        [.. _stored.Where(file => file.Part == part).Select(file => file.Upload)];

    public UploadInfo OnlyIn(string part) =>
        In(part) is [var only] ? only : throw new BadHttpRequestException($"Send one file in a part named {part}.");

    public async ValueTask DisposeAsync()
    {
        foreach (var (_, upload) in _stored)
            await workspace.Uploads.DiscardIfUnusedAsync(upload.Id);
    }

    private async Task StoreAsync(
        MultipartReader reader,
        IReadOnlyList<string> parts,
        string usage,
        CancellationToken cancellation
    )
    {
        while (await reader.ReadNextSectionAsync(cancellation) is { } section)
        {
            if (section.AsFileSection() is not { } file || !parts.Contains(file.Name))
                throw new BadHttpRequestException($"{usage} Parameters go in the address.");
            if (_stored.Count == MaxFiles)
                throw new BadHttpRequestException($"The limit on files in one request is {MaxFiles}.");
            var upload = await workspace.Uploads.StoreAsync(file.FileName, section.Body, cancellation: cancellation);
            _stored.Add((file.Name, upload));
        }
    }
}
