using System.Threading.Channels;
using Microsoft.Extensions.Logging;

namespace ForecastDashboard.Workspace;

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
    private event Action<Change>? Changed;

    /// <summary>Tells this process's notifications from those of other processes.</summary>
    public Guid Origin { get; } = Guid.NewGuid();

    public void Announce(Change change) => Changed?.Invoke(change);

    /// <summary>Calls the handler for one change at a time. Equal changes that arrive while it is busy are merged.</summary>
    public IDisposable Watch(Func<Change, bool> wanted, Func<Change, Task> handler)
    {
        var watcher = new Watcher(this, wanted);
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
            if (!wanted(change)) return;
            lock (_waiting)
            {
                if (_waiting.Add(change)) _queue.Writer.TryWrite(change);
            }
        }

        public async Task DeliverAsync(Func<Change, Task> handler, ILogger logger)
        {
            await foreach (var change in _queue.Reader.ReadAllAsync())
            {
                lock (_waiting) _waiting.Remove(change);
                try
                {
                    if (!_disposed) await handler(change);
                }
                catch (Exception failure)
                {
                    if (!_disposed && failure is not InputException) Logs.WatcherFailed(logger, failure);
                }
            }
        }

        public void Dispose()
        {
            _disposed = true;
            feed.Changed -= Offer;
            _queue.Writer.TryComplete();
        }
    }
}
