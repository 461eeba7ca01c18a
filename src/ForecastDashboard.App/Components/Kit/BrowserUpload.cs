using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Kit;

internal static class BrowserUpload
{
    /// <summary>Whether reading a browser's file failed on the way, as when the tab or the file was closed.</summary>
    public static bool WasInterrupted(Exception failure) =>
        failure
            is OperationCanceledException
                or IOException
                or TimeoutException
                or JSException
                or InvalidOperationException;

    /// <summary>Stores files that were chosen together, and gives their ids in order.</summary>
    /// <param name="workspace">Where they wait to be imported.</param>
    /// <param name="files">The files.</param>
    /// <param name="report">
    /// Hears the name of the file on its way, and the share of all the bytes that have come.
    /// </param>
    /// <param name="cancellation">Stops the upload.</param>
    /// <exception cref="InputException">They are too many, or one is too large.</exception>
    public static async Task<List<Guid>> StoreAsync(
        UserWorkspace workspace,
        IReadOnlyList<IBrowserFile> files,
        Action<string, double> report,
        CancellationToken cancellation = default
    )
    {
        if (files.Count > workspace.Limits.WaitingUploads)
            throw new InputException(
                $"{files.Count} files came at once, and none was taken. "
                    + $"Choose at most {workspace.Limits.WaitingUploads}, and add the others afterwards."
            );
        foreach (var file in files)
            workspace.Uploads.RequireSize(file.Size);

        var ids = new List<Guid>();
        double allBytes = Math.Max(files.Sum(file => file.Size), 1);
        foreach (var file in files)
        {
            var before = files.Take(ids.Count).Sum(earlier => earlier.Size);
            var progress = new Progress<long>(bytes => report(file.Name, (before + bytes) / allBytes));
            await using var content = file.OpenReadStream(long.MaxValue, cancellation);
            ids.Add((await workspace.Uploads.StoreAsync(file.Name, content, progress, cancellation)).Id);
        }

        return ids;
    }

    /// <summary>The Import screen for files that came together.</summary>
    /// <param name="uploads">
    /// The files. The screen opens on the first, until it has found the actuals among them.
    /// </param>
    /// <param name="into">The data set that they are for; null for a new one.</param>
    public static string ImportUrl(IReadOnlyList<Guid> uploads, Guid? into = null)
    {
        var query = uploads.Skip(1).Select(id => $"with={id}");
        var text = string.Join('&', into is null ? query : query.Prepend($"into={into}"));
        return text == "" ? $"import/{uploads[0]}" : $"import/{uploads[0]}?{text}";
    }
}
