using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.App.Components.Import;

/// <summary>One uploaded file on the Import screen: the choices made so far, and what they give. Readings take turns, and only the last counts.</summary>
internal sealed class ImportSession(UploadInfo upload, Stream stream, ReadLimits limits) : IAsyncDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private CancellationTokenSource _current = new();
    private DataFile? _file;
    private ReadOptions? _start;

    public event Action? Changed;

    public UploadInfo Upload => upload;

    /// <summary>The data set that the file is added to, and its actuals so far.</summary>
    public (DataSetInfo Info, Delivered Actuals)? Target { get; init; }

    /// <summary>Whether the file is the one that the data set was last read from.</summary>
    public bool IsRereading => Target?.Info.Latest.UploadId == upload.Id;

    public ReadOptions Options { get; private set; } = new();

    /// <summary>Whether any choice differs from those that the screen opened with.</summary>
    public bool IsChanged => _start is not null && Options.ToJson() != _start.ToJson();

    public bool KeepsOtherPeriods { get; private set; } = true;

    public IReadOnlyList<string> Sheets { get; private set; } = [];

    public Grid? Cells { get; private set; }

    /// <summary>The last reading that worked. It is out of date while there is a <see cref="Failure"/>.</summary>
    public FileReading? Reading { get; private set; }

    /// <summary>What would be saved: the reading, joined to the target's actuals.</summary>
    public Delivered? Result { get; private set; }

    public DeliveryChanges? Changes { get; private set; }

    public InputException? Failure { get; private set; }

    public bool IsBusy { get; private set; } = true;

    public double Progress { get; private set; }

    /// <summary>Completes when the choices made so far have been read.</summary>
    public Task Settled { get; private set; } = Task.CompletedTask;

    /// <summary>The cell that the grid shows and marks, and a number that differs each time one is asked for.</summary>
    public (CellAddress? Cell, int Turn) Pointer { get; private set; }

    public Task StartAsync() => Settled = ReadAsync(TimeSpan.Zero);

    /// <param name="change">The new choices.</param>
    /// <param name="pause">How long to wait for more typing before reading.</param>
    public Task ChangeAsync(Func<ReadOptions, ReadOptions> change, TimeSpan pause = default)
    {
        Options = change(Options);
        return Settled = ReadAsync(pause);
    }

    public Task ResetAsync() => ChangeAsync(_ => _start ?? new());

    public Task KeepOtherPeriodsAsync(bool keep)
    {
        KeepsOtherPeriods = keep;
        return ChangeAsync(options => options);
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
        _file?.Dispose();
        await stream.DisposeAsync();
        _turn.Release();
    }

    private async Task ReadAsync(TimeSpan pause)
    {
        _current.Cancel();
        var cancellation = (_current = new()).Token;
        (IsBusy, Progress) = (true, 0);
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
        var progress = new Progress<double>(share =>
        {
            if (!IsBusy || share < Progress + 0.05)
                return;
            Progress = share;
            Changed?.Invoke();
        });
        try
        {
            if (_file is null)
            {
                _file = await Task.Run(() => DataFile.Open(stream, upload.FileName, limits), cancellation);
                Sheets = _file.Sheets;
                Options = _start =
                    Target is not var (info, before) ? new()
                    : IsRereading ? ReadOptions.FromJson(info.Latest.Reading)
                    : Delivery.OptionsFor(_file, ReadOptions.FromJson(info.Latest.Reading), before.Hierarchy);
            }

            var (options, keeps) = (Options, KeepsOtherPeriods);
            var isFirst = Reading is null;
            (Reading, Result, Changes) = await Task.Run(
                () => Read(_file, options, keeps, progress, cancellation),
                cancellation
            );

            // Where the file is all of the history, a narrower reading of it is meant to drop periods.
            if (isFirst && IsRereading)
                KeepsOtherPeriods = Result.Hierarchy.Periods > Reading.Hierarchy.Periods;
            (Failure, Pointer) = (null, default);
        }
        catch (InputException refused)
        {
            (Failure, Pointer) = (refused, ((refused as ReadException)?.Cell, 0));
        }

        Cells = _file?.Cells;
    }

    private (FileReading, Delivered, DeliveryChanges?) Read(
        DataFile file,
        ReadOptions options,
        bool keepsOtherPeriods,
        IProgress<double> progress,
        CancellationToken cancellation
    )
    {
        if (Target is not var (_, before))
        {
            var first = file.Read(options, progress, cancellation);
            return (first, new(first.Actuals, first.Structure, first.Hierarchy), null);
        }

        var reading = Delivery.Read(file, options, before.Hierarchy, progress, cancellation);
        var joined = Delivery.Join(before, reading, keepsOtherPeriods);
        return (reading, joined, DeliveryChanges.Between(before.Hierarchy, joined.Hierarchy));
    }
}
