namespace ForecastDashboard.Engine.Runs;

/// <summary>One fitting of every series.</summary>
/// <param name="Frequency">The frequency that the actuals are rolled up to first.</param>
/// <param name="Start">The first training period, counted in the hierarchy's own periods.</param>
/// <param name="Periods">How many of the hierarchy's own periods the training covers.</param>
/// <param name="Horizon">How many periods are forecast, at <paramref name="Frequency"/>.</param>
internal readonly record struct FitOrigin(Frequency Frequency, int Start, int Periods, int Horizon)
{
    private const int FewestTrainingPeriods = 2;

    /// <summary>The index of the first period forecast.</summary>
    public int End => Start + Periods;

    /// <summary>
    /// Up to three earlier origins, oldest first, whose horizons end within this one's training and which keep half of it
    /// to train on. Where none can, a single hold-out if there is room for one.
    /// </summary>
    public FitOrigin[] Earlier()
    {
        var latest = Periods - Horizon;
        if (latest < FewestTrainingPeriods)
            return [];
        var room = Math.Max(0, latest - Math.Max(4, Periods / 2));
        var count = Math.Min(3, room + 1);
        var step = count == 1 ? 0 : Math.Min(Horizon, room / (count - 1));
        var self = this;
        return [.. Enumerable.Range(0, count).Select(k => self with { Periods = latest - ((count - 1 - k) * step) })];
    }

    /// <summary>The origins that the options name, oldest first.</summary>
    public FitOrigin[] Earlier(BacktestOptions? options)
    {
        if (options is null)
            return Earlier();
        if (options.Origins < 1 || options.Step < 1 || options.Window < FewestTrainingPeriods)
            throw new InputException(
                "A backtest needs at least 1 origin, a step of at least 1, and a window of at least 2 periods."
            );
        EngineLimits.Require(
            options.Origins,
            EngineLimits.Origins,
            "backtest origins",
            "Use fewer origins, with a longer step."
        );

        var needed = Horizon + ((long)(options.Origins - 1) * options.Step) + FewestTrainingPeriods;
        if (needed > Periods)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"A backtest with a horizon of {Horizon}, {options.Origins} origin(s) and a step of {options.Step} needs at least {needed} periods, and the data has {Periods}. Use a shorter horizon, fewer origins or a smaller step."
                )
            );
        }

        var self = this;
        return
        [
            .. Enumerable
                .Range(0, options.Origins)
                .Select(k =>
                {
                    var end = self.End - self.Horizon - ((options.Origins - 1 - k) * options.Step);
                    var start = Math.Max(self.Start, end - (options.Window ?? end));
                    return self with { Start = start, Periods = end - start };
                }),
        ];
    }
}
