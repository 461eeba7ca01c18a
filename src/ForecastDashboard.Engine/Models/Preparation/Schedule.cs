using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Options;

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

    private const string SeenOnce =
        "The line has had one amount, which is taken to come again each year. If it was a one-off, override it.";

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
        if (!input.Values.Contains(0))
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
        foreach (var cycle in cycles.Where(cycle => input.Count >= Math.Max(2 * cycle, MinPeriods)))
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

            var dueSeen = seen.Where((_, slot) => amounts[slot] > 0).Sum();
            var isRegular = dueSeen > 0 && amounts.Sum() >= 0.9 * dueSeen;
            if (isRegular && amounts.Contains(0) && !amounts.Contains(1))
                return new(Array.ConvertAll(amounts, count => count > 0));
        }

        return input.Edition == Edition.First ? null : FindFirstPosting(input);
    }

    /// <summary>
    /// Between one year and two, a line with amounts in only one or two periods of the year is taken to fall due then,
    /// as a bonus or an audit fee does, unless one of those periods has come round with none.
    /// </summary>
    public static Schedule? FindFirstPosting(FitInput input)
    {
        var year = input.Frequency.PerYear();
        if (year is < 4 or > 13 || input.Count < year || input.Count >= 2 * year)
            return null;
        var due = Array.ConvertAll(input.Values[..year], value => value != 0);
        var repeats = Enumerable.Range(year, input.Count - year).All(t => input.Values[t] != 0 == due[t - year]);
        var postings = due.Count(isDue => isDue);
        var areHalfAYearApart = postings == 2 && 2 * (Array.LastIndexOf(due, true) - Array.IndexOf(due, true)) == year;
        return repeats && (postings == 1 || areHalfAYearApart) ? new(due) : null;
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
            KeepsShape = !IsDense,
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
                Comovement = 1,
            }
        );
        static double[] Placed(double[] values, int[] places, int length)
        {
            var placed = new double[length];
            for (var k = 0; k < places.Length; k++)
                placed[places[k]] = values[k];
            return placed;
        }

        if (past.Length == 1)
            fit = fit with { Description = "Its one amount so far is repeated.", Notes = [SeenOnce] };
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
