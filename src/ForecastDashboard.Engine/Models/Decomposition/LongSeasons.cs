using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Decomposition;

/// <summary>
/// The yearly cycle of weekly and daily data, and the monthly cycle of daily data, as Fourier terms of the date. They
/// are taken out before a model is fitted and put back after, so weeks and leap days never slip against the calendar.
/// </summary>
internal static class LongSeasons
{
    private const double DaysInYear = 365.2425;

    public static SeriesFit Fit(FitInput input, Func<FitInput, SeriesFit> model)
    {
        if (input.Frequency.IsLongerThan(Frequency.Week))
            return model(input);

        var parts = Estimate(input);
        var fit = model(Remove(input, parts));
        if (!SeesYear(input) && parts.Exists(IsYearly))
            fit = fit.WithNote(Fallback.BorrowedSeason);
        else if (!SeesYear(input))
            fit = fit.WithNote(
                input.Frequency == Frequency.Day
                    ? "The history is too short to show a yearly pattern, so none is forecast."
                    : Fallback.NoSeason
            );
        if (parts.Count == 0)
            return fit;

        var cycles = string.Join(" and ", parts.Select(part => IsYearly(part) ? "the year" : "the month"));
        return fit with
        {
            Model = $"{fit.Model} + Fourier",
            Description = $"{fit.Description} A pattern over {cycles} is added to that.",
            Mean = parts.Aggregate(fit.Mean, (sum, part) => Statistics.Add(sum, part.Values.AsSpan(input.Count))),
            Components = fit.Components.Count > 0 ? [.. fit.Components, .. parts] : [],
        };
    }

    /// <summary>The series without its long cycles.</summary>
    public static FitInput Remove(FitInput input) =>
        input.Frequency.IsLongerThan(Frequency.Week) ? input : Remove(input, Estimate(input));

    private static FitInput Remove(FitInput input, List<FitComponent> parts)
    {
        var rest = parts.Aggregate(input.Values, (sum, part) => Statistics.Add(sum, part.Values, -1));
        return input with
        {
            Values = rest,
            Season = input.Frequency == Frequency.Day ? input.Season : 1,
            Yearly = parts.Find(IsYearly)?.Values,
        };
    }

    /// <summary>Whether the series is long enough to show a yearly cycle, or has a parent to borrow one from.</summary>
    public static bool HasYear(FitInput input) => SeesYear(input) || Borrowed(input) is not null;

    private static bool IsYearly(FitComponent part) => part.Name == FitComponent.YearlySeason;

    /// <summary>The yearly cycle of the first parent that has one, at the series' share of that parent.</summary>
    private static double[]? Borrowed(FitInput input)
    {
        if (input.Parents.FirstOrDefault(parent => parent.Yearly is not null) is not { } lender)
            return null;
        var cycle = lender.Yearly![^(input.Count + input.Horizon)..];
        var whole = Statistics.Mean(Statistics.Add(lender.Values.AsSpan(^input.Count), cycle));
        return whole > 0 ? Statistics.Times(cycle, Math.Min(1, Statistics.Mean(input.Values) / whole)) : null;
    }

    private static bool SeesYear(FitInput input) => input.Count >= 1.5 * input.Frequency.PerYear();

    /// <summary>The cycles that the series shows, through its history and horizon.</summary>
    private static List<FitComponent> Estimate(FitInput input)
    {
        var daily = input.Frequency == Frequency.Day;
        DateOnly[] dates = [.. Enumerable.Range(0, input.Count + input.Horizon).Select(t => (input.First + t).Start)];
        var rest =
            daily && input.Count >= 14
                ? Seasonality.Adjust(input.Values, Seasonality.Indices(input.Values, 7, false), false)
                : input.Values;
        var parts = new List<FitComponent>();
        var yearPhases = Array.ConvertAll(dates, date => date.DayNumber / DaysInYear);
        var harmonics = daily ? 20 : 25;
        var year = SeesYear(input) ? Waves(rest, yearPhases, harmonics, input.Frequency.PerYear()) : Borrowed(input);
        if (year is not null)
        {
            parts.Add(new(FitComponent.YearlySeason, year));
            rest = Statistics.Add(rest, year, -1);
        }

        if (daily && input.Count >= 120 && Waves(rest, Array.ConvertAll(dates, MonthPhase), 15, 30) is { } month)
            parts.Add(new(FitComponent.MonthlySeason, month));
        return parts;
    }

    /// <summary>The first and the last day of every month have the same phase as in any other month.</summary>
    private static double MonthPhase(DateOnly date) =>
        (date.Day - 1.0) / (DateTime.DaysInMonth(date.Year, date.Month) - 1) * 30 / 31;

    /// <summary>
    /// As many harmonics as pay for themselves, fitted beside a trend that bends every other cycle. The errors are
    /// first freed of their lag-1 correlation, or any slow wander would pass for a season.
    /// </summary>
    private static double[]? Waves(double[] values, double[] phases, int harmonics, int cycle)
    {
        var n = values.Length;
        var pieces = Math.Clamp(n / cycle / 2, 1, 12);
        double[][] trend =
        [
            Statistics.Repeat(1, n),
            .. Enumerable
                .Range(0, pieces)
                .Select(k => Statistics.Tabulate(n, t => Math.Max(0, ((double)t / n) - ((double)k / pieces)))),
        ];
        double[][] waves =
        [
            .. Enumerable
                .Range(2, 2 * Math.Min(harmonics, n / 6))
                .Select(k =>
                    Array.ConvertAll(phases, phase =>
                        k % 2 == 0 ? Math.Cos(Math.Tau * (k / 2) * phase) : Math.Sin(Math.Tau * (k / 2) * phase)
                    )
                ),
        ];

        var plain = new LinearFit(values);
        foreach (var column in trend.Concat(waves))
            plain.Add(column);
        var rho = Math.Clamp(Statistics.Autocorrelations(plain.Residuals, 1)[1] + (2.0 * trend.Length / n), 0, 0.98);
        double[] Whiten(double[] column) => Statistics.Add(column.AsSpan(1, n - 1), column, -rho);

        var fit = new LinearFit(Whiten(values));
        foreach (var column in trend)
            fit.Add(Whiten(column));
        var fixedColumns = fit.Columns;
        var noise = 1e-18 * n * Statistics.MeanSquare(values);
        double Score() => (n * Math.Log(fit.Squares + noise)) + (2.5 * fit.Columns * n / (n - fit.Columns - 2.0));
        var best = 0;
        var least = Score() - 6;
        for (var k = 0; k < waves.Length && fit.Add(Whiten(waves[k])); k++)
        {
            if (k % 2 == 1 && Score() < least)
            {
                best = k + 1;
                least = Score();
            }
        }

        var weights = fit.Coefficients(fixedColumns + best);
        return best == 0
            ? null
            : Enumerable
                .Range(0, best)
                .Aggregate(new double[phases.Length], (sum, k) =>
                    Statistics.Add(sum, waves[k], weights[fixedColumns + k])
                );
    }
}
