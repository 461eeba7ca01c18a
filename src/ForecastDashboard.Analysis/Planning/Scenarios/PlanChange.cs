namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>
/// One edit of a plan. It holds what it took out as well as what it put in, so that it can be merged, logged and
/// undone.
/// </summary>
internal sealed record PlanChange(IReadOnlyList<PlanEntry> Added, IReadOnlyList<PlanEntry> Removed)
{
    public Guid Id { get; init; } = Guid.NewGuid();

    /// <summary>The change that this one takes back.</summary>
    public Guid? Undoes { get; init; }

    /// <summary>What was done, where the entries do not say it.</summary>
    public string? Note { get; init; }

    /// <summary>Who made it. Null in logs that knew people by name alone.</summary>
    public Guid? AuthorId { get; init; }

    /// <summary>The browser tab, or the command, in which it was made.</summary>
    public Guid? Tab { get; init; }

    internal bool IsEmpty => Added.Count + Removed.Count == 0;

    public static PlanChange Removing(params IReadOnlyList<PlanEntry> entries) => new([], entries);

    public PlanChange Undo() => new(Removed, Added) { Undoes = Id };

    /// <summary>Entries that have an author already are being put back or copied, and may have lapsed.</summary>
    /// <exception cref="InputException">A new adjustment would have no effect on the run.</exception>
    public void RefuseIdle(FittedRun run)
    {
        foreach (var entry in Added.OfType<Adjustment>().Where(entry => entry.Author == ""))
        {
            if (entry.WhyIdle(run) is { } reason)
                throw new InputException($"Nothing would come of {entry.Title}. {reason}");
        }
    }

    /// <summary>The same change with an author and a time on each entry that has none yet.</summary>
    public PlanChange SignedBy(string author, DateTimeOffset at) =>
        this with
        {
            Added = [.. Added.Select(entry => entry.Author == "" ? entry with { Author = author, At = at } : entry)],
        };
}
