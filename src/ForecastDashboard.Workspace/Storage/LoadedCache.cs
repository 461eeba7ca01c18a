using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>
/// Loaded versions and runs, each in memory once however many tabs show it. The most recently used are kept alive, up
/// to CacheMegabytes. The rest have weak references, so that those which tabs still hold are shared too. All that are
/// in memory count toward LoadedMegabytes.
/// </summary>
internal sealed class LoadedCache(WorkspaceOptions options)
{
    private readonly Dictionary<Guid, Entry> _entries = [];
    private readonly Dictionary<Guid, Task<object>> _loading = [];
    private long _uses;

    /// <summary>The estimated size of what the cache itself keeps alive.</summary>
    public long KeptBytes
    {
        get
        {
            lock (_entries)
                return _entries.Values.Where(entry => entry.Kept is not null).Sum(entry => entry.Bytes);
        }
    }

    private long LoadedLimit => options.Limits.LoadedMegabytes * WorkspaceLimits.Megabyte;

    public async Task<T> GetAsync<T>(Guid id, Func<Task<(T Value, long Bytes)>> load)
        where T : class
    {
        Task<object>? loading;
        lock (_entries)
        {
            if (_entries.TryGetValue(id, out var entry) && entry.Weak.TryGetTarget(out var value))
            {
                Keep(entry, value);
                return (T)value;
            }

            if (!_loading.TryGetValue(id, out loading))
            {
                loading = Task.Run(() => LoadAsync(id, load));
                _loading[id] = loading;
            }
        }

        return (T)await loading;
    }

    /// <summary>Refuses something that would be over the limit even by itself.</summary>
    public void RequireFits(long bytes)
    {
        if (bytes > LoadedLimit)
            throw OverLimit("this needs more by itself. Use fewer series or backtest origins");
    }

    private async Task<object> LoadAsync<T>(Guid id, Func<Task<(T Value, long Bytes)>> load)
        where T : class
    {
        try
        {
            var (value, bytes) = await load();
            RequireFits(bytes);
            lock (_entries)
            {
                MakeRoom(bytes);
                var entry = new Entry(new WeakReference<object>(value), bytes);
                _entries[id] = entry;
                Keep(entry, value);
                Telemetry.BytesLoaded.Record(LiveBytes());
            }

            return value;
        }
        finally
        {
            lock (_entries)
                _loading.Remove(id);
        }
    }

    private void MakeRoom(long bytes)
    {
        if (LiveBytes() + bytes <= LoadedLimit)
            return;
        foreach (var entry in _entries.Values)
            entry.Kept = null;

        // Only a collection tells which of them a tab still holds.
        GC.Collect();
        if (LiveBytes() + bytes > LoadedLimit)
            throw OverLimit("open tabs are using it. Close some tabs and try again in a few minutes");
    }

    /// <summary>The one in use always stays, or a worker would reload a large version for every batch.</summary>
    private void Keep(Entry used, object value)
    {
        var wasKept = used.Kept is not null;
        _uses++;
        used.Kept = value;
        used.LastUse = _uses;
        if (wasKept)
            return;

        var room = options.Limits.CacheMegabytes * WorkspaceLimits.Megabyte;
        var kept = _entries.Values.Where(entry => entry.Kept is not null);
        foreach (var entry in kept.OrderByDescending(entry => entry.LastUse))
        {
            room -= entry.Bytes;
            if (room < 0 && entry != used)
                entry.Kept = null;
        }
    }

    private long LiveBytes()
    {
        foreach (var (id, entry) in _entries)
        {
            if (!entry.Weak.TryGetTarget(out _))
                _entries.Remove(id);
        }

        return _entries.Values.Sum(entry => entry.Bytes);
    }

    private InputException OverLimit(string cause) =>
        new(
            $"The limit on memory for open forecasts is {options.Limits.LoadedMegabytes} MB, and {cause}, "
                + "or raise Limits:LoadedMegabytes in appsettings.json."
        );

    private sealed class Entry(WeakReference<object> weak, long bytes)
    {
        public WeakReference<object> Weak => weak;
        public long Bytes => bytes;
        public object? Kept { get; set; }
        public long LastUse { get; set; }
    }
}
