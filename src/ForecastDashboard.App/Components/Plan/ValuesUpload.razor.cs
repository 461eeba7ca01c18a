using ForecastDashboard.Engine;
using ForecastDashboard.Files.Targets;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Plan;

public sealed partial class ValuesUpload
{
    private string? _refusal;
    private bool _busy;

    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>Throws <see cref="InputException"/> to refuse the file.</summary>
    [Parameter, EditorRequired]
    public EventCallback<UploadedValues> OnRead { get; set; }

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    private async Task ReadAsync(IBrowserFile file)
    {
        var hierarchy = View.Hierarchy;
        var megabytes = Workspace.Limits.DocumentMegabytes;
        _busy = true;
        _refusal = null;
        try
        {
            if (file.Size > megabytes * WorkspaceLimits.Megabyte)
                throw new InputException(
                    $"\"{file.Name}\" is larger than {megabytes} MB, the limit on a plan or a budget. "
                        + "Keep only the lines and periods that you need."
                );
            using var content = new MemoryStream();
            await using (var stream = file.OpenReadStream(file.Size))
                await stream.CopyToAsync(content);
            content.Position = 0;
            await OnRead.InvokeAsync(
                await Task.Run(() => new UploadedValues(file.Name, TargetFile.Read(content, file.Name, hierarchy)))
            );
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
        catch (Exception failure) when (failure is IOException or JSException or TimeoutException)
        {
            _refusal = $"\"{file.Name}\" did not arrive in full. Close it in other programs, and choose it again.";
        }
        finally
        {
            _busy = false;
        }
    }
}
