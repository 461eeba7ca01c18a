using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>
/// A stored upload, open for reading. It keeps its cells, so that reading it again with other choices is quick.
/// </summary>
internal sealed class UploadedFile(UploadInfo upload, Stream content, DataFile data) : IAsyncDisposable
{
    public UploadInfo Upload => upload;

    public DataFile Data => data;

    /// <exception cref="InputException">It is not hers, is too large, or is a damaged workbook.</exception>
    public static async Task<UploadedFile> OpenAsync(UserWorkspace workspace, Guid uploadId)
    {
        var upload = await workspace.Uploads.GetAsync(uploadId);
        var content = await workspace.Uploads.OpenAsync(uploadId);
        try
        {
            return new(
                upload,
                content,
                await Task.Run(() => DataFile.Open(content, upload.FileName, workspace.Limits.Files))
            );
        }
        catch
        {
            await content.DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync()
    {
        data.Dispose();
        return content.DisposeAsync();
    }
}
