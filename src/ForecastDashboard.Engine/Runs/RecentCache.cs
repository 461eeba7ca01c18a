namespace ForecastDashboard.Engine.Runs;

/// <summary>
/// Keeps the few values used most recently. Each is computed once, however many threads ask, and a failure is not kept.
/// </summary>
internal sealed class RecentCache<TKey, TValue>(int capacity)
    where TKey : notnull
{
    private readonly OrderedDictionary<TKey, Lazy<TValue>> _entries = [];

    public TValue Get(TKey key, Func<TValue> compute)
    {
        Lazy<TValue>? entry;
        lock (_entries)
        {
            if (!_entries.Remove(key, out entry))
                entry = new(compute);
            _entries.Add(key, entry);
            if (_entries.Count > capacity)
                _entries.RemoveAt(0);
        }

        try
        {
            return entry.Value;
        }
        catch
        {
            lock (_entries)
                _entries.Remove(key);
            throw;
        }
    }
}
