using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>
/// A stored upload, open for reading. It keeps its cells, so that reading it again with other choices is quick.
/// </summary>
internal sealed class UploadedFile(UserWorkspace workspace, UploadInfo upload, Stream content, DataFile data)
    : IAsyncDisposable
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
                workspace,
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

    /// <summary>Reads it as a first file, with the side files that the choices name.</summary>
    /// <exception cref="InputException">A file cannot be used, or has several equally good readings.</exception>
    public async Task<FileReading> ReadAsync(
        ReadOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var fetched = options with { Company = await WithContentsAsync(options.Company) };
        return await Task.Run(() => data.Read(fetched, progress, cancellation), cancellation);
    }

    /// <summary>A set-up with the bytes of the files that were uploaded beside this one.</summary>
    public Task<CompanySetup?> WithContentsAsync(CompanySetup? setup) => workspace.WithContentsAsync(setup);

    public ValueTask DisposeAsync()
    {
        data.Dispose();
        return content.DisposeAsync();
    }
}
