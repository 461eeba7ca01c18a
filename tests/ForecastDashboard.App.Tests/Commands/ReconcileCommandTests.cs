namespace ForecastDashboard.App.Tests;

public sealed class ReconcileCommandTests : IDisposable
{
    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Theory]
    [InlineData("", "4,6,-2")]
    [InlineData("--non-negative", "5,5,0")]
    [InlineData("--lock Total", "1,4.5,-3.5")]
    [InlineData("--lock Total --non-negative", "1,1,0")]
    public async Task No_bound_applies_unless_asked(string options, string expected)
    {
        var rows = await Cli.TableAsync([
            "reconcile",
            Base("(All),1", "A,9", "B,1"),
            "--method",
            "ols",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

        Assert.Equal(
            expected,
            string.Join(
                ',',
                rows.Select(row => FormattableString.Invariant($"{Math.Round(row.Number("forecast"), 9)}"))
            )
        );
    }

    [Theory]
    [InlineData("mint-shrink", "--residuals")]
    [InlineData("wls-var", "--residuals")]
    [InlineData("top-down-average", "--history")]
    public async Task A_method_names_the_file_that_it_lacks(string method, string option)
    {
        var result = await Cli.RunAsync("reconcile", Base("(All),1", "A,9", "B,1"), "--method", method);

        Assert.Equal(1, result.Status);
        Assert.Contains(option, result.Error);
    }

    [Fact]
    public async Task A_missing_total_is_named()
    {
        var result = await Cli.RunAsync("reconcile", Base("A,9", "B,1"), "--method", "ols");

        Assert.Equal(2, result.Status);
        Assert.Contains("no rows for \"Total\"", result.Error);
    }

    [Fact]
    public async Task A_fault_in_a_second_file_names_that_file()
    {
        var residuals = _cli.Write(
            "errors.csv",
            "period,Line,residual",
            "2024-Q1,A,1",
            "2024-Q2,A,1.2.3",
            "2024-Q3,A,2",
            "2024-Q4,A,3"
        );

        var result = await Cli.RunAsync(
            "reconcile",
            Base("(All),1", "A,9", "B,1"),
            "--method",
            "wls-var",
            "--residuals",
            residuals
        );

        Assert.Equal(2, result.Status);
        Assert.Contains("errors.csv: Row 3, column 3", result.Error);
    }

    [Theory]
    [InlineData("Net = Sales - Cots", "Line 1")]
    [InlineData("Net = Sales - Cost\nSales = Net + Cost\nCost = Sales - Net", "Line")]
    public async Task A_bad_formula_is_refused_with_its_line(string formulas, string place)
    {
        var result = await Cli.RunAsync(
            "reconcile",
            Base("Net,3", "Sales,9", "Cost,5"),
            "--method",
            "ols",
            "--formulas",
            _cli.Write("formulas.txt", formulas)
        );

        Assert.Equal(2, result.Status);
        Assert.Contains(place, result.Error, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task Each_series_is_tied_to_its_own_totals_and_runs_past_them()
    {
        var fine = _cli.Write(
            "fine.csv",
            [
                "Line,period,forecast",
                .. Enumerable
                    .Range(1, 4)
                    .SelectMany(month => new[] { $"B,2025-0{month},{month}", $"A,2025-0{month},10" }),
            ]
        );
        var coarse = _cli.Write("coarse.csv", "Line,period,forecast", "A,2025-Q1,36", "B,2025-Q1,12");

        var rows = await Cli.TableAsync(
            "reconcile-time",
            fine,
            coarse,
            "--rho",
            "0",
            "--lambda",
            "0.5",
            "--bias",
            "none"
        );

        Assert.Equal(["Line", "period", "forecast", "base"], rows[0].Header);
        Assert.Equal([12, 12, 12, 10, 2, 4, 6, 4], rows.Select(row => Math.Round(row.Number("forecast"), 9)));
    }

    [Fact]
    public async Task Weeks_are_not_tied_to_calendar_months()
    {
        var fine = _cli.Write(
            "fine.csv",
            ["period,forecast", .. Enumerable.Range(1, 9).Select(week => $"2025-W0{week},10")]
        );

        var result = await Cli.RunAsync(
            "reconcile-time",
            fine,
            _cli.Write("coarse.csv", "period,forecast", "2025-01,50", "2025-02,40"),
            "--rho",
            "1",
            "--lambda",
            "0",
            "--bias",
            "none"
        );

        Assert.Equal(2, result.Status);
        Assert.Contains("do not nest", result.Error);
    }

    private string Base(params string[] lines) =>
        _cli.Write("base.csv", ["period,Line,forecast", .. lines.Select(line => $"2025-Q1,{line}")]);
}
