using System.Text;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Ledgers;

namespace ForecastDashboard.Files.Tests;

/// <summary>A ledger of three months, and the files that go beside it.</summary>
internal static class Beside
{
    public const string Postings = """
        Period,Entity,Currency,Account,Amount
        2024-01,Ams,EUR,4000,-100
        2024-01,Ams,EUR,5000,40
        2024-01,Lon,GBP,4000,-50
        2024-01,Lon,GBP,6000,10
        2024-02,Ams,EUR,4000,-110
        2024-02,Ams,EUR,5000,45
        2024-02,Lon,GBP,4000,-60
        2024-03,Ams,EUR,4000,-120
        2024-03,Ams,EUR,5000,47
        2024-03,Lon,GBP,4000,-70
        2024-03,Lon,GBP,6000,20

        """;

    public const string Accounts = """
        Account,Name,Line,Sign
        4000,Goods,Revenue,-1
        5000,Materials,Direct costs,1
        6000,Rent,Overheads,1

        """;

    public const string Pounds = "Period,GBP\n2024-01,1.2\n2024-02,1.5\n2024-03,2\n";

    public const string Formulas = "Margin = Revenue - Direct costs\nProfit = Margin - Overheads";

    public static CompanyFile Map(string text, string name = "map.csv") => File(name, FileRole.Map, text);

    public static CompanyFile Rates(string text) => File("rates.csv", FileRole.Rates, text);

    public static CompanyFile Measures(string text, string name = "measures.csv") =>
        File(name, FileRole.Measures, text);

    /// <summary>
    /// The ledger by entity in euros, with these files, and the usual map and rates where they have none.
    /// </summary>
    public static ReadOptions Options(params CompanyFile[] files)
    {
        CompanyFile[] usual = [Map(Accounts), Rates(Pounds)];
        var lacking = usual.Where(file => !files.Any(own => own.Name == file.Name));
        return new()
        {
            Formulas = Formulas,
            Company = new()
            {
                Files = [.. lacking, .. files],
                Currency = "EUR",
                Slices = "Entity",
            },
        };
    }

    public static FileReading Read(params CompanyFile[] files) => Given.Read(Postings, Options(files));

    public static string Refusal(params CompanyFile[] files) =>
        Assert.ThrowsAny<InputException>(() => Read(files)).Message;

    public static string Warnings(this FileReading reading) =>
        string.Join('\n', reading.Findings.Where(finding => finding.IsWarning));

    public static string[] LineNames(this FileReading reading) =>
        [.. reading.Hierarchy.Lines.Select(line => line.Name)];

    private static CompanyFile File(string name, FileRole role, string text) =>
        new(Guid.NewGuid(), name, role) { Content = Encoding.UTF8.GetBytes(text) };
}
