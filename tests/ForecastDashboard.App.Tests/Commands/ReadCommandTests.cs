using System.Text.RegularExpressions;
using ForecastDashboard.App.Commands;

namespace ForecastDashboard.App.Tests;

public sealed class ReadCommandTests : IDisposable
{
    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task Every_series_is_printed_with_its_level()
    {
        var file = _cli.Write(
            "loans.csv",
            "Quarter,Status,Type,Amount",
            "2024Q1,Deferment,Military,1.5",
            "2024Q1,Deferment,Other,2",
            "2024Q1,Default,,4"
        );

        var result = await Cli.RunAsync("read", file, "--fiscal-year-end", "9");

        Assert.Equal(
            """
            Status,Type,level,period,actual
            (All),(All),Total,FY2024-Q1,7.5
            Default,,Status,FY2024-Q1,4
            Deferment,(All),Status,FY2024-Q1,3.5
            Deferment,Military,Status/Type,FY2024-Q1,1.5
            Deferment,Other,Status/Type,FY2024-Q1,2

            """.ReplaceLineEndings("\n"),
            result.Output
        );
    }

    [Theory]
    [InlineData("01/02/2024,1|01/03/2024,2|01/04/2024,3", "--date-order", "day-first", "2024-04,3")]
    [InlineData("2024-01;1.234|2024-02;2.345", "--decimal", "comma", "2024-02,2345")]
    public async Task An_ambiguity_names_the_option_that_settles_it(
        string rows,
        string option,
        string choice,
        string last
    )
    {
        var file = _cli.Write("sales.csv", [rows.Contains(';') ? "Date;Sales" : "Date,Sales", .. rows.Split('|')]);

        var asked = await Cli.RunAsync("read", file);

        Assert.Equal((2, ""), (asked.Status, asked.Output));
        Assert.Contains($"{option} {choice}", asked.Error);
        Assert.EndsWith($"{last}\n", (await Cli.RunAsync("read", file, option, choice)).Output);
    }

    [Theory]
    [InlineData("--cumulative", "10 20 _ _ 30")]
    [InlineData("--flip-signs", "-10 -30 _ -70 -100")]
    [InlineData("--gaps zero", "10 30 0 70 100")]
    [InlineData("--from 2024-02 --until 2024-04", "30 _ 70")]
    [InlineData("--frequency quarter", "40 170")]
    [InlineData("--frequency quarter --kind balance", "30 100")]
    [InlineData("--value Units", "1 2 _ 4 5")]
    public async Task An_option_changes_the_values_as_it_says(string options, string expected)
    {
        var file = _cli.Write(
            "sales.csv",
            "Month,Shop,Units,Sales",
            "2024-01,A,1,10",
            "2024-02,A,2,30",
            "2024-04,A,4,70",
            "2024-05,A,5,100"
        );

        var rows = await Cli.TableAsync([
            "read",
            file,
            .. options.Contains("--value") ? [] : (string[])["--value", "Sales"],
            .. options.Split(' '),
        ]);

        Assert.Equal(
            expected.Replace("_ ", ""),
            string.Join(' ', rows.Where(row => row["level"] == "Total").Select(row => row["actual"]))
        );
    }

    [Fact]
    public async Task Every_setting_that_the_reader_names_is_an_option_that_takes_its_value()
    {
        var folder = Path.Combine(Repository.Root, "src", "ForecastDashboard.Files");
        var paths = Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);

        var code = string.Concat(paths.Select(File.ReadAllText));
        var settings = Regex
            .Matches(code, @"nameof\(ReadOptions\.(\w+)\)(?:,\s*""([^""]+)"")?")
            .Select(match => new Setting(match.Groups[1].Value, match.Groups[2].Success ? match.Groups[2].Value : null))
            .ToHashSet();
        var help = (await Cli.RunAsync("read", "--help")).Output;

        Assert.True(settings.Count >= 15, $"Only {settings.Count} settings were found.");
        Assert.DoesNotMatch(@"Setting\(\s*""|[ (""]--[a-z]{2}", code);
        foreach (var setting in settings)
        {
            var worded = new Problem("", new Remedy("", setting)).ForCommandLine();
            var words = worded.Trim(' ', '(', ')', '.').Split(' ');
            Assert.Matches($@"\s{words[0]}\s", help);
            if (setting.Value is not null)
                Assert.Contains("There is no file", (await Cli.RunAsync(["read", "absent.csv", .. words])).Error);
        }
    }

    [Fact]
    public async Task A_warning_goes_to_standard_error_with_its_cell()
    {
        var result = await Cli.RunAsync(
            "read",
            _cli.Write("sales.csv", "Month,Sales", "2024-01,1", "2024-02,2", "2024-02,3")
        );

        Assert.Equal(0, result.Status);
        Assert.StartsWith(
            "Warning: Row 4, column 2 (cell B4): the series has a second value for 2024-02",
            result.Error
        );
    }
}
