using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.Import;

/// <summary>Shows how an upload is read, lets every guess be changed, and saves it as a data set or as the next delivery of one.</summary>
public sealed partial class ImportPage : IAsyncDisposable
{
    private (Guid Upload, Guid? Into)? _opened;
    private ImportSession? _session;
    private DataSetInfo? _alike;
    private string _name = "";
    private string? _refusal;
    private bool _saving;

    [Parameter]
    public Guid UploadId { get; set; }

    /// <summary>The data set to add the file to.</summary>
    [SupplyParameterFromQuery]
    public Guid? Into { get; set; }

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private Importing Importing { get; set; } = null!;

    [Inject]
    private Running Running { get; set; } = null!;

    [Inject]
    private ReadLimits Limits { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    [Inject]
    private ISnackbar Snackbar { get; set; } = null!;

    private string Summary
    {
        get
        {
            if (_session is not { Failure: null, Reading.Hierarchy: var found })
                return _session?.IsBusy == true ? "reading…" : "not read yet.";
            var (series, leaves) = (
                found.Series.Count.ToString("N0", Preferences.Locale),
                found.Leaves.Count.ToString("N0", Preferences.Locale)
            );
            var totals = !found.HasTotals ? "" : $" ({leaves} lines and their totals)";
            return $"{series} series{totals} over {found.Frequency.Count(found.Periods)}, {found.First.Label()} to {found.Last.Label()}.";
        }
    }

    public ValueTask DisposeAsync()
    {
        Preferences.Changed -= Refresh;
        _opened = null;
        return _session?.DisposeAsync() ?? default;
    }

    protected override void OnInitialized() => Preferences.Changed += Refresh;

    protected override async Task OnParametersSetAsync()
    {
        var wanted = (UploadId, Into);
        if (_opened == wanted)
            return;
        var earlier = _session;
        (_opened, _session, _alike, _refusal) = (wanted, null, null, null);
        if (earlier is not null)
            await earlier.DisposeAsync();
        try
        {
            var upload = await Workspace.Uploads.GetAsync(UploadId);
            var target = Into is { } id ? await TargetAsync(id) : default((DataSetInfo, Delivered)?);
            var session = new ImportSession(upload, await Workspace.Uploads.OpenAsync(UploadId), Limits)
            {
                Target = target,
            };
            if (_opened != wanted)
            {
                await session.DisposeAsync();
                return;
            }

            var stem = Path.GetFileNameWithoutExtension(upload.FileName).Trim();
            (_session, _name) = (session, stem == "" ? "Actuals" : stem[..Math.Min(stem.Length, 100)]);
            session.Changed += Refresh;
            await session.StartAsync();
            if (
                target is null
                && session.Reading is { } reading
                && await Importing.FindAlikeAsync(reading.Hierarchy) is { } alike
                && _session == session
            )
                _alike = alike;
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
    }

    private void Refresh() => _ = InvokeAsync(StateHasChanged);

    private async Task<(DataSetInfo, Delivered)> TargetAsync(Guid id)
    {
        var info = await Workspace.DataSets.GetAsync(id);
        if (!info.CanEdit)
            throw new InputException(
                $"You can view \"{info.Name}\" and not change it. Ask {info.Owner} to make you an editor."
            );
        var (actuals, structure, hierarchy) = await Workspace.DataSets.LoadAsync(info.Latest.Id);
        return (info, new Delivered(actuals, structure, hierarchy));
    }

    private async Task SaveAsync()
    {
        if (_saving || _session is not { } session)
            return;
        (_saving, _refusal) = (true, null);
        try
        {
            while (!session.Settled.IsCompleted)
                await session.Settled;
            if (session is not { IsBusy: false, Failure: null, Reading: { } reading, Result: { } result })
                return;

            var saved = session.Target is var (info, _)
                ? await AddAsync(
                    info.Id,
                    NewVersion.Of(reading, UploadId) with
                    {
                        Actuals = result.Actuals,
                        Structure = result.Structure,
                    }
                )
                : await Importing.ImportAsync(new ImportRequest(_name, UploadId, reading));
            if (saved.NotRun is { } problem)
                Snackbar.Add(
                    $"The actuals are saved, but the forecast could not start. {problem}",
                    Severity.Warning,
                    snack => snack.RequireInteraction = true
                );
            Navigation.NavigateTo(new ViewState(saved.Version.DataSetId).Url, replace: true);
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
        finally
        {
            _saving = false;
        }
    }

    private async Task<SavedActuals> AddAsync(Guid dataSet, NewVersion version) =>
        await SavedActuals.WithRunAsync(await Workspace.DataSets.AddVersionAsync(dataSet, version), () =>
            Running.StartAsync(dataSet)
        );
}
