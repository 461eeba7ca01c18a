using ForecastDashboard.Analysis.Planning;

namespace ForecastDashboard.App.Tests;

/// <summary>The commands against values from other implementations, whose sources are in ../shared/README.md.</summary>
public sealed class ReferenceTests : IDisposable
{
    private readonly Cli _cli = new();

    public static TheoryData<string, string> Cases =>
        [
            .. new Dictionary<string, string>
            {
                ["tourism"] = "bottom-up ols wls-struct wls-var mint-shrink mint-shrink-lock-total ols-non-negative",
                ["wage-tax"] =
                    "bottom-up top-down-average top-down-totals top-down-forecast middle-out ols wls-struct wls-var mint-shrink",
                ["italy-gdp"] = "ols wls-var mint-sample mint-shrink",
                ["income-statement"] = "ols wls-var mint-shrink",
            }.SelectMany(entry => entry.Value.Split(' ').Select(method => (entry.Key, method))),
        ];

    public void Dispose() => _cli.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Reconcile_matches_the_reference_in_any_row_order(string data, string variant)
    {
        var folder = SharedData.PathOf($"reference/reconciliation/{data}");
        string[] Arguments(Func<string, string> copy) =>
            [
                "reconcile",
                copy($"{folder}/base.csv"),
                "--residuals",
                copy($"{folder}/residuals.csv"),
                "--method",
                variant.Replace("-lock-total", "").Replace("-non-negative", ""),
                .. Only(
                    data == "wage-tax",
                    "--history",
                    File.Exists($"{folder}/history.csv") ? copy($"{folder}/history.csv") : ""
                ),
                .. Only(
                    data is "italy-gdp" or "income-statement",
                    "--formulas",
                    Path.Combine(Repository.Shared, "data", $"{data}.formulas.txt")
                ),
                .. Only(variant == "middle-out", "--middle", "Sector"),
                .. Only(variant.EndsWith("lock-total", StringComparison.Ordinal), "--lock", "Total"),
                .. Only(variant.EndsWith("non-negative", StringComparison.Ordinal), "--non-negative"),
            ];

        var result = await Cli.RunAsync(Arguments(path => path));

        Assert.True(result.Status == 0, result.Error);
        AssertClose(CsvRow.Read($"{folder}/expected-{variant}.csv"), CsvRow.Parse(result.Output), 1e-7);
        Assert.Equal(result.Output, (await Cli.RunAsync(Arguments(_cli.Shuffled))).Output);
    }

    [Fact]
    public async Task Reconcile_time_matches_all_36_settings()
    {
        var folder = SharedData.PathOf("reference/temporal");
        var settings = CsvRow
            .Read($"{folder}/expected.csv")
            .GroupBy(row => (Rho: row["rho"], Lambda: row["lambda"], Bias: row["bias"]))
            .ToList();
        Assert.Equal(36, settings.Count);
        foreach (var expected in settings)
        {
            var rows = await Cli.TableAsync(
                "reconcile-time",
                $"{folder}/monthly.csv",
                $"{folder}/quarterly.csv",
                "--rho",
                expected.Key.Rho,
                "--lambda",
                expected.Key.Lambda,
                "--bias",
                expected.Key.Bias
            );
            Assert.Equal(["period", "forecast", "base"], rows[0].Header);
            Assert.Equal(expected.Select(row => row["period"]), rows.Select(row => row["period"]));
            Assert.All(expected.Zip(rows), pair =>
                Assert.Equal(pair.First.Number("forecast"), pair.Second.Number("forecast"), 1e-8)
            );
        }
    }

    /// <summary>Hyndman and Athanasopoulos, Forecasting: Principles and Practice, 3rd edition, table 11.2.</summary>
    [Fact]
    public async Task The_tourism_backtest_is_within_five_percent_of_the_textbook()
    {
        var rows = await Cli.TableAsync(
            "backtest",
            SharedData.PathOf("data/tourism-quarterly.csv"),
            "--model",
            "ets",
            "--horizon",
            "8",
            "--method",
            "none,bottom-up,ols,mint-shrink"
        );

        double Rmse(string method, string level) =>
            rows.Single(row => row["method"] == method && row["level"] == level).Number("rmse");
        foreach (
            var (method, leaves, all) in new[]
            {
                ("none", 19.38, 45.96),
                ("bottom-up", 19.38, 55.28),
                ("ols", 18.32, 43.19),
                ("mint-shrink", 17.97, 45.61),
            }
        )
        {
            Assert.InRange(Rmse(method, "State/Region/Purpose"), 0, 1.05 * leaves);
            Assert.InRange(Rmse(method, "All"), 0, 1.05 * all);
        }
    }

    [Fact]
    public void Break_factors_match_the_reference()
    {
        var loans = Files
            .Reading.DataFile.Read(
                SharedData.PathOf("data/student-loans.csv"),
                new() { Until = "2022-Q1" },
                cancellation: TestContext.Current.CancellationToken
            )
            .Hierarchy;

        var factors = StructuralBreak
            .Factors(loans, [Period.Parse("2020-Q3")])
            .ToDictionary(factor => factor.Series.Name);

        var expected = CsvRow.Read(SharedData.PathOf("reference/forecast-factor.csv"));
        Assert.Equal(expected.Count, factors.Count);
        Assert.All(expected, row =>
        {
            Assert.Equal(row.Number("share_before"), factors[row["Status"]].ShareBefore, 1e-12);
            Assert.Equal(row.Number("share_after"), factors[row["Status"]].ShareAfter, 1e-12);
            Assert.Equal(row.Number("factor"), factors[row["Status"]].Factor.Value, 1e-12);
        });
    }

    [Fact]
    public void The_three_known_breaks_in_the_student_loans_are_suggested()
    {
        var loans = Files
            .Reading.DataFile.Read(
                SharedData.PathOf("data/student-loans.csv"),
                cancellation: TestContext.Current.CancellationToken
            )
            .Hierarchy;

        Assert.Equal(
            ["2020-Q3", "2023-Q4", "2024-Q4"],
            StructuralBreak.Suggest(loans).Order().Select(period => period.ToString())
        );
    }

    [Fact]
    public async Task The_break_example_has_a_leaf_rmse_under_35_and_adds_up()
    {
        string[] common =
        [
            SharedData.PathOf("data/student-loans.csv"),
            "--horizon",
            "4",
            "--break",
            "2020-Q3",
            "--model",
            "ets",
            "--method",
            "wls-struct",
        ];

        var forecast = await Cli.TableAsync(["forecast", .. common, "--until", "2022-Q1"]);
        var scores = await Cli.TableAsync(["backtest", .. common, "--until", "2023-Q1"]);

        var actuals = CsvRow
            .Read(common[0])
            .ToDictionary(row => row.Join("Status", "Quarter"), row => row.Number(row.Header[^1]));
        var leaves = forecast.FindAll(row => row["level"] == "Status");
        var rmse = leaves
            .GroupBy(row => row["Status"])
            .Average(rows =>
                Math.Sqrt(
                    rows.Average(row => Math.Pow(row.Number("forecast") - actuals[row.Join("Status", "period")], 2))
                )
            );
        Assert.InRange(rmse, 0, 35);
        Assert.Equal(rmse, scores.Single(row => row["level"] == "Status").Number("rmse"), 1e-9);
        Assert.All(forecast.Except(leaves), total =>
            Assert.Equal(
                total.Number("forecast"),
                leaves.Where(row => row["period"] == total["period"]).Sum(row => row.Number("forecast")),
                1e-9
            )
        );
    }

    private static string[] Only(bool applies, params string[] arguments) => applies ? arguments : [];

    private static void AssertClose(List<CsvRow> expected, List<CsvRow> actual, double shareOfLargest)
    {
        var key = expected[0].Header[..^1];
        var found = actual.ToDictionary(row => row.Join(key), row => row.Number("forecast"));
        var tolerance = shareOfLargest * expected.Max(row => Math.Abs(row.Number("forecast")));
        Assert.Equal(expected.Count, found.Count);
        Assert.All(expected, row => Assert.Equal(row.Number("forecast"), found[row.Join(key)], tolerance));
    }
}
