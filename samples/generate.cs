#:property PublishAot=false

// Writes the three samples beside this file. Every figure is made up. The seeds are fixed, so the files never change:
//   dotnet run samples/generate.cs
using System.Globalization;

var folder = (string)AppContext.GetData("EntryPointFileDirectoryPath")!;
Write("small-tree.csv", "Month,Group,Item,Units", SmallTree());
Write("loan-book.csv", "Quarter,Status,Type,Balance", LoanBook());
Write("revenue.csv", "Month,Region,Product,Revenue", Revenue());

void Write(string name, string header, IEnumerable<FormattableString> rows) =>
    File.WriteAllText(
        Path.Combine(folder, name),
        string.Join('\n', [header, .. rows.Select(row => row.ToString(CultureInfo.InvariantCulture)), ""])
    );

static double Normal(Random random) =>
    Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

static IEnumerable<FormattableString> SmallTree()
{
    var random = new Random(1);
    (string Item, double Level, double Slope, double Swing)[] items =
    [
        ("AA", 420, 3.1, 60),
        ("AB", 310, 0.8, 35),
        ("AC", 180, -0.9, 12),
        ("BA", 520, 1.9, 80),
        ("BB", 140, 2.4, 18),
    ];
    foreach (var (item, level, slope, swing) in items)
    {
        double drift = 0;
        for (var t = 0; t < 60; t++)
        {
            drift += 0.012 * level * Normal(random);
            var season = swing * Math.Sin(2 * Math.PI * (t - (item[0] == 'A' ? 3 : 5)) / 12);
            yield return $"{new DateOnly(2021, 1, 1).AddMonths(t):yyyy-MM},{item[0]},{item},{level + (slope * t) + drift + season + (0.025 * level * Normal(random)):0}";
        }
    }
}

// Balances in millions. "Military" and "Other" stand under two parents, and "In school" at two levels. From 2020-Q2 to
// 2023-Q3 a payment pause moves most of Repayment into Forbearance, and leaves the total alone.
static IEnumerable<FormattableString> LoanBook()
{
    const int PauseStarts = 21,
        PauseEnds = 35;
    var random = new Random(2);
    (string Status, string Type, double Level, double Growth, double Swing, int Starts)[] lines =
    [
        ("Repayment", "", 3900, 0.017, 0.01, 0),
        ("In school", "", 1400, -0.002, 0.07, 0),
        ("Grace", "", 380, 0, -0.24, 0),
        ("Default", "", 520, 0.016, 0, 0),
        ("Other", "", 60, 0.008, 0, 0),
        ("Deferment", "In school", 690, 0.008, 0.05, 0),
        ("Deferment", "Unemployment", 95, -0.004, 0, 0),
        ("Deferment", "Economic hardship", 48, -0.01, 0, 0),
        ("Deferment", "Post-enrolment", 70, 0.012, -0.15, 0),
        ("Deferment", "Military", 6, -0.005, 0, 0),
        ("Deferment", "Fellowship", 0.04, 0, 0, 0),
        ("Deferment", "Medical treatment", 0.6, 0.06, 0, 18),
        ("Deferment", "Other", 3, 0, 0, 0),
        ("Forbearance", "Discretionary", 540, 0.004, 0.02, 0),
        ("Forbearance", "Administrative", 210, 0.015, 0, 0),
        ("Forbearance", "Military", 0.09, 0, 0, 0),
        ("Forbearance", "Disaster", 14, 0.03, 0, 38),
        ("Forbearance", "Other", 32, 0.002, 0, 0),
    ];
    var drift = new double[lines.Length];
    for (var t = 0; t < 44; t++)
    {
        double paused = 0;
        for (var i = 0; i < lines.Length; i++)
        {
            var line = lines[i];
            if (t < line.Starts)
                continue;
            drift[i] +=
                line.Growth
                + (
                    (
                        line.Level < 1 ? 0.15
                        : line.Level < 500 ? 0.025
                        : 0.008
                    ) * Normal(random)
                );
            var balance = line.Level * Math.Exp(drift[i]) * (1 + (line.Swing * Math.Cos(Math.PI * t / 2)));
            if (line.Status == "Repayment" && t is >= PauseStarts and < PauseEnds)
                balance -= paused = 0.85 * balance;
            if (line.Type == "Administrative")
                balance += paused;
            yield return $"{2015 + (t / 4)}-Q{(t % 4) + 1},{line.Status},{line.Type},{balance:0.00}";
        }
    }
}

// It ends in August, so that the year's outlook is part actual and part forecast.
static IEnumerable<FormattableString> Revenue()
{
    const int Months = 80;
    var random = new Random(3);
    (string Name, double Size, double Growth)[] regions =
    [
        ("North America", 1, 0.001),
        ("Europe", 0.68, -0.001),
        ("Asia Pacific", 0.3, 0.007),
        ("Latin America", 0.14, 0.003),
    ];
    (string Name, double Size, double Growth, double Swing)[] products =
    [
        ("Subscriptions", 900_000, 0.011, 0.1),
        ("Hardware", 1_250_000, -0.004, 1),
        ("Services", 560_000, 0.004, 0.5),
        ("Licences", 430_000, -0.002, 1.3),
    ];
    double[] season = [-0.12, -0.10, 0.06, -0.05, -0.02, 0.09, -0.08, -0.11, 0.05, 0, 0.06, 0.22];
    double[] economy = [.. Enumerable.Range(0, Months).Select(_ => 0.007 * Normal(random))];
    foreach (var region in regions)
    {
        foreach (var product in products)
        {
            double drift = 0;
            for (var t = 0; t < Months; t++)
            {
                drift += region.Growth + product.Growth + economy[t] + (0.008 * Normal(random));
                var revenue =
                    region.Size
                    * product.Size
                    * Math.Exp(drift + (0.03 * Normal(random)))
                    * (1 + (product.Swing * season[t % 12]));
                yield return $"{new DateOnly(2020, 1, 1).AddMonths(t):yyyy-MM},{region.Name},{product.Name},{revenue:0}";
            }
        }
    }
}
