using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Deliveries;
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
/// <param name="basis">That data set; null for a new one.</param>
internal sealed class ImportSession(UploadedFile file, Previews previews, Basis? basis) : IAsyncDisposable
{
    private const double ProgressStep = 0.05;

    private readonly SemaphoreSlim _turn = new(1);
    private CancellationTokenSource _current = new();

    public event Action? Changed;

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

    /// <summary>Whether any choice differs from those that the screen opens with.</summary>
    public bool IsChanged => Choices.ToJson() != Opening.ToJson();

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

    private DeliveryChoices Opening =>
        new() { File = Mode == ImportMode.Rereading ? Basis!.History.FirstReading : new() };

    /// <param name="kept">The choices that were made before the page was reloaded, if any.</param>
    public Task StartAsync(DeliveryChoices? kept) => AnswerAsync(_ => kept ?? Opening);

    /// <param name="change">The new choices of how to read the file.</param>
    /// <param name="pause">How long to wait for more typing before reading.</param>
    public Task ChangeAsync(Func<ReadOptions, ReadOptions> change, TimeSpan pause = default) =>
        AnswerAsync(choices => choices with { File = change(choices.File) }, pause);

    public Task AnswerAsync(Func<DeliveryChoices, DeliveryChoices> change, TimeSpan pause = default)
    {
        Choices = change(Choices);
        return Settled = ReadAsync(pause);
    }

    public Task ResetAsync() => AnswerAsync(_ => Opening);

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
        await _current.CancelAsync();
        await _turn.WaitAsync();
        await file.DisposeAsync();
        _turn.Release();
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
                var (options, progress) = (Options, new Progress<double>(ShowProgress));
                Reading = await Task.Run(() => file.Data.Read(options, progress, cancellation), cancellation);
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
