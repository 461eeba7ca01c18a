using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>
/// The stages of a scenario that come before its rules: drivers, then breaks, then exchange rates. Each takes its
/// entries from every layer at once.
/// </summary>
internal sealed class Modelling
{
    private readonly List<Problem> _problems = [];

    /// <exception cref="InputException">The method does not apply.</exception>
    public Modelling(PlanRequest request, List<Adjustment> entries)
    {
        var run = request.Run;
        Untouched = run.Reconcile(request.Options);
        Driven = Untouched;
        var source = run;
        var options = request.Options;
        var driverEntries = entries.FindAll(entry => entry is DriverPath or DriverShift);
        if (driverEntries.Count > 0)
        {
            // The method is the one chosen for the run, so that the drivers make the only difference.
            source = request.Cache.Runs.Get(PlanRequest.KeyOf(driverEntries), () => WithDrivers(run, driverEntries));
            options = options with { Method = Untouched.Method };
            Driven = Attempt(() => source.Reconcile(options)) ?? Untouched;
        }

        List<BreakMark> marks = [.. entries.OfType<BreakMark>().OrderBy(mark => mark.Period)];
        Breaks = [.. marks.Select(mark => mark.Period).Distinct()];
        BreakResult? Broken(FittedRun fits) =>
            Attempt(() => StructuralBreak.Apply(fits, options, BreakMark.OptionsOf(marks)));
        Break = marks.Count > 0 ? Broken(source) : null;
        Modelled = Break?.Adjusted ?? Driven;

        Rates = run.Hierarchy.Translation?.Rates;
        foreach (var shift in entries.OfType<ExchangeShift>())
            Rates = Attempt(() => shift.On(Rates!, Untouched.First, Untouched.Horizon)) ?? Rates;
        Translated = AtRates(Modelled);

        var undriven = Break is null ? Untouched : Modelled;
        if (Break is not null && source != run && entries.Exists(entry => entry is Rules.Rule))
            undriven = Broken(run)?.Adjusted ?? Modelled;
        RateBasis = undriven == Modelled ? Translated : AtRates(undriven);
    }

    public Forecast Untouched { get; }

    /// <summary>After other futures for drivers.</summary>
    public Forecast Driven { get; }

    /// <summary>After breaks too.</summary>
    public Forecast Modelled { get; }

    /// <summary>After exchange rates too.</summary>
    public Forecast Translated { get; }

    /// <summary>
    /// What rules take their rates from. It lacks the drivers' changes, which rules carry from line to line. It has the
    /// breaks and the exchange rates, which change the rates themselves: salary per head falls with the dollar.
    /// </summary>
    public Forecast RateBasis { get; }

    public BreakResult? Break { get; }

    public IReadOnlyList<Period> Breaks { get; }

    /// <summary>The exchange rates in force; null without currencies.</summary>
    public ExchangeRates? Rates { get; }

    public IReadOnlyList<Problem> Problems => _problems;

    private static FittedRun WithDrivers(FittedRun run, List<Adjustment> entries)
    {
        Driver Moved(Driver driver)
        {
            var moved = driver;
            foreach (var layer in entries.GroupBy(entry => entry.Scenario))
            {
                foreach (var path in layer.OfType<DriverPath>().Where(path => path.Driver == driver.Name))
                    moved = path.On(moved, run.Hierarchy);
                foreach (var shift in layer.OfType<DriverShift>().Where(shift => shift.Driver == driver.Name))
                    moved = shift.On(moved, run);
            }

            return moved;
        }

        return run.WithDrivers([.. run.Options.Fit.Drivers.Select(Moved)]);
    }

    private Forecast AtRates(Forecast forecast)
    {
        if (Untouched.Hierarchy.Translation is not { } translation || ReferenceEquals(Rates, translation.Rates))
            return forecast;

        var mean = new Matrix(forecast.Mean.Rows, forecast.Horizon);
        foreach (var leaf in forecast.Shape.Leaves)
        {
            for (var h = 0; h < forecast.Horizon; h++)
                mean[leaf, h] = forecast.Mean[leaf, h] * (translation.Ratio(leaf, forecast.First + h, Rates!) - 1);
        }

        forecast.Shape.SumLeaves(mean);
        Dense.AddScaled(1, forecast.Mean.Values, mean.Values);
        return forecast.At(mean);
    }

    private T? Attempt<T>(Func<T> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (InputException refusal)
        {
            _problems.Add(refusal.Problem);
            return null;
        }
    }
}
