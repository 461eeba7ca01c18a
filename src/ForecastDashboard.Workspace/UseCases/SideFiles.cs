using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Fetches the bytes of the side files that choices name by id.</summary>
internal static class SideFiles
{
    /// <exception cref="InputException">It is not hers.</exception>
    public static async Task<CompanyFile> SideFileAsync(this UserWorkspace workspace, Guid uploadId, FileRole role)
    {
        var upload = await workspace.Uploads.GetAsync(uploadId);
        await using var stream = await workspace.Uploads.OpenAsync(uploadId);
        var content = new byte[upload.Length];
        await stream.ReadExactlyAsync(content);
        return new(uploadId, upload.FileName, role) { Content = content };
    }

    /// <summary>
    /// The set-up with the bytes of each file that is read: those that a data set keeps, or else an upload's.
    /// </summary>
    /// <exception cref="InputException">A file is neither.</exception>
    public static async Task<CompanySetup?> WithContentsAsync(
        this UserWorkspace workspace,
        CompanySetup? setup,
        ReadOptions? saved = null
    )
    {
        if (setup is null)
            return null;
        var held = setup.Files.Concat(saved?.Company?.Files ?? []).Where(file => file.Content is not null);
        var contents = held.DistinctBy(file => file.Id).ToDictionary(file => file.Id, file => file.Content!);
        foreach (var file in setup.Files.Where(file => file.IsRead && !contents.ContainsKey(file.Id)))
            contents[file.Id] = (await workspace.SideFileAsync(file.Id, file.Role)).Content!;
        return setup.WithContents(contents);
    }
}
