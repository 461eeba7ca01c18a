using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Preparation;

/// <summary>
/// The rhythm of a line that is 0 at fixed places in a cycle, as a quarterly premium or a shop shut on Sundays is. Such
/// a line is not intermittent: those periods are forecast as 0, and a model sees only the others.
/// </summary>
/// <param name="Due">For each place in the cycle, counted from the first value, whether an amount comes.</param>
internal sealed record Schedule(bool[] Due)
{
    private const int MinPeriods = 6;
    private const string Words = "It falls due on a fixed schedule, and is 0 in between.";

    /// <summary>
    /// Whether so few periods are empty that they can be bridged like gaps, which keeps the calendar in place.
    /// </summary>
    private bool IsDense => Due.Count(due => due) >= 0.7 * Due.Length;

    /// <summary>
    /// The shortest cycle, seen at least twice, in which some places are always 0 and nine in ten of the other periods
    /// are not.
    /// </summary>
    public static Schedule? Find(FitInput input)
    {
        if (input.Count < MinPeriods || !input.Values.Contains(0))
            return null;
        int[] cycles = input.Frequency switch
        {
            Frequency.Year => [],
            Frequency.HalfYear => [2],
            Frequency.Quarter => [2, 4],
            Frequency.FourWeeks => [13],
            Frequency.Month => [2, 3, 4, 6, 12],
            Frequency.Week => [2, 4, 13],
            _ => [7, 14],
        };
        foreach (var cycle in cycles.Where(cycle => 2 * cycle <= input.Count))
        {
            var amounts = new int[cycle];
            var seen = new int[cycle];
            for (int t = 0, slot = 0; t < input.Count; t++, slot = slot + 1 == cycle ? 0 : slot + 1)
            {
                if (input.Filled?[t] != true)
                {
                    amounts[slot] += input.Values[t] == 0 ? 0 : 1;
                    seen[slot]++;
                }
            }

            if (
                amounts.Contains(0)
                && !amounts.Contains(1)
                && amounts.Sum() is > 0 and var paid
                && paid >= 0.9 * seen.Where((_, slot) => amounts[slot] > 0).Sum()
            )
                return new(Array.ConvertAll(amounts, count => count > 0));
        }

        return null;
    }

    /// <param name="input">The series.</param>
    /// <param name="bridged">Fits a series that keeps all its periods.</param>
    /// <param name="packed">Fits a series of the due periods alone.</param>
    public SeriesFit Fit(FitInput input, Func<FitInput, SeriesFit> bridged, Func<FitInput, SeriesFit> packed)
    {
        input = input with { Kin = input.Kin with { Parents = [] } };
        var fit = IsDense
            ? Exclusion.Fit(input, [.. Enumerable.Range(0, input.Count).Select(t => !IsDue(t))], [], bridged)
            : Unpacked(input, packed);
        double[] WhereDue(double[] values, int from) =>
            Statistics.Tabulate(values.Length, k => IsDue(from + k) ? values[k] : 0);
        return fit with
        {
            Description = string.Intern($"{Words} {fit.Description}"),
            Mean = WhereDue(fit.Mean, input.Count),
            StdDev = WhereDue(fit.StdDev, input.Count),
            Residuals = WhereDue(fit.Residuals, input.Count - fit.Residuals.Length),
        };
    }

    private bool IsDue(int t) => Due[t % Due.Length];

    private SeriesFit Unpacked(FitInput input, Func<FitInput, SeriesFit> model)
    {
        int[] past = [.. Enumerable.Range(0, input.Count).Where(IsDue)];
        int[] ahead = [.. Enumerable.Range(0, input.Horizon).Where(h => IsDue(input.Count + h))];
        var season =
            input.Frequency == Frequency.Week ? 1 : Due.Count(due => due) * Math.Max(1, input.Season / Due.Length);
        var fit = model(
            input with
            {
                Values = Array.ConvertAll(past, t => input.Values[t]),
                Horizon = Math.Max(2, ahead.Length),
                Season = season,
                Filled = null,
            }
        );
        static double[] Placed(double[] values, int[] places, int length)
        {
            var placed = new double[length];
            for (var k = 0; k < places.Length; k++)
                placed[places[k]] = values[k];
            return placed;
        }

        return fit with
        {
            Mean = Placed(fit.Mean, ahead, input.Horizon),
            StdDev = Placed(fit.StdDev, ahead, input.Horizon),
            Persistence = Spread.Lasting(fit.Persistence[1] * past.Length / input.Count, input.Horizon),
            Residuals = Placed(fit.Residuals, past, input.Count),
            Outliers =
            [
                .. fit.Outliers.Select(outlier =>
                    outlier with
                    {
                        Period = input.First + past[outlier.Period - input.First],
                    }
                ),
            ],
        };
    }
}
