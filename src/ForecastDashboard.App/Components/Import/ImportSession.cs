using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Import;

internal enum ImportMode
{
    /// <summary>The file becomes a data set.</summary>
    New,

    /// <summary>The file is laid on a data set's history.</summary>
    Delivery,

    /// <summary>The file takes the place of that history.</summary>
    Replacement,

    /// <summary>The file is a data set's first, and all its files are read again.</summary>
    Rereading,
}

/// <summary>
/// One uploaded file on the Import screen: the choices made so far, and what they give. Readings take turns, and only
/// the last counts.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="previews">Works out its effect on a data set.</param>
/// <param name="drops">Sorts the files that come with it.</param>
/// <param name="basis">That data set; null for a new one.</param>
internal sealed class ImportSession(UploadedFile file, Previews previews, Drops drops, Basis? basis) : IAsyncDisposable
{
    private const double ProgressStep = 0.05;

    private readonly SemaphoreSlim _turn = new(1);
    private CancellationTokenSource _current = new();
    private DeliveryChoices _opening = new();

    public event Action? Changed;

    /// <summary>Another of the files has become the actuals, so the choices need a session on that one.</summary>
    public event Action<Guid>? Moved;

    public UploadInfo Upload => file.Upload;

    /// <summary>The data set that the file is for, as it was when the preview was made.</summary>
    public Basis? Basis { get; private set; } = basis;

    public ImportMode Mode =>
        Basis switch
        {
            null => ImportMode.New,
            _ when Basis.History.First.Version.UploadId == Upload.Id => ImportMode.Rereading,
            _ => Choices.Replace ? ImportMode.Replacement : ImportMode.Delivery,
        };

    public DeliveryChoices Choices { get; private set; } = new();

    public ReadOptions Options => Choices.File;

    /// <summary>The files that came together, with what each is taken for.</summary>
    public FileDrop Drop => FileDrop.Of((IsForDelivery ? Choices.Company : Options.Company)?.Files ?? []);

    /// <summary>Those of them that the data set does not have already.</summary>
    public IEnumerable<CompanyFile> NewFiles =>
        Drop.Files.ExceptBy(Basis?.History.FirstReading.Company?.Files.Select(saved => saved.Id) ?? [], one => one.Id);

    /// <summary>Whether any choice differs from those that the screen opens with.</summary>
    public bool IsChanged => Choices.ToJson() != _opening.ToJson();

    public IReadOnlyList<string> Sheets => file.Data.Sheets;

    public Grid? Cells { get; private set; }

    /// <summary>
    /// The file's last reading on its own; null for a delivery. It is out of date while there is a
    /// <see cref="Failure"/>.
    /// </summary>
    public FileReading? Reading { get; private set; }

    /// <summary>The last change that could be worked out; null for a new data set.</summary>
    public Preview? Preview { get; private set; }

    public SheetMap? Map => Preview?.Map ?? Reading?.Map;

    public IReadOnlyList<Finding>? Findings => Preview?.Findings ?? Reading?.Findings;

    /// <summary>The actuals that would be saved.</summary>
    public Hierarchy? Result => Preview?.Result.Hierarchy ?? Reading?.Hierarchy;

    public InputException? Failure { get; private set; }

    public bool IsBusy { get; private set; } = true;

    public double Progress { get; private set; }

    /// <summary>Completes when the choices made so far have been read.</summary>
    public Task Settled { get; private set; } = Task.CompletedTask;

    /// <summary>The cell that the grid shows and marks, and a number that differs each time one is asked for.</summary>
    public (CellAddress? Cell, int Turn) Pointer { get; private set; }

    private bool IsForDelivery => Mode is ImportMode.Delivery or ImportMode.Replacement;

    /// <param name="others">The files that came with this one.</param>
    /// <param name="kept">The choices that were made before the page was reloaded, if any.</param>
    /// <exception cref="InputException">One of the files is gone.</exception>
    public async Task StartAsync(IReadOnlyList<Guid> others, DeliveryChoices? kept)
    {
        _opening =
            Mode == ImportMode.Rereading
                ? new() { File = Basis!.History.FirstReading }
                : await ChoicesForAsync(await drops.SortAsync([Upload.Id, .. others], Basis), new());
        await AnswerAsync(_ => kept ?? _opening);
    }

    /// <param name="change">The new choices of how to read the file.</param>
    /// <param name="pause">How long to wait for more typing before reading.</param>
    public Task ChangeAsync(Func<ReadOptions, ReadOptions> change, TimeSpan pause = default) =>
        AnswerAsync(choices => choices with { File = change(choices.File) }, pause);

    public Task AnswerAsync(Func<DeliveryChoices, DeliveryChoices> change, TimeSpan pause = default)
    {
        Choices = change(Choices);
        if (Mode == ImportMode.Rereading || Drop.Main is not { } main || main.Id == Upload.Id)
            return Settled = ReadAsync(pause);
        Moved?.Invoke(main.Id);
        return Task.CompletedTask;
    }

    /// <summary>Takes the files in other roles.</summary>
    public async Task ArrangeAsync(FileDrop drop)
    {
        try
        {
            var choices = await ChoicesForAsync(drop, Choices);
            await AnswerAsync(_ => choices);
        }
        catch (InputException refused)
        {
            Failure = refused;
            Changed?.Invoke();
        }
    }

    /// <summary>Takes more files beside those that it has.</summary>
    public async Task AddAsync(IReadOnlyList<Guid> uploads)
    {
        var sorted = await drops.SortAsync([Upload.Id, .. uploads], IsForDelivery ? Basis : null);
        var added = sorted.Files.Where(other => uploads.Contains(other.Id));
        var hasActuals = Mode == ImportMode.Rereading || Drop.Actuals is not null;
        CompanyFile Beside(CompanyFile other) =>
            hasActuals && other.Role == FileRole.Actuals ? other with { Role = FileRole.NextMonth } : other;
        await ArrangeAsync(FileDrop.Of([.. Drop.Files, .. added.Select(Beside)]));
    }

    public Task ResetAsync() => AnswerAsync(_ => _opening);

    /// <summary>Works the change out again on the data set as it is now.</summary>
    public Task RebaseAsync(Basis current)
    {
        Basis = current;
        return AnswerAsync(choices => choices);
    }

    public void PointAt(CellAddress cell)
    {
        Pointer = (cell, Pointer.Turn + 1);
        Changed?.Invoke();
    }

    public async ValueTask DisposeAsync()
    {
        Changed = null;
        Moved = null;
        await _current.CancelAsync();
        await _turn.WaitAsync();
        await file.DisposeAsync();
        _turn.Release();
    }

    /// <summary>Choices about one file's columns mean nothing in another, so they are left behind.</summary>
    private async Task<DeliveryChoices> ChoicesForAsync(FileDrop drop, DeliveryChoices choices)
    {
        var isMoving = Mode != ImportMode.Rereading && drop.Main is { } main && main.Id != Upload.Id;
        if (isMoving)
            choices = new();
        if (IsForDelivery)
            return Drops.ChoicesFor(drop, choices);
        return choices with { File = await drops.OptionsAsync(drop, choices.File) };
    }

    private async Task ReadAsync(TimeSpan pause)
    {
        _current.Cancel();
        _current = new();
        var cancellation = _current.Token;
        IsBusy = true;
        Progress = 0;
        Changed?.Invoke();
        try
        {
            await Task.Delay(pause, cancellation);
            await _turn.WaitAsync(cancellation);
            try
            {
                await ReadInTurnAsync(cancellation);
            }
            finally
            {
                _turn.Release();
            }

            if (cancellation.IsCancellationRequested)
                return;
            IsBusy = false;
            Changed?.Invoke();
        }
        catch (OperationCanceledException)
        {
            // A later choice has taken over.
        }
    }

    private async Task ReadInTurnAsync(CancellationToken cancellation)
    {
        try
        {
            if (Basis is null)
            {
                Reading = await file.ReadAsync(Options, new Progress<double>(ShowProgress), cancellation);
            }
            else
            {
                Preview =
                    Mode == ImportMode.Rereading
                        ? await previews.OfRereadingAsync(Basis, file, Options, cancellation)
                        : await Previews.OfDeliveryAsync(Basis, file, Choices, cancellation);
                Reading = Preview.Reading;
            }

            Failure = null;
            Pointer = default;
        }
        catch (InputException refused)
        {
            Failure = refused;
            Pointer = ((refused as ReadException)?.Cell, 0);
        }

        Cells = file.Data.Cells;
    }

    private void ShowProgress(double share)
    {
        if (!IsBusy || share < Progress + ProgressStep)
            return;
        Progress = share;
        Changed?.Invoke();
    }
}
