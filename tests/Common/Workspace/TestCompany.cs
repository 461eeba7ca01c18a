using System.Globalization;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Testing;

/// <summary>
/// A small generated company: North in euros and South in dollars, two cost centres and six accounts, from 2023-01.
/// Credits are negative, and each line grows by 1% a month with a season and a little noise.
/// </summary>
internal static class TestCompany
{
    public const string Accounts = """
        Account,Name,Line,Sign
        4000,Product sales,Revenue,-1
        4100,Service sales,Revenue,-1
        5000,Materials,Cost of sales,1
        6000,Salaries,Payroll,1
        6200,Rent,Overheads,1
        6300,Travel,Overheads,1
        """;

    public const string CostCentres = """
        Cost centre,Division
        Sales,Commercial
        Factory,Operations
        """;

    public const string Formulas = """
        Gross profit = Revenue - Cost of sales
        EBITDA = Gross profit - Payroll - Overheads
        """;

    /// <summary>The months of <see cref="Files"/>, which end with 2025-06.</summary>
    public const int Months = 30;

    /// <summary>Euros for a dollar, in every month.</summary>
    public const double DollarRate = 0.9;

    private static readonly (string Entity, string Currency, double Size)[] Entities =
    [
        ("North", "EUR", 1),
        ("South", "USD", 0.5),
    ];

    private static readonly (string CostCentre, int Account, double Amount)[] Postings =
    [
        ("Sales", 4000, -100_000),
        ("Sales", 4100, -20_000),
        ("Sales", 6000, 12_000),
        ("Sales", 6300, 2_000),
        ("Factory", 5000, 40_000),
        ("Factory", 6000, 18_000),
        ("Factory", 6200, 6_000),
    ];

    public static Period First { get; } = Period.Month(2023, 1);

    /// <summary>What she drops: each file's name and text.</summary>
    public static (string Name, string Text)[] Files =>
        [
            ("ledger.csv", Ledger(0, Months)),
            ("accounts.csv", Accounts),
            ("cost-centres.csv", CostCentres),
            ("rates.csv", Rates(0, Months + 18)),
            ("headcount.csv", Headcount(0, Months)),
            ("formulas.txt", Formulas),
        ];

    /// <summary>The postings of so many months from an offset. Later months make a delivery, or a budget.</summary>
    public static string Ledger(int from, int months) =>
        Table("Period,Entity,Currency,Cost centre,Account,Amount", from, months, t =>
            Entities.SelectMany(entity =>
                Postings.Select(
                    (posting, line) =>
                        Join(
                            entity.Entity,
                            entity.Currency,
                            posting.CostCentre,
                            posting.Account,
                            Math.Round(posting.Amount * entity.Size * Shape(t, line + entity.Size), 2)
                        )
                )
            )
        );

    public static string Rates(int from, int months) => Table("Period,USD", from, months, _ => [Join(DollarRate)]);

    /// <summary>Four heads in Sales and six in the Factory of each entity, and one more in each every year.</summary>
    public static string Headcount(int from, int months) =>
        Table("Period,Entity,Cost centre,FTE", from, months, t =>
            Entities.SelectMany(entity =>
                new[] { Join(entity.Entity, "Sales", 4 + (t / 12)), Join(entity.Entity, "Factory", 6 + (t / 12)) }
            )
        );

    /// <summary>Saves the generated company and starts a quick run, as dropping <see cref="Files"/> does.</summary>
    public static Task<SavedActuals> ImportCompanyAsync(
        this UserWorkspace workspace,
        string name = "Company",
        RunOptions run = null
    ) => workspace.ImportDroppedAsync(Files, name, run);

    /// <summary>The same for the worked example, from its folder.</summary>
    public static Task<SavedActuals> ImportExampleCompanyAsync(
        this UserWorkspace workspace,
        string folder,
        RunOptions run = null
    )
    {
        string[] names =
        [
            "ledger.csv",
            "accounts.csv",
            "cost-centres.csv",
            "rates.csv",
            "headcount.csv",
            "balances.csv",
            "formulas.txt",
        ];
        var files = names.Select(name => (name, File.ReadAllText(Path.Combine(folder, name))));
        return workspace.ImportDroppedAsync([.. files], "Company", run);
    }

    public static async Task<SavedActuals> ImportDroppedAsync(
        this UserWorkspace workspace,
        (string Name, string Text)[] files,
        string name = "Company",
        RunOptions run = null
    )
    {
        var drops = new Drops(workspace);
        var importing = new Importing(workspace);
        var drop = await drops.SortAsync(await workspace.UploadAllAsync(files));
        var reading = await importing.ReadAsync(drop.Main.Id, await drops.OptionsAsync(drop, ReadOptions.ForScreen));
        return await importing.ImportAsync(new(name, drop.Main.Id, reading) { Run = run ?? TestWorkspace.Quick });
    }

    public static async Task<List<Guid>> UploadAllAsync(
        this UserWorkspace workspace,
        params (string Name, string Text)[] files
    )
    {
        List<Guid> ids = [];
        foreach (var (name, text) in files)
            ids.Add((await workspace.UploadAsync(text, name)).Id);
        return ids;
    }

    private static double Shape(int t, double line) =>
        Math.Pow(1.01, t)
        * (1 + (0.1 * Math.Sin(t * Math.PI / 6)) + (0.02 * Math.Sin((t * t * 1.7) + (line * t * 2.3))));

    private static string Join(params object[] cells) =>
        string.Join(',', cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)));

    private static string Table(string header, int from, int months, Func<int, IEnumerable<string>> rowsOf)
    {
        var rows = Enumerable.Range(from, months).SelectMany(t => rowsOf(t).Select(row => $"{First + t},{row}"));
        return string.Join('\n', rows.Prepend(header)) + "\n";
    }
}
