using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;

namespace ForecastDashboard.App.Components.MonthEnd;

public sealed partial class VersionsTab
{
    /// <summary>The file under preview is named in the URL, so that a reload keeps it.</summary>
    internal const string UploadSetting = "upload";

    private ListedVersion? _withdrawing;
    private string? _status;
    private string? _refusal;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private Versions Versions { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    /// <summary>Stores a file from the browser, for a preview to read.</summary>
    /// <exception cref="InputException">It is too large, or did not arrive.</exception>
    internal static async Task<UploadInfo> StoreAsync(UserWorkspace workspace, IBrowserFile file)
    {
        try
        {
            workspace.Uploads.RequireSize(file.Size);
            await using var content = file.OpenReadStream(file.Size);
            return await workspace.Uploads.StoreAsync(file.Name, content);
        }
        catch (Exception failure) when (BrowserUpload.WasInterrupted(failure))
        {
            throw new InputException(
                $"\"{file.Name}\" did not arrive in full. Close it elsewhere, and choose it again."
            );
        }
    }

    private static string KindOf(VersionKind kind) =>
        kind switch
        {
            VersionKind.Budget => "Budget",
            VersionKind.Forecast => "Forecast made elsewhere",
            _ => "Published forecast",
        };

    private static string Covers(ListedVersion version) =>
        version.First == version.Last ? version.First.Label() : $"{version.First.Label()} to {version.Last.Label()}";

    private static string Describe(VersionChange change) =>
        change switch
        {
            { Added: null, IsUndo: true } => $"Took back the load of \"{change.Removed!.Name}\"",
            { Added: null } => $"Withdrew \"{change.Removed!.Name}\"",
            { Removed: null, IsUndo: true } => $"Brought back \"{change.Added.Name}\"",
            { Removed: null } => $"Loaded \"{change.Added.Name}\"",
            { IsUndo: true } => $"Brought back the earlier \"{change.Added.Name}\"",
            _ => $"Replaced \"{change.Added.Name}\"",
        };

    /// <summary>The statement against a version, in a period that the version covers.</summary>
    private string Against(ListedVersion version)
    {
        var hierarchy = Desk.Hierarchy;
        var year = hierarchy.Last.Within(Frequency.Year, hierarchy.Calendar);
        var isThisYear = version.First.Start <= year.End && year.Start <= version.Last.End;
        var period = isThisYear
            ? null
            : Period.Containing(version.First.Start, hierarchy.Frequency, hierarchy.Calendar).ToString();
        return View.State.On("statement").With(Desk.AgainstSetting, version.Name).With(Desk.PeriodSetting, period).Url;
    }

    /// <summary>Of several entries that did the same thing, only the latest is offered.</summary>
    private bool CanUndo(Logged<VersionChange> entry)
    {
        bool IsSame(Logged<VersionChange> other) =>
            (other.Value.Added, other.Value.Removed) == (entry.Value.Added, entry.Value.Removed);
        return Versions.CanUndo(entry.Value, Desk.Versions) && Desk.Log.First(IsSame) == entry;
    }

    private async Task UploadAsync(IBrowserFile file)
    {
        _status = "Uploading…";
        _refusal = null;
        await AttemptAsync(async () => Set(UploadSetting, (await StoreAsync(Workspace, file)).Id.ToString()));
        _status = null;
    }

    private async Task WithdrawAsync(ListedVersion version, string reason)
    {
        await Versions.WithdrawAsync(View.Info.Id, version, reason);
        _withdrawing = null;
    }

    private Task UndoAsync(VersionChange change)
    {
        _refusal = null;
        return AttemptAsync(() => Versions.UndoAsync(View.Info.Id, change));
    }

    private async Task AttemptAsync(Func<Task> action)
    {
        try
        {
            await action();
        }
        catch (InputException refused)
        {
            _refusal = View.Numbers.Say(refused.Problem);
        }
    }
}
