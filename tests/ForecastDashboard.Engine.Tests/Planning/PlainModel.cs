using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using Cells = System.Collections.Generic.Dictionary<ForecastDashboard.Engine.ActualsRow, double[]>;

namespace ForecastDashboard.Engine.Tests;

/// <summary>
/// Random rules on a random company, and their meaning worked out cell by cell from the rows' labels. The forecast is
/// the seasonal naive one, which adds up as it is. Each line's rule reads earlier lines, and any line with a lag.
/// </summary>
internal sealed class PlainModel
{
    private const int Season = 4;
    private const string CompanyWide = " per Total";

    private readonly int _horizon;
    private readonly FittedRun _run;
    private readonly List<PlainRule> _rules = [];
    private readonly Cells _untouched;

    public PlainModel(Random random, int horizon)
    {
        Company = new RandomCompany(random);
        _horizon = horizon;
        _run = new FittedRun(
            Company.Hierarchy,
            new RunOptions
            {
                Horizon = horizon,
                Fit = new() { Model = Model.SeasonalNaive },
            }
        );
        _untouched = Company.Rows.ToDictionary(
            row => row,
            row => Enumerable.Range(0, horizon).Select(h => row.Values[^(Season - (h % Season))]).ToArray()
        );

        var lines = Company.Rows.Select(row => row.Labels[0]).Distinct().ToList();
        List<string> names = [.. lines, .. Company.Formulas.Select(formula => formula.Total)];
        for (var k = 1; k < lines.Count; k++)
        {
            if (random.Next(4) > 0)
                _rules.Add(RuleFor(lines[k], random.AnyOf(lines[..k]), random.AnyOf(names), random));
        }
    }

    private delegate double Read(string line, int lag);

    public RandomCompany Company { get; }

    public Period First => Company.Hierarchy.Last + 1;

    /// <summary>The rules are given in reverse, so that the planner has to find their order.</summary>
    public ScenarioForecast Apply(params Adjustment[] entries)
    {
        var rules = _rules.Select(rule => Rule.From(rule.Text, Company.Hierarchy)).Reverse();
        return new PlanBook([.. rules, .. entries]).Apply(_run, new() { Method = Reconciler.WlsStruct });
    }

    /// <summary>Every row's forecast, once one series of the unruled line has been scaled in one period.</summary>
    public Cells Evaluate(SeriesKey scaled, int period, double factor)
    {
        var cells = _untouched.ToDictionary(row => row.Key, row => row.Value.ToArray());
        foreach (var row in Company.Rows.Where(row => Company.Weight(scaled, row) != 0))
            cells[row][period] *= factor;
        for (var h = 0; h < _horizon; h++)
        {
            foreach (var rule in _rules)
            {
                var columns = ColumnsOf(rule);
                foreach (var slice in RowsOf(rule.Line).GroupBy(row => SliceOf(row, columns)))
                {
                    var own = slice.Sum(row => _untouched[row][h]);
                    var result = rule.Formula is null
                        ? Following(cells, rule, slice.Key, h)
                        : rule.Formula((line, lag) => Sum(cells, In(line, slice.Key), h - lag));
                    foreach (var row in slice)
                        cells[row][h] = result * _untouched[row][h] / own;
                }
            }
        }

        return cells;
    }

    public double Sum(Cells cells, SeriesKey series, int h) =>
        Company.Rows.Sum(row => Company.Weight(series, row) * (h < 0 ? row.Values[^-h] : cells[row][h]));

    private static SeriesKey In(string line, SeriesKey slice) => SeriesKey.Of([("Line", line), .. slice.Parts]);

    private static PlainRule RuleFor(string line, string driver, string lagged, Random random)
    {
        var lag = random.Next(1, 6);
        var per = lagged.StartsWith('T') ? CompanyWide : "";
        return random.Next(4) switch
        {
            0 => new(line, $"{line} = 30% * {driver} + lag({lagged}, {lag}) / 10{per}", [driver, lagged], read =>
                (0.3 * read(driver, 0)) + (read(lagged, lag) / 10)
            ),
            1 => new(
                line,
                $"{line} = if({driver} > lag({driver}), min({driver}, 60), max({driver}, 0) ^ 0.5)",
                [driver],
                read =>
                    read(driver, 0) > read(driver, 1)
                        ? Math.Min(read(driver, 0), 60)
                        : Math.Sqrt(Math.Max(read(driver, 0), 0))
            ),
            _ => new(line, $"{line} follows {driver}", [driver], null),
        };
    }

    private double Following(Cells cells, PlainRule rule, SeriesKey slice, int h)
    {
        double[] Untouched(string name) =>
            [.. Enumerable.Range(0, _horizon).Select(k => Sum(_untouched, In(name, slice), k))];
        var line = Untouched(rule.Line);
        var driver = Untouched(rule.Inputs[0]);
        var now = Sum(cells, In(rule.Inputs[0], slice), h);
        var isNearZero = driver.Min() <= 0.2 * driver.Average();
        return isNearZero ? line[h] + ((now - driver[h]) * line.Sum() / driver.Sum()) : line[h] / driver[h] * now;
    }

    private IEnumerable<ActualsRow> RowsOf(string line) => Company.Rows.Where(row => row.Labels[0] == line);

    private SeriesKey SliceOf(ActualsRow row, IEnumerable<string> columns) =>
        SeriesKey.Of([.. columns.Select(column => (column, row.Labels[Array.IndexOf(Company.Columns, column)]))]);

    /// <summary>
    /// Each column in turn, if every input then has a row wherever the line does. Centre needs Division.
    /// </summary>
    private List<string> ColumnsOf(PlainRule rule)
    {
        List<string> columns = [];
        if (rule.Text.EndsWith(CompanyWide, StringComparison.Ordinal))
            return columns;
        foreach (
            var column in Company.Columns.Skip(2).Where(column => column != "Centre" || columns.Contains("Division"))
        )
        {
            HashSet<SeriesKey> SlicesOf(string line) =>
                [.. RowsOf(line).Select(row => SliceOf(row, [.. columns, column]))];
            if (rule.Inputs.All(input => SlicesOf(input).IsSupersetOf(SlicesOf(rule.Line))))
                columns.Add(column);
        }

        return columns;
    }

    private sealed record PlainRule(string Line, string Text, string[] Inputs, Func<Read, double> Formula);
}
