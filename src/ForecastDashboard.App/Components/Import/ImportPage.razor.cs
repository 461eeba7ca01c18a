using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using MudBlazor;

namespace ForecastDashboard.App.Components.Import;

/// <summary>
/// Shows how an upload is read, lets every guess be changed, and saves it as a data set or as a change to one.
/// </summary>
public sealed partial class ImportPage : IAsyncDisposable
{
    private const int MaxNameLength = 100;

    private (Guid Upload, Guid? Into)? _opened;
    private ImportSession? _session;
    private KeptChoices? _kept;
    private DeliveryChoices? _carried;
    private DataSetInfo? _alike;
    private string _name = "";
    private string? _refusal;
    private bool _saving;

    [Parameter]
    public Guid UploadId { get; set; }

    /// <summary>The data set to add the file to.</summary>
    [SupplyParameterFromQuery]
    public Guid? Into { get; set; }

    /// <summary>The files that came with it.</summary>
    [SupplyParameterFromQuery]
    public Guid[]? With { get; set; }

    /// <summary>"lines" opens the editor of lines and maps.</summary>
    [SupplyParameterFromQuery]
    public string? Edit { get; set; }

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private Importing Importing { get; set; } = null!;

    [Inject]
    private Previews Previews { get; set; } = null!;

    [Inject]
    private Deliveries Deliveries { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    [Inject]
    private ISnackbar Snackbar { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    private string Heading =>
        _session?.Mode switch
        {
            ImportMode.Delivery => "Check the new actuals",
            ImportMode.Replacement => "Replace the history",
            ImportMode.Rereading => "Change the reading",
            _ => "Check the reading",
        };

    private string SaveText =>
        _session?.Mode switch
        {
            ImportMode.Delivery => "Add and forecast",
            ImportMode.Replacement => "Replace and forecast",
            ImportMode.Rereading => "Save and forecast",
            _ => "Forecast",
        };

    private string Summary
    {
        get
        {
            if (_session is { IsBusy: false, Failure: DeliveryQuestion })
                return "waiting for your answer.";
            if (_session is not { Failure: null, Result: { } found })
                return _session?.IsBusy == true ? "reading…" : "not read yet.";

            var series = found.Series.Count.ToString("N0", Preferences.Locale);
            var leaves = found.Leaves.Count.ToString("N0", Preferences.Locale);
            var totals = found.HasTotals ? $" ({leaves} lines and their totals)" : "";
            var lead = _session.Basis is { } basis ? $"{basis.Info.Name} will have " : "";
            var span = $"{found.Frequency.Count(found.Periods)}, {found.First.Label()} to {found.Last.Label()}";
            return $"{lead}{series} series{totals} over {span}.";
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
        _opened = wanted;
        _session = null;
        _kept = null;
        _alike = null;
        _refusal = null;
        if (earlier is not null)
            await earlier.DisposeAsync();
        try
        {
            await OpenAsync(wanted);
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
    }

    protected override Task OnAfterRenderAsync(bool firstRender) =>
        _session is null or { Cells: null, IsBusy: true } || _kept is null
            ? Task.CompletedTask
            : _kept.WriteAsync(_session.Choices, _name);

    private async Task OpenAsync((Guid Upload, Guid? Into) wanted)
    {
        var basis = wanted.Into is { } id ? await Previews.BasisAsync(id) : null;

        // A file that is in the history already stands for its reading, which is shown on the first file.
        var isSaved = basis?.History.Deliveries.Any(entry => entry.Version.UploadId == wanted.Upload) == true;
        if (isSaved && basis!.History.First.Version.UploadId is { } first)
        {
            Navigation.NavigateTo(
                $"import/{first}?into={wanted.Into}{(Edit is null ? "" : "&edit=lines")}",
                replace: true
            );
            return;
        }

        var file = await UploadedFile.OpenAsync(Workspace, wanted.Upload);
        var session = new ImportSession(file, Previews, new Drops(Workspace), basis);
        var version = session.Mode == ImportMode.Rereading ? basis!.Info.Latest.Id : wanted.Into;
        var kept = new KeptChoices(Browser, $"import {wanted.Upload} {version}");
        var (choices, name) = await kept.ReadAsync();
        if (_opened != wanted)
        {
            await session.DisposeAsync();
            return;
        }

        _name = name ?? NameFor(session.Upload);
        _session = session;
        _kept = kept;
        session.Changed += Refresh;
        session.Moved += main => _ = InvokeAsync(() => MoveAsync(session, main));
        choices = _carried ?? choices;
        _carried = null;
        await session.StartAsync(With ?? [], choices);

        var alike = session is { Mode: ImportMode.New, Result: { } found }
            ? await Importing.FindAlikeAsync(found)
            : null;
        if (_session == session)
            _alike = alike;
    }

    private static string NameFor(UploadInfo upload)
    {
        var stem = Path.GetFileNameWithoutExtension(upload.FileName).Trim();
        return stem == "" ? "Actuals" : stem[..Math.Min(stem.Length, MaxNameLength)];
    }

    /// <summary>Opens another of the files as the actuals, with the roles as they stand.</summary>
    private async Task MoveAsync(ImportSession session, Guid main)
    {
        var left = _kept;
        _kept = null;
        _carried = session.IsChanged ? session.Choices : null;
        await (left?.ForgetAsync() ?? Task.CompletedTask);
        List<Guid> uploads = [.. session.Drop.Files.Select(file => file.Id).Prepend(main).Distinct()];
        Navigation.NavigateTo(BrowserUpload.ImportUrl(uploads, Into), replace: true);
    }

    private void AddTo(Guid dataSet) =>
        Navigation.NavigateTo(BrowserUpload.ImportUrl([UploadId, .. With ?? []], dataSet));

    private void Refresh() => _ = InvokeAsync(StateHasChanged);

    private async Task SaveAsync()
    {
        if (_saving || _session is not { } session)
            return;
        _saving = true;
        _refusal = null;
        try
        {
            while (!session.Settled.IsCompleted)
                await session.Settled;
            if (session is { IsBusy: false, Failure: null })
                await SaveAsync(session);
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

    private async Task SaveAsync(ImportSession session)
    {
        SavedActuals saved;
        try
        {
            saved = session.Preview is { } preview
                ? await Deliveries.SaveAsync(preview)
                : await new Companions(Workspace).ImportAsync(new ImportRequest(_name, UploadId, session.Reading!));
        }
        catch (StaleException)
        {
            await session.RebaseAsync(await Previews.BasisAsync(session.Basis!.Info.Id));
            throw;
        }

        var kept = _kept!;
        _kept = null;
        await kept.ForgetAsync();
        Snackbar.TellOfRun(saved);
        var waiting = await new Companions(Workspace).LoadBudgetsAsync(saved.Version.DataSetId, session.NewFiles);
        waiting.ForEach(file => Snackbar.TellOfWaiting(file, saved.Version.DataSetId, Navigation));
        Navigation.NavigateTo(new ViewState(saved.Version.DataSetId).Url, replace: true);
    }
}
