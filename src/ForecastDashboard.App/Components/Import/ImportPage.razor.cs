using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Values;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.Import;

/// <summary>Shows how an upload is read, lets every guess be changed, and saves it as a data set or as the next delivery of one.</summary>
public sealed partial class ImportPage : IAsyncDisposable
{
    private const int MostDataSetsCompared = 5;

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
                && await FindAlikeAsync(reading.Hierarchy) is { } alike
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

    private async Task<DataSetInfo?> FindAlikeAsync(Hierarchy found)
    {
        var leaves = found.Leaves.Count;
        var candidates = (await Workspace.DataSets.ListAsync()).Where(info =>
            info.CanEdit
            && info.Latest.First.Frequency == found.Frequency
            && Math.Abs(info.Latest.Leaves - leaves) <= 0.3 * Math.Max(leaves, info.Latest.Leaves)
        );
        foreach (var info in candidates.Take(MostDataSetsCompared))
        {
            if (DeliveryChanges.AreAlike((await Workspace.DataSets.LoadAsync(info.Latest.Id)).Hierarchy, found))
                return info;
        }

        return null;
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

            var version = new NewVersion(result.Actuals, result.Structure)
            {
                UploadId = UploadId,
                Reading = reading.Choices.ToJson(),
                Notes = [.. reading.Findings.Where(finding => finding.IsWarning).Select(finding => finding.ToString())],
            };
            var saved = session.Target is var (info, _)
                ? await Workspace.DataSets.AddVersionAsync(info.Id, version)
                : await CreateAsync(version, reading.Units);
            await StartRunAsync(saved, result.Hierarchy, session.Target);
            Navigation.NavigateTo(new ViewState(saved.DataSetId).Url, replace: true);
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

    private async Task<VersionInfo> CreateAsync(NewVersion version, Units units)
    {
        var created = await Workspace.DataSets.CreateAsync(_name, version);
        if (units != new Units())
            await Workspace.Documents.SaveAsync(
                created.Id,
                DataSetLayout.DisplayDocument,
                "",
                new DisplaySettings { Currency = units.Currency, Unit = units.Scale },
                0
            );
        return created.Latest;
    }

    /// <summary>New actuals are forecast as the last ones were. The actuals are saved by now, so a refusal is shown on the way to them.</summary>
    private async Task StartRunAsync(
        VersionInfo version,
        Hierarchy hierarchy,
        (DataSetInfo Info, Delivered Actuals)? target
    )
    {
        var options = new RunOptions { Horizon = RunOptions.DefaultHorizon(hierarchy) };
        if (
            target is ({ LastRun.Options: var last }, { Hierarchy: var before })
            && before.Frequency == hierarchy.Frequency
        )
            options =
                last.Horizon == RunOptions.DefaultHorizon(before) ? last with { Horizon = options.Horizon } : last;
        try
        {
            await Workspace.Runs.StartAsync(version.Id, options);
        }
        catch (InputException refused)
        {
            Snackbar.Add(
                $"The actuals are saved, but the forecast could not start. {refused.Message}",
                Severity.Warning,
                snack => snack.RequireInteraction = true
            );
        }
    }
}
