using ForecastDashboard.Analysis.Planning.Budgets;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>
/// All that analysts have added to a data set's forecast: scenarios, their adjustments and derived measures.
/// </summary>
internal sealed record PlanBook(IReadOnlyList<PlanEntry> Entries)
{
    /// <summary>The main plan: the scenario that every other is laid over.</summary>
    public const string Baseline = "";

    /// <summary>The name under which the forecast is shown with no adjustment at all.</summary>
    public const string Untouched = "Untouched";

    private const int MaxNameLength = 60;

    public static PlanBook Empty { get; } = new([]);

    /// <summary>The named scenarios, in order of name.</summary>
    internal IReadOnlyList<string> ScenarioNames =>
        [.. Entries.OfType<Scenario>().Select(scenario => scenario.Name).Order(StringComparer.OrdinalIgnoreCase)];

    public static string TitleOf(string? scenario) => string.IsNullOrEmpty(scenario) ? "Main plan" : scenario;

    /// <summary>Null for the main plan, and for a name that no scenario has.</summary>
    public Scenario? ScenarioNamed(string name) =>
        Entries.OfType<Scenario>().FirstOrDefault(scenario => scenario.Name == name);

    /// <summary>The scenario that was last renamed from this name; null if none was.</summary>
    public Scenario? FormerlyNamed(string name) =>
        Entries.OfType<Scenario>().LastOrDefault(scenario => scenario.FormerNames.Contains(name));

    /// <summary>A scenario's own adjustments, oldest first.</summary>
    public IReadOnlyList<Adjustment> Of(string scenario)
    {
        var own = Entries.OfType<Adjustment>().Where(entry => entry.Scenario == scenario);
        return [.. own.OrderBy(entry => entry.At)];
    }

    /// <summary>The sets of adjustments that make a scenario, from the bottom up.</summary>
    /// <exception cref="InputException">There is no such scenario.</exception>
    public IReadOnlyList<IReadOnlyList<Adjustment>> LayersOf(string? scenario) =>
        scenario switch
        {
            Untouched => [],
            null or Baseline => [Of(Baseline)],
            _ when ScenarioNames.Contains(scenario) => [Of(Baseline), Of(scenario)],
            _ => throw NoSuchScenario(scenario),
        };

    /// <summary>A scenario's forecast. It is kept with the run, and the first call may fit models.</summary>
    /// <exception cref="InputException">There is no such scenario, or the method does not apply.</exception>
    public ScenarioForecast Apply(FittedRun run, ReconcileOptions options, string? scenario = null) =>
        Planner.Apply(new PlanRequest(run, options, LayersOf(scenario), [.. Entries.OfType<CostMark>()]));

    /// <summary>
    /// The change that adds these entries, each in place of any that has its slot. Of two with one slot the later
    /// counts.
    /// </summary>
    public PlanChange Putting(params IReadOnlyList<PlanEntry> entries)
    {
        var slots = entries.Select(entry => entry.Slot).ToHashSet();
        var latestFirst = entries.Reverse().DistinctBy(entry => entry.Slot);
        var replaced = Entries.Where(entry => slots.Contains(entry.Slot));
        return new PlanChange([.. latestFirst.Reverse()], [.. replaced]);
    }

    /// <summary>The change that adds a scenario, empty or as a copy of another.</summary>
    /// <exception cref="InputException">The name is empty or taken.</exception>
    public PlanChange Creating(string name, string? copyOf = null)
    {
        name = name.Trim();
        if (name.Length is 0 or > MaxNameLength || name.Any(char.IsControl))
            throw new InputException($"Give the scenario a name of 1 to {MaxNameLength} characters.");
        string[] taken = [.. ScenarioNames, TitleOf(Baseline), Untouched];
        if (taken.Contains(name, StringComparer.OrdinalIgnoreCase))
            throw new InputException($"The name \"{name}\" is taken. Choose another.");

        var copies = string.IsNullOrEmpty(copyOf) ? [] : CopiesOf(copyOf, name);
        return new PlanChange([new Scenario(name), .. copies], []);
    }

    public PlanChange Deleting(string name) =>
        new([], [.. Entries.Where(entry => entry is Scenario scenario && scenario.Name == name), .. Of(name)]);

    /// <exception cref="InputException">The new name is empty or taken.</exception>
    public PlanChange Renaming(string name, string newName)
    {
        var deletion = Deleting(name);
        var old = ScenarioNamed(name) ?? throw NoSuchScenario(name);
        var created = (Scenario)With(deletion).Creating(newName).Added[0];
        var renamed = created with { FirstId = old.Identity, FormerNames = [.. old.FormerNames, name] };
        return new PlanChange([renamed, .. CopiesOf(name, renamed.Name)], deletion.Removed)
        {
            Note = $"Renamed the scenario \"{name}\" to \"{newName.Trim()}\"",
        };
    }

    /// <summary>
    /// Why a change made on an earlier state of the plan cannot be laid on this one without losing someone's work; null
    /// if it can.
    /// </summary>
    public string? Clash(PlanChange change)
    {
        var present = Entries.Select(entry => entry.Id).ToHashSet();
        var removed = change.Removed.Select(entry => entry.Id).ToHashSet();
        var slots = change.Added.Select(entry => entry.Slot).ToHashSet();
        if (Entries.FirstOrDefault(entry => !removed.Contains(entry.Id) && slots.Contains(entry.Slot)) is { } rival)
            return $"{rival.Author} has since set {rival.Title}";
        if (change.Removed.FirstOrDefault(entry => !present.Contains(entry.Id)) is { } gone)
            return $"someone has since changed or removed {gone.Title}";

        var after = With(change);
        var names = after.ScenarioNames.Append(Baseline).ToHashSet();
        var orphan = after.Entries.OfType<Adjustment>().FirstOrDefault(entry => !names.Contains(entry.Scenario));
        if (orphan is null)
            return null;
        return present.Contains(orphan.Id)
            ? $"{orphan.Author} has since added {orphan.Title} to \"{orphan.Scenario}\""
            : $"the scenario \"{orphan.Scenario}\" has since been renamed or deleted";
    }

    public PlanBook With(PlanChange change)
    {
        var removed = change.Removed.Select(entry => entry.Id).ToHashSet();
        return new([.. Entries.Where(entry => !removed.Contains(entry.Id)), .. change.Added]);
    }

    /// <summary>
    /// Refuses a change that adds something with no effect, or that cannot hold with the rest of its scenario.
    /// </summary>
    /// <exception cref="InputException">It names the adjustments at fault.</exception>
    public void Check(PlanChange change, FittedRun run, ReconcileOptions options)
    {
        change.RefuseIdle(run);
        var after = With(change);
        var touched = change.Added.OfType<Adjustment>().Select(entry => entry.Scenario).Distinct();
        foreach (var scenario in touched.Where(name => name == Baseline || ScenarioNames.Contains(name)))
        {
            var problems = after.Apply(run, options, scenario).Problems;
            if (problems.Count == 0)
                continue;
            var known = Apply(run, options, scenario).Problems.Select(problem => problem.Cause);
            if (problems.ExceptBy(known, problem => problem.Cause).FirstOrDefault() is { } fresh)
                throw new InputException(fresh);
        }
    }

    private static InputException NoSuchScenario(string name) =>
        new($"There is no scenario \"{name}\". It may have been renamed or deleted. Choose another.");

    private IEnumerable<Adjustment> CopiesOf(string scenario, string name) =>
        Of(scenario).Select(entry => entry with { Id = Guid.NewGuid(), Scenario = name });
}
