#:property PublishAot=false

// Writes the files in company/. Every figure is made up. The seed is fixed, so the files never change:
//   dotnet run samples/generate-company.cs
using System.Globalization;

const int Actuals = 33;
const int BudgetStarts = 24;
const int Months = 48;
const string LedgerHeader = "Month,Entity,Cost centre,Account,Amount";

var folder = Path.Combine((string)AppContext.GetData("EntryPointFileDirectoryPath")!, "company");
var random = new Random(7);
Entity[] entities =
[
    new("Germany", "EUR", Sales: 1_450_000, Growth: 0.05, Pay: 5_200, Heads: 1.0),
    new("United Kingdom", "GBP", Sales: 690_000, Growth: 0.02, Pay: 4_100, Heads: 0.55),
    new("United States", "USD", Sales: 940_000, Growth: 0.14, Pay: 6_300, Heads: 0.6),
];
(string Name, string Division, int Heads)[] centres =
[
    ("Sales", "Commercial", 16),
    ("Marketing", "Commercial", 6),
    ("Workshop", "Operations", 28),
    ("Field service", "Operations", 12),
    ("Head office", "Corporate", 8),
];
double[] season = [0.82, 0.88, 1.04, 1.08, 1.12, 1.1, 0.98, 0.86, 1.05, 1.08, 1.06, 0.93];

Write(
    "accounts.csv",
    "Account,Name,Line,Sign",
    [
        $"4010,Bicycles,Revenue,-1",
        $"4020,Parts,Revenue,-1",
        $"4050,Servicing,Revenue,-1",
        $"5010,Components,Cost of sales,1",
        $"5050,Shipping,Cost of sales,1",
        $"6110,Salaries,Staff costs,1",
        $"6120,Pensions,Staff costs,1",
        $"6150,Bonus,Staff costs,1",
        $"6510,Rent,Other costs,1",
        $"6530,Campaigns,Other costs,1",
        $"6550,Travel,Other costs,1",
        $"6570,Insurance,Other costs,1",
        $"7110,Machinery,Depreciation,1",
        $"8510,Income tax,Tax,1",
    ]
);
Write("cost-centres.csv", "Cost centre,Division", centres.Select(centre => Row($"{centre.Name},{centre.Division}")));
Write("entities.csv", "Entity,Currency", entities.Select(entity => Row($"{entity.Name},{entity.Currency}")));
Write("rates.csv", "Month,GBP,USD", Enumerable.Range(0, Months).Select(Rates));
Write("ledger.csv", LedgerHeader, Ledger(0, Actuals, isBudget: false));
Write("ledger-next-month.csv", LedgerHeader, Ledger(Actuals, 1, isBudget: false));
Write("budget.csv", LedgerHeader, Ledger(BudgetStarts, 12, isBudget: true));
Write(
    "headcount.csv",
    "Month,Entity,Cost centre,Heads",
    from t in Enumerable.Range(0, Actuals)
    from entity in entities
    from centre in centres
    select Row($"{Month(t)},{entity.Name},{centre.Name},{Heads(entity, centre.Heads, t)}")
);
Write(
    "formulas.txt",
    "Gross profit = Revenue - Cost of sales",
    [
        $"EBITDA = Gross profit - Staff costs - Other costs",
        $"Operating profit = EBITDA - Depreciation",
        $"Net profit = Operating profit - Tax",
    ]
);
Write(
    "rules.txt",
    "\"Cost of sales\" follows Revenue as \"Cost share\" per Entity",
    [
        $"Salaries follows Heads as \"Salary per head\"",
        $"Pensions follows Salaries",
        $"Tax follows \"Operating profit\" as \"Tax rate\"",
    ]
);

static FormattableString Row(FormattableString row) => row;

static string Month(int t) => new DateOnly(2024, 1, 1).AddMonths(t).ToString("yyyy-MM", CultureInfo.InvariantCulture);

static FormattableString Rates(int t) =>
    $"{Month(t)},{1.16 + (0.02 * Math.Sin(t / 6.0)):0.0000},{0.92 - (0.0015 * t) + (0.012 * Math.Sin(t / 4.0)):0.0000}";

static int Heads(Entity entity, int typical, int t) =>
    (int)Math.Round(typical * entity.Heads * Math.Pow(1 + (0.7 * entity.Growth), t / 12.0));

void Write(string name, string firstLine, IEnumerable<FormattableString> rows) =>
    File.WriteAllText(
        Path.Combine(folder, name),
        string.Join('\n', [firstLine, .. rows.Select(row => row.ToString(CultureInfo.InvariantCulture)), ""])
    );

// Debits are positive, and an account with no posting has no row.
IEnumerable<FormattableString> Ledger(int first, int months, bool isBudget) =>
    from t in Enumerable.Range(first, months)
    from entity in entities
    from posting in Postings(entity, t, isBudget)
    where posting.Amount != 0
    let amount = isBudget ? Math.Round(posting.Amount / 100) * 100 : posting.Amount
    select Row($"{Month(t)},{entity.Name},{posting.Centre},{posting.Account},{amount:0.00}");

// The budget has no noise. It hoped for more growth than came, and did not see components getting dearer.
List<(string Centre, int Account, double Amount)> Postings(Entity entity, int t, bool isBudget)
{
    double Noise(double size) => isBudget ? 1 : 1 + (size * (random.NextDouble() - random.NextDouble()));
    var trend = entity.Sales * Math.Pow(1 + entity.Growth, t / 12.0) * (isBudget ? 1.015 : 1);
    var prices = Math.Pow(1.03, t / 12);
    var bicycles = 0.7 * trend * season[t % 12] * Noise(0.06);
    var parts = 0.18 * trend * Math.Sqrt(season[t % 12]) * Noise(0.08);
    var componentShare = isBudget ? 0.44 : 0.43 + (0.0006 * t);
    List<(string Centre, int Account, double Amount)> postings =
    [
        ("Sales", 4010, -bicycles),
        ("Sales", 4020, -parts),
        ("Field service", 4050, -0.12 * trend * Noise(0.05)),
        ("Workshop", 5010, componentShare * (bicycles + parts) * Noise(0.02)),
        ("Workshop", 5050, 0.035 * (bicycles + parts) * Noise(0.08)),
        ("Workshop", 6510, 0.02 * entity.Sales * prices),
        ("Head office", 6510, 0.008 * entity.Sales * prices),
        ("Marketing", 6530, 0.035 * trend * season[(t + 1) % 12] * Noise(0.25)),
        ("Head office", 6570, t % 12 == 0 ? 0.04 * entity.Sales * prices : 0),
        ("Workshop", 7110, 0.025 * entity.Sales * (1 + (0.003 * t))),
    ];
    foreach (var centre in centres)
    {
        var salaries = Heads(entity, centre.Heads, t) * entity.Pay * prices * Noise(0.01);
        postings.Add((centre.Name, 6110, salaries));
        postings.Add((centre.Name, 6120, 0.09 * salaries));
        postings.Add((centre.Name, 6150, t % 12 == 11 ? 0.35 * salaries * Noise(0.1) : 0));
        postings.Add((centre.Name, 6550, 0.03 * salaries * Noise(0.4)));
    }

    var profit = -postings.Sum(posting => posting.Amount);
    postings.Add(("Head office", 8510, 0.26 * profit));
    return postings;
}

internal sealed record Entity(string Name, string Currency, double Sales, double Growth, double Pay, double Heads);
