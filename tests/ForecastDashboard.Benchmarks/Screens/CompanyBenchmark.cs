using System.Diagnostics;
using System.Globalization;

namespace ForecastDashboard.Benchmarks;

/// <summary>
/// Imports and forecasts a generated ledger with the defaults, in a process of its own, and then drills into it
/// beside a small tree.
/// </summary>
internal sealed class CompanyBenchmark : IBenchmark
{
    private const int Lines = 10;
    private const int RevenueLines = 2;
    private const int AccountsInLine = 30;
    private const int Entities = 20;
    private const int CostCentres = 100;
    private const int CentresInDivision = 10;
    private const int Months = 36;

    private const string Formulas = """
        Revenue = Line 1 + Line 2
        Gross profit = Revenue - Line 3 - Line 4
        EBITDA = Gross profit - Line 5 - Line 6 - Line 7 - Line 8
        Net income = EBITDA - Line 9 - Line 10
        """;

    public string Name => "company";

    public string Summary =>
        "A ledger of 300 accounts, 20 entities and 100 cost centres: its forecast's cost, and drills. [COMBINATIONS]";

    public async Task RunAsync(string[] arguments)
    {
        var combinations = int.Parse(arguments.FirstOrDefault("20000"), CultureInfo.InvariantCulture);
        using var folder = new ScratchFolder();
        var data = Path.Combine(folder.Path, "workspace");
        string Write(string name, IEnumerable<string> lines)
        {
            File.WriteAllLines(Path.Combine(folder.Path, name), lines);
            return Path.Combine(folder.Path, name);
        }

        var cost = await MeasuredCommand.RunAsync([
            .. new[] { "data", "import", Write("ledger.csv", Ledger(combinations)) },
            .. new[] { "--name", "Company", "--data", data },
            .. new[] { "--map", Write("accounts.csv", Accounts()), "--map", Write("centres.csv", Centres()) },
            .. new[] { "--rates", Write("rates.csv", Rates()), "--currency", "EUR" },
            .. new[] { "--formulas", Write("formulas.txt", [Formulas]), "--structure", "Line/Name" },
            .. new[] { "--slices", "Entity * Division/Cost centre" },
        ]);
        Console.WriteLine($"{combinations:N0} combinations, from the files to a saved forecast and backtest: {cost}");

        await using var server = await DashboardServer.StartAsync($"--Workspace:Folder={data}");
        await using var chromium = await Chromium.LaunchAsync();
        var dataSet = (await server.Workspace.DataSets.ListAsync()).Single();
        var company = new DrillTrial(await chromium.OpenAsync(server.Url), dataSet.Latest.Series);
        var opening = Stopwatch.StartNew();
        await company.OpenAsync($"/data/{dataSet.Id}/explore?by=Entity", "Line 8");
        var peak = Process.GetCurrentProcess().PeakWorkingSet64 / (double)(1 << 30);
        Console.WriteLine($"Opening it, with its ranges: {opening.Elapsed.TotalSeconds:0.0} s, {peak:0.00} GiB");

        var tree = await DrillDownBenchmark.OpenTreeAsync(server, chromium, 500);
        var clicks = DrillDownBenchmark.Clicks("Group", "Line").Zip(DrillDownBenchmark.Clicks("Line", "Account"));
        foreach (var (inTree, inCompany) in clicks)
        {
            await tree.ClickAsync(inTree.Label, inTree.Counted);
            await company.ClickAsync(inCompany.Label, inCompany.Counted);
        }

        DrillTrial.Report(tree, company);
    }

    private static string Month(int t) => $"{new DateOnly(2023, 1, 1).AddMonths(t):yyyy-MM}";

    private static int LineOf(int account) => 1 + (account / AccountsInLine);

    private static IEnumerable<string> Accounts()
    {
        yield return "Account,Name,Line,Sign";
        for (var account = 0; account < Lines * AccountsInLine; account++)
        {
            var line = LineOf(account);
            var sign = line <= RevenueLines ? -1 : 1;
            yield return $"{4000 + account},Account {line}.{1 + (account % AccountsInLine)},Line {line},{sign}";
        }
    }

    private static IEnumerable<string> Centres() =>
        Enumerable
            .Range(0, CostCentres)
            .Select(centre => $"Centre {centre},Division {centre / CentresInDivision}")
            .Prepend("Cost centre,Division");

    private static IEnumerable<string> Rates() =>
        Enumerable.Range(0, Months + 12).Select(t => $"{Month(t)},{0.95 - (0.002 * t):0.000}").Prepend("Period,USD");

    /// <summary>Each combination has its own size, growth and season, and one posting in twenty is left out.</summary>
    private static IEnumerable<string> Ledger(int combinations)
    {
        var random = new Random(1);
        var used = new HashSet<(int Account, int Entity, int Centre)>();
        while (used.Count < combinations)
            used.Add((random.Next(Lines * AccountsInLine), random.Next(Entities), random.Next(CostCentres)));

        yield return "Period,Entity,Currency,Cost centre,Account,Amount";
        foreach (var (account, entity, centre) in used)
        {
            var size = Math.Exp(6 + (4 * random.NextDouble())) * (LineOf(account) <= RevenueLines ? -5 : 1);
            var growth = 0.012 * (random.NextDouble() - 0.2);
            var swing = 0.25 * random.NextDouble();
            var keys = $"Entity {entity},{(entity % 2 == 0 ? "EUR" : "USD")},Centre {centre},{4000 + account}";
            for (var t = 0; t < Months; t++)
            {
                var season = swing * Math.Sin(2 * Math.PI * (t + LineOf(account)) / 12);
                var amount = size * Math.Exp((growth * t) + season + (0.2 * (random.NextDouble() - 0.5)));
                if (random.Next(20) > 0)
                    yield return $"{Month(t)},{keys},{amount:0.00}";
            }
        }
    }
}
