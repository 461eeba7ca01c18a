using System.Threading.Channels;
using ForecastDashboard.Workspace.Basics;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace.Storage;

internal enum ChangeKind
{
    /// <summary>Created, renamed, or given a new version.</summary>
    DataSet,

    /// <summary>Shared, unshared, deleted or brought back.</summary>
    Access,

    /// <summary>A run was queued or has ended.</summary>
    Run,
    Progress,
    Document,
    Publication,
}

/// <summary>A hint to look again. It carries no data, so looking is what checks access.</summary>
internal readonly record struct Change(Guid DataSetId, ChangeKind Kind);

/// <summary>Tells this process's watchers what has been committed.</summary>
internal sealed class ChangeFeed(ILogger<ChangeFeed> logger)
{
    /// <summary>For each watcher there is, progress may be held back this much longer.</summary>
    private static readonly TimeSpan ProgressSpread = TimeSpan.FromMilliseconds(50);

    private int _watchers;

    private event Action<Change>? Changed;

    /// <summary>Tells this process's notifications from those of other processes.</summary>
    public Guid Origin { get; } = Guid.NewGuid();

    public void Announce(Change change) => Changed?.Invoke(change);

    /// <summary>
    /// Calls the handler for one change at a time. Equal changes that arrive while it is busy are merged.
    /// </summary>
    public IDisposable Watch(Func<Change, bool> wanted, Func<Change, Task> handler)
    {
        var watcher = new Watcher(this, wanted);
        Interlocked.Increment(ref _watchers);
        Changed += watcher.Offer;
        _ = Task.Run(() => watcher.DeliverAsync(handler, logger));
        return watcher;
    }

    private sealed class Watcher(ChangeFeed feed, Func<Change, bool> wanted) : IDisposable
    {
        private readonly Channel<Change> _queue = Channel.CreateUnbounded<Change>();
        private readonly HashSet<Change> _waiting = [];
        private volatile bool _disposed;

        public void Offer(Change change)
        {
            if (!wanted(change))
                return;
            lock (_waiting)
            {
                if (!_waiting.Add(change))
                    return;
            }

            // Every tab looks again when it hears of progress. A random delay that grows with the number of tabs keeps
            // the server's load level.
            if (change.Kind == ChangeKind.Progress)
                _ = OfferLaterAsync(change, ProgressSpread * feed._watchers * Random.Shared.NextDouble());
            else
                _queue.Writer.TryWrite(change);
        }

        public async Task DeliverAsync(Func<Change, Task> handler, ILogger logger)
        {
            await foreach (var change in _queue.Reader.ReadAllAsync())
            {
                lock (_waiting)
                    _waiting.Remove(change);
                try
                {
                    if (!_disposed)
                        await handler(change);
                }
                catch (Exception failure)
                {
                    if (!_disposed && failure is not InputException)
                        Logs.WatcherFailed(logger, failure);
                }
            }
        }

        public void Dispose()
        {
            _disposed = true;
            feed.Changed -= Offer;
            if (_queue.Writer.TryComplete())
                Interlocked.Decrement(ref feed._watchers);
        }

        private async Task OfferLaterAsync(Change change, TimeSpan delay)
        {
            await Task.Delay(delay).ConfigureAwait(false);
            _queue.Writer.TryWrite(change);
        }
    }
}
