namespace ForecastDashboard.Engine.Runs;

/// <summary>One fitting of every series.</summary>
/// <param name="Frequency">The frequency that the actuals are rolled up to first.</param>
/// <param name="Start">The first training period, counted in the hierarchy's own periods.</param>
/// <param name="Periods">How many of the hierarchy's own periods the training covers.</param>
/// <param name="Horizon">How many periods are forecast, at <paramref name="Frequency"/>.</param>
internal readonly record struct FitOrigin(Frequency Frequency, int Start, int Periods, int Horizon)
{
    private const int MinTrainingPeriods = 2;

    /// <summary>The index of the first period forecast.</summary>
    public int End => Start + Periods;

    /// <summary>
    /// Up to three earlier origins, oldest first, whose horizons end within this one's training and which keep half of
    /// it to train on. Where none can, a single hold-out if there is room for one.
    /// </summary>
    public FitOrigin[] Earlier()
    {
        var latest = Periods - Horizon;
        if (latest < MinTrainingPeriods)
            return [];
        var earliest = Math.Max(4, Periods / 2);
        var room = Math.Max(0, latest - earliest);
        var count = Math.Min(3, room + 1);
        var step = count == 1 ? 0 : Math.Min(Horizon, room / (count - 1));
        var origins = new FitOrigin[count];
        for (var back = 0; back < count; back++)
            origins[^(back + 1)] = this with { Periods = latest - (back * step) };
        return origins;
    }

    /// <summary>The origins that the options name, oldest first.</summary>
    public FitOrigin[] Earlier(BacktestOptions? options)
    {
        if (options is null)
            return Earlier();
        if (options.Origins < 1 || options.Step < 1 || options.Window < MinTrainingPeriods)
            throw new InputException(
                "A backtest needs at least 1 origin, a step of at least 1, and a window of at least 2 periods."
            );
        EngineLimits.Require(
            options.Origins,
            EngineLimits.Origins,
            "backtest origins",
            "Use fewer origins, with a longer step."
        );

        var needed = Horizon + ((long)(options.Origins - 1) * options.Step) + MinTrainingPeriods;
        if (needed > Periods)
        {
            Phrase request = $"a horizon of {Horizon}, {options.Origins} origin(s) and a step of {options.Step}";
            Phrase cause = $"A backtest with {request} needs at least {needed} periods, and the data has {Periods}.";
            var remedy = new Remedy("Use a shorter horizon, fewer origins or a smaller step");
            throw new InputException(new Problem(cause, remedy));
        }

        var origins = new FitOrigin[options.Origins];
        for (var back = 0; back < origins.Length; back++)
        {
            var end = End - Horizon - (back * options.Step);
            var start = Math.Max(Start, end - (options.Window ?? end));
            origins[^(back + 1)] = this with { Start = start, Periods = end - start };
        }

        return origins;
    }
}
