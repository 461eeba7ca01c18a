using System.Globalization;
using System.Text.RegularExpressions;

namespace ForecastDashboard.App.Tests;

/// <summary>Budgets as analysts lay them out. The cases, and how they are written, are in budgets.txt.</summary>
public sealed partial class VersionFileTests(VersionFileTests.DataSets saved) : IClassFixture<VersionFileTests.DataSets>
{
    private static readonly Dictionary<string, string[]> Cases = File.ReadAllText(
            Path.Combine(Repository.Root, "tests", "ForecastDashboard.App.Tests", "Commands", "budgets.txt")
        )
        .ReplaceLineEndings("\n")
        .Split("\n=== ")
        .Skip(1)
        .Select(text => text.TrimEnd().Split('\n'))
        .ToDictionary(lines => lines[0], lines => lines[1..]);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_budget_is_read_as_its_author_meant(string name)
    {
        var lines = Cases[name];
        var command = lines[0].Split(" | ");
        var dataSet = command[0];
        var file = saved.Write(command[1], lines[1..].Where(line => !line.StartsWith('>')).Select(Expanded));
        var expected = lines.Where(line => line.StartsWith('>')).Select(line => line[2..].Split(": ", 2));
        var byKind = expected.ToLookup(parts => parts[0] is "warns" or "refuses" ? parts[0] : "figure");

        var loaded = await saved.RunAsync(["version", dataSet, file, "--as", "Plan", .. command[2..]]);

        Assert.True(loaded.Status == (byKind["refuses"].Any() ? 2 : 0), loaded.Error);
        Assert.All(byKind["warns"].Concat(byKind["refuses"]), said => Assert.Contains(said[1], loaded.Error));
        if (loaded.Status != 0)
            return;
        var statement = CsvRow.Parse((await saved.RunAsync("statement", dataSet, "--against", "Plan")).Output);
        var figures = statement.ToLookup(NameOf, row => row["against"] == "" ? "-" : row["against"]);
        Assert.NotEmpty(byKind["figure"]);
        Assert.All(byKind["figure"], figure => Assert.Equal(figure[1], string.Join(' ', figures[figure[0]])));
        Assert.True(byKind["warns"].Count() == Regex.Count(loaded.Error, "(?im)^warning"), loaded.Error);
    }

    private static string NameOf(CsvRow row)
    {
        var labels = row.Cells[..Array.IndexOf(row.Header, "span")].Where(label => label != Series.All);
        return string.Join('/', labels.DefaultIfEmpty("Total"));
    }

    private static string Expanded(string line)
    {
        var separator = line.Contains(';') ? ';' : ',';
        var months = Enumerable.Range(1, 12).Select(month => new DateOnly(2024, month, 1));
        string Headings(Match format) =>
            string.Join(
                separator,
                months.Select(day => day.ToString(format.Groups[1].Value, CultureInfo.InvariantCulture))
            );
        string Cells(Match run) =>
            string.Join(
                separator,
                Enumerable.Repeat(run.Groups[1].Value, int.Parse(run.Groups[2].Value, CultureInfo.InvariantCulture))
            );
        return Repeated().Replace(Months().Replace(line, Headings), Cells);
    }

    [GeneratedRegex(@"\{(.+?)\}")]
    private static partial Regex Months();

    [GeneratedRegex(@"<([^<>]*)>x(\d+)")]
    private static partial Regex Repeated();

    /// <summary>Four data sets by month, to February 2024, with the same amounts in every month.</summary>
    public sealed class DataSets : IAsyncLifetime
    {
        private const string CostCentres = """
            Cost centre,Division,Becomes
            Sales,Commercial,
            Factory,Operations,
            Works,Operations,Factory
            """;

        private readonly Cli _cli = new();

        public async ValueTask InitializeAsync()
        {
            string[] postings =
            [
                "Sales,4000,-8000",
                "Sales,4100,-2000",
                "Factory,5000,4000",
                "Sales,6000,1200",
                "Factory,6000,1800",
                "Factory,6200,600",
                "Sales,6300,200",
            ];
            await ImportAsync(
                "Company",
                "Entity,Currency,Cost centre,Account",
                [.. postings.SelectMany(posting => new[] { $"North,EUR,{posting}", $"South,USD,{posting}" })],
                ["--map", _cli.Write("accounts.csv", TestCompany.Accounts)],
                ["--map", _cli.Write("cost-centres.csv", CostCentres)],
                ["--rates", _cli.Write("rates.csv", ["Period,USD", .. Months(24).Select(month => $"{month},0.5")])],
                ["--currency", "EUR", "--formulas", _cli.Write("formulas.txt", TestCompany.Formulas)],
                ["--structure", "Line/Name", "--slices", "Entity * Division/Cost centre"]
            );
            await ImportAsync(
                "Shops",
                "Region,Shop",
                ["North,Leeds,4000", "North,York,2000", "South,Bath,3000", "South,Dover,1000"],
                ["--structure", "Region/Shop"]
            );
            await ImportAsync(
                "Spend",
                "Department,Item",
                ["Sales,Wages,4000", "Sales,Travel,2000", "Factory,Wages,3000", "Factory,Power,1000"],
                ["--structure", "Department/Item"]
            );
            await ImportAsync("Teas", "Series", ["Green,600", "Black,400"]);
        }

        public ValueTask DisposeAsync()
        {
            _cli.Dispose();
            return ValueTask.CompletedTask;
        }

        internal Task<CliResult> RunAsync(params string[] arguments) =>
            Cli.RunAsync(["data", .. arguments, "--data", _cli.PathOf("workspace")]);

        internal string Write(string name, IEnumerable<string> lines)
        {
            if (!name.EndsWith(".xlsx", StringComparison.Ordinal))
                return _cli.Write(name, lines);
            var sheets = $"\n{string.Join('\n', lines)}".Split("\n--- ").Skip(1).Select(text => text.Split('\n', 2));
            File.WriteAllBytes(_cli.PathOf(name), Spreadsheet.From([.. sheets.Select(sheet => (sheet[0], sheet[1]))]));
            return _cli.PathOf(name);
        }

        private static IEnumerable<Period> Months(int count) =>
            Enumerable.Range(0, count).Select(t => Period.Month(2023, 1) + t);

        private async Task ImportAsync(string name, string keys, string[] rows, params string[][] options)
        {
            var lines = Months(14).SelectMany(_ => rows, (month, row) => $"{month},{row}");
            var file = _cli.Write("actuals.csv", [$"Period,{keys},Amount", .. lines]);
            var imported = await RunAsync([
                "import",
                file,
                "--name",
                name,
                "--model",
                "naive",
                .. options.SelectMany(some => some),
            ]);
            Assert.True(imported.Status == 0, imported.Error);
        }
    }
}
