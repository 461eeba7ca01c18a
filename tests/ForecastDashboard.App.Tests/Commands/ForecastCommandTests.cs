using System.Globalization;

namespace ForecastDashboard.App.Tests;

public sealed class ForecastCommandTests : IDisposable
{
    private static readonly string[] Bands = ["lo95", "lo80", "forecast", "hi80", "hi95"];

    private readonly Cli _cli = new();
    private readonly string _loans;

    /// <summary>
    /// A ragged tree by month, from January 2021 to April 2024. Default falls by 10 a month, and ends at 20.
    /// </summary>
    public ForecastCommandTests() =>
        _loans = _cli.Write(
            "sales.csv",
            [
                "Month,Status,Type,Sales",
                .. Enumerable
                    .Range(0, 40)
                    .SelectMany(t =>
                        new[]
                        {
                            Line(t, "Deferment,Military", 100 + t + (9 * Math.Sin(t * 1.7))),
                            Line(t, "Deferment,School", 200 + (2 * t) + (7 * Math.Cos(t * 2.3))),
                            Line(t, "Default,", 410 - (10 * t) + (t is 0 or 39 ? 0 : 3 * Math.Sin(t * 0.9))),
                        }
                    ),
            ]
        );

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task The_columns_keys_and_levels_are_those_of_the_contract()
    {
        var rows = await Forecast("--horizon", "2");

        Assert.Equal(
            ["Status", "Type", "level", "period", "forecast", "lo80", "hi80", "lo95", "hi95", "base", "model"],
            rows[0].Header
        );
        Assert.Equal(
            [
                "(All)|(All)|Total",
                "Default||Status",
                "Deferment|(All)|Status",
                "Deferment|Military|Status/Type",
                "Deferment|School|Status/Type",
            ],
            rows.Select(row => row.Join("Status", "Type", "level")).Distinct()
        );
        Assert.Equal(["2024-05", "2024-06"], rows.Select(row => row["period"]).Distinct());
        Assert.All(rows, row => Assert.Equal(Bands.Select(row.Number).Order(), Bands.Select(row.Number)));
        AssertAddsUp(rows);
    }

    [Fact]
    public async Task Row_order_and_locale_change_nothing()
    {
        var plain = await Cli.RunAsync("forecast", _loans, "--horizon", "8", "--roll-up", "quarter");

        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        var other = await Cli.RunAsync("forecast", _cli.Shuffled(_loans), "--horizon", "8", "--roll-up", "quarter");

        Assert.Equal(0, plain.Status);
        Assert.Equal(plain, other);
    }

    [Fact]
    public async Task A_line_that_was_never_negative_stays_so_unless_allowed()
    {
        string[] falling = ["--horizon", "6", "--model", "drift"];

        Assert.All(await Forecast(falling), row => Assert.True(row.Number("lo95") >= 0));
        Assert.Equal(
            -40,
            Find(await Forecast([.. falling, "--allow-negative"]), "Default|", "2024-10").Number("forecast"),
            1e-9
        );
    }

    [Theory]
    [InlineData("Total", "(All)|(All)")]
    [InlineData("Status=Deferment,Type=School", "Deferment|School")]
    [InlineData("type=school", "Deferment|School")]
    [InlineData("Deferment", "Deferment|(All)")]
    public async Task A_locked_series_keeps_its_base_forecast(string name, string key)
    {
        var rows = await Forecast("--horizon", "1", "--model", "ets", "--method", "ols", "--lock", name);

        Assert.Equal(Find(rows, key, "2024-05")["base"], Find(rows, key, "2024-05")["forecast"]);
        Assert.Contains(rows, row => row["base"] != row["forecast"]);
        AssertAddsUp(rows);
    }

    [Fact]
    public async Task Overrides_of_a_month_and_of_a_year_under_way_are_hit()
    {
        var overrides = _cli.Write(
            "overrides.csv",
            "Status,Type,period,value",
            "Deferment,Military,2024-06,500",
            "(All),(All),2024,7000"
        );

        var months = await Forecast("--horizon", "8", "--overrides", overrides);
        var year = await Forecast("--horizon", "8", "--overrides", overrides, "--roll-up", "year");

        Assert.Equal(500, Find(months, "Deferment|Military", "2024-06").Number("forecast"));
        Assert.Equal(7000, Find(year, "(All)|(All)", "2024").Number("forecast"), 1e-7);
        AssertAddsUp(months);
    }

    [Theory]
    [InlineData("Deferment,Navy,2024-06,5", "overrides.csv: Row 2", "no series")]
    [InlineData("Deferment,School,2024-01,5", "2024-01", "already past")]
    [InlineData("Deferment,School,2026-01,5", "2026-01", "horizon of at least 21 months")]
    [InlineData(
        "Deferment,School,2024-06,5\nDeferment,Military,2024-06,6\nDeferment,(All),2024-06,12",
        "Deferment / School in 2024-06",
        "differ by 1:"
    )]
    public async Task An_override_that_cannot_be_used_is_refused_by_name(string lines, string place, string cause)
    {
        var result = await Cli.RunAsync(
            "forecast",
            _loans,
            "--horizon",
            "3",
            "--model",
            "naive",
            "--overrides",
            _cli.Write("overrides.csv", "Status,Type,period,value", lines)
        );

        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(place, result.Error);
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public async Task A_fiscal_year_under_way_is_its_actuals_plus_its_forecast()
    {
        string[] fiscal = ["--horizon", "5", "--model", "naive", "--fiscal-year-end", "6"];

        var months = await Forecast(fiscal);
        var result = await Cli.RunAsync(["forecast", _loans, .. fiscal, "--roll-up", "year"]);

        var year = Assert.Single(CsvRow.Parse(result.Output), row => row["level"] == "Total");
        var booked = CsvRow
            .Read(_loans)
            .Where(row => string.CompareOrdinal(row["Month"], "2023-07") >= 0)
            .Sum(row => row.Number("Sales"));
        Assert.Equal("FY2024", year["period"]);
        Assert.Equal(booked + months.Take(2).Sum(row => row.Number("forecast")), year.Number("forecast"), 1e-8);
        Assert.True(year.Number("hi80") < booked + months.Take(2).Sum(row => row.Number("hi80")));
        Assert.Contains("FY2025 is left out", result.Error);
    }

    [Fact]
    public async Task A_horizon_that_finishes_no_longer_period_is_lengthened_with_a_warning()
    {
        var result = await Cli.RunAsync(
            "forecast",
            _loans,
            "--horizon",
            "1",
            "--model",
            "naive",
            "--kind",
            "balance",
            "--roll-up",
            "year"
        );

        Assert.Equal(20, Find(CsvRow.Parse(result.Output), "Default|", "2024").Number("forecast"), 1e-9);
        Assert.Contains("lengthened to 8 months", result.Error);
    }

    [Theory]
    [InlineData("--horizon 0", "--horizon")]
    [InlineData("--horizon 2.5", "--horizon")]
    [InlineData("--horizon 1001", "limit of 1,000")]
    [InlineData("--method ols", "--horizon")]
    [InlineData("--horizon 2 --method mint", "mint-shrink")]
    [InlineData("--horizon 2 --method ols,none", "backtest")]
    [InlineData("--horizon 2 --non-negative --allow-negative", "contradict")]
    [InlineData("--horizon 2 --break-fade 3", "--break PERIOD")]
    [InlineData("--horizon 2 --out plan.pdf", ".xlsx")]
    [InlineData("--horizon 2 --horizn 3", "--horizn")]
    public async Task Wrong_usage_exits_with_1_and_says_what_to_do(string options, string hint)
    {
        var result = await Cli.RunAsync(["forecast", _loans, .. options.Split(' ')]);

        Assert.Equal((1, ""), (result.Status, result.Output));
        Assert.Contains(hint, result.Error);
    }

    [Theory]
    [InlineData("", 110 / 3.0, "Warning: In 2 forecasts made since the break, marking it would have hurt")]
    [InlineData(
        " --break-latest 1",
        20,
        "Note: In 2 forecasts made since the break, marking it would have made little"
    )]
    public async Task A_break_is_tried_on_the_periods_since_and_can_take_the_latest_shares(
        string option,
        double expected,
        string remark
    )
    {
        var file = _cli.Write(
            "moving.csv",
            ["Line,2017,2018,2019,2020,2021,2022,2023", "A,80,80,80,80,60,30,20", "B,20,20,20,20,40,70,80"]
        );
        var options = $"--horizon 1 --model naive --method bottom-up --break 2021{option}";

        var result = await Cli.RunAsync(["forecast", file, .. options.Split(' ')]);

        var row = result.Output.Split('\n').Single(line => line.StartsWith("A,", StringComparison.Ordinal));
        Assert.Equal(expected, double.Parse(row.Split(',')[3], CultureInfo.InvariantCulture), 1e-9);
        Assert.Contains(remark, result.Error);
    }

    [Fact]
    public async Task Overrides_may_name_a_month_by_a_date()
    {
        var overrides = _cli.Write("overrides.csv", "Status,Type,period,value", "Deferment,School,2024-06-01,333.5");

        var rows = await Forecast("--horizon", "2", "--model", "naive", "--overrides", overrides);

        Assert.Equal(
            333.5,
            rows.Single(row => row["Type"] == "School" && row["period"] == "2024-06").Number("forecast"),
            1e-9
        );
    }

    [Fact]
    public async Task Formulas_may_have_the_spaces_of_a_word_processor()
    {
        var lines = _cli.Write("lines.csv", "Line,2021,2022,2023", "Net sales,50,61,75", "Costs,20,27,31");
        var formulas = _cli.Write("formulas.txt", "Gross profit\u00a0=\u00a0Net\u00a0sales\u00a0-\u00a0Costs");

        var result = await Cli.RunAsync("read", lines, "--formulas", formulas);

        Assert.Contains("Gross profit,Level 1,2023,44", result.Output);
    }

    [Theory]
    [InlineData("2022-01-03\r2022-04-05\r2023-05-02")]
    [InlineData("Date,Holiday\n3 Jan 2022,New Year\n5 Apr 2022,Spring\n2 May 2023,May Day")]
    public async Task Holidays_are_read_as_freely_as_actuals(string text)
    {
        string[] command = ["forecast", _loans, "--horizon", "2", "--model", "regression", "--holidays"];
        var plain = await Cli.RunAsync([.. command, _cli.Write("plain.txt", "2022-01-03", "2022-04-05", "2023-05-02")]);

        var result = await Cli.RunAsync([.. command, _cli.Write("holidays.txt", text)]);

        Assert.Equal((0, plain.Output), (result.Status, result.Output));
        Assert.NotEqual((await Cli.RunAsync(command[..^1])).Output, result.Output);
    }

    [Fact]
    public async Task A_failed_run_leaves_the_output_file_as_it_was()
    {
        var path = _cli.PathOf("out.csv");
        var printed = await Cli.RunAsync("forecast", _loans, "--horizon", "2", "--model", "mean");
        Assert.Equal(
            0,
            (await Cli.RunAsync("forecast", _loans, "--horizon", "2", "--model", "mean", "--out", path)).Status
        );

        var failed = await Cli.RunAsync(
            "forecast",
            _loans,
            "--horizon",
            "2",
            "--lock",
            "Status=Nothing",
            "--out",
            path
        );

        Assert.Equal(2, failed.Status);
        Assert.Equal(printed.Output, File.ReadAllText(path));
    }

    [Theory]
    [InlineData("level", "method,level", 8)]
    [InlineData("horizon", "method,level,horizon", 24)]
    [InlineData("series", "method,Status,Type,level", 10)]
    public async Task A_backtest_prints_every_measure_for_each_method(string by, string place, int count)
    {
        var rows = await Cli.TableAsync(
            "backtest",
            _loans,
            "--horizon",
            "3",
            "--origins",
            "2",
            "--step",
            "3",
            "--model",
            "naive",
            "--method",
            "none, ols",
            "--by",
            by
        );

        Assert.Equal(
            $"{place},rmse,mae,mase,mape,mpe,smape,crps,coverage80,coverage95",
            string.Join(',', rows[0].Header)
        );
        Assert.Equal(count, rows.Count);
        Assert.All(rows, row => Assert.InRange(row.Number("mae"), 0, row.Number("rmse") + 1e-12));
    }

    [Fact]
    public async Task An_undefined_measure_is_left_empty_and_counted()
    {
        var file = _cli.Write("zero.csv", "Year,Sales", "2019,4", "2020,6", "2021,3", "2022,0");

        var result = await Cli.RunAsync("backtest", file, "--horizon", "1", "--model", "naive");

        var all = CsvRow.Parse(result.Output)[^1];
        Assert.Equal("All|3|1.2||", all.Join("level", "rmse", "mase", "mape", "mpe"));
        Assert.Contains("mape, mpe: undefined for 1 of 1", result.Error);
    }

    [Fact]
    public async Task Reconcile_reads_back_what_forecast_writes()
    {
        var path = _cli.PathOf("base.csv");
        await Cli.RunAsync(
            "forecast",
            _loans,
            "--horizon",
            "2",
            "--model",
            "ets",
            "--method",
            "none",
            "--allow-negative",
            "--out",
            path
        );

        var reconciled = await Cli.TableAsync("reconcile", path, "--method", "ols");

        var direct = await Forecast("--horizon", "2", "--model", "ets", "--method", "ols", "--allow-negative");
        Assert.Equal(["Status", "Type", "level", "period", "forecast", "base"], reconciled[0].Header);
        Assert.Equal(
            direct.Select(row => row.Join(reconciled[0].Header)),
            reconciled.Select(row => row.Join(row.Header))
        );
    }

    private static string Line(int month, string key, double value) =>
        FormattableString.Invariant($"{Period.Month(2021, 1) + month},{key},{value:0.00}");

    private static CsvRow Find(List<CsvRow> rows, string key, string period) =>
        rows.Single(row => row.Join("Status", "Type") == key && row["period"] == period);

    private static void AssertAddsUp(List<CsvRow> rows) =>
        Assert.All(rows.GroupBy(row => row["period"]), period =>
            Assert.Equal(
                period.First().Number("forecast"),
                period.Where(row => row["Type"] != "(All)").Sum(row => row.Number("forecast")),
                1e-9
            )
        );

    private Task<List<CsvRow>> Forecast(params string[] options) => Cli.TableAsync(["forecast", _loans, .. options]);
}
