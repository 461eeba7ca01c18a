using System.Globalization;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Workspace.Tests;

public enum BookLayout
{
    RowPerValue,
    Across,
    YearToDate,
    Transactions,
    Outline,
    Statement,
    StatementWithNegativeCosts,
}

/// <summary>A generated firm's books, which grow month by month and can be exported over any span.</summary>
internal sealed class RandomBooks
{
    public static readonly Period First = Period.Month(2021, 1);

    private static readonly string[] Names =
    [
        "Alder",
        "Birch",
        "Cedar",
        "Damson",
        "Elm",
        "Fir",
        "Gorse",
        "Hazel",
        "Ivy",
        "Juniper",
        "Larch",
        "Maple",
        "Nettle",
        "Oak",
        "Pine",
        "Quince",
        "Rowan",
        "Spruce",
        "Teak",
        "Vine",
        "Walnut",
        "Yew",
        "Aspen",
        "Beech",
        "Cherry",
        "Dogwood",
        "Elder",
        "Fig",
    ];

    private readonly Random _random;
    private readonly BookLayout _layout;
    private readonly string[] _groups;
    private int _named;

    public RandomBooks(Random random, BookLayout layout)
    {
        _random = random;
        _layout = layout;
        _groups = IsStatement ? ["Revenue", "Expenses"] : ["North", "South", "West"];
        foreach (var group in _groups)
        {
            for (var count = random.Next(3, 5); count > 0; count--)
                Open(group);
        }
    }

    public List<BookLine> Lines { get; } = [];

    public int Months { get; private set; }

    public bool IsStatement => _layout is BookLayout.Statement or BookLayout.StatementWithNegativeCosts;

    public ReadOptions Reading => new() { Cumulative = _layout == BookLayout.YearToDate ? true : null };

    public void Close(int months)
    {
        Months += months;
        foreach (var line in Lines)
        {
            while (line.Values.Count < Months)
                line.Values.Add(line.IsOpen ? Amount(line) : double.NaN);
        }
    }

    public BookLine Open(string group = null)
    {
        group ??= _groups[_random.Next(_groups.Length)];
        var line = new BookLine(
            group,
            NextName(),
            group == "Revenue" ? _random.Next(20_000, 40_000) : _random.Next(2000, 9000)
        );
        line.Values.AddRange(Enumerable.Repeat(double.NaN, Months));
        Lines.Add(line);
        return line;
    }

    public string NextName() => Names[_named++];

    public double Amount(BookLine line) => Math.Round(line.Size * (0.8 + (0.4 * _random.NextDouble())));

    /// <summary>The top line in a month: the total, or the profit.</summary>
    public double Top(int month) =>
        IsStatement ? Sum("Revenue", month) - Sum("Expenses", month) : _groups.Sum(group => Sum(group, month));

    /// <summary>What the file shows for an amount of a group.</summary>
    public double Signed(string group, double amount) =>
        _layout == BookLayout.StatementWithNegativeCosts && group == "Expenses" ? -amount : amount;

    /// <summary>The months from one on, with the lines that have a value in any of them.</summary>
    public string Export(int from, bool shouts = false)
    {
        var months = Enumerable.Range(from, Months - from).ToList();
        var lines = Lines
            .Where(line => months.Exists(month => !double.IsNaN(line.Values[month])))
            .OrderBy(line => Array.IndexOf(_groups, line.Group))
            .ToList();
        string NameOf(BookLine line) => shouts && line.WasExported ? line.Name.ToUpperInvariant() : line.Name;
        string Cells(Func<int, double> value) => string.Concat(months.Select(month => $",{Text(value(month))}"));
        var header = string.Concat(months.Select(month => $",{First + month}"));
        var cells = months.SelectMany(month =>
            lines.Where(line => !double.IsNaN(line.Values[month])).Select(line => (month, line))
        );

        IEnumerable<string> Section(string group) =>
            [
                group,
                .. lines
                    .Where(line => line.Group == group)
                    .Select(line => $"  {NameOf(line)}{Cells(month => Signed(group, line.Values[month]))}"),
                $"Total {group}{Cells(month => Signed(group, Sum(group, month)))}",
            ];

        IEnumerable<string> Invoices(int month, BookLine line) =>
            new[]
            {
                (Day: 2, Amount: 700),
                (Day: 15, Amount: 300),
                (Day: 28, Amount: line.Values[month] - 1000),
            }.Select(invoice => $"{First + month}-{invoice.Day:00},{line.Group},{NameOf(line)},{Text(invoice.Amount)}");

        List<string> rows = _layout switch
        {
            BookLayout.RowPerValue =>
            [
                "Month,Region,Shop,Sales",
                .. cells.Select(cell =>
                    $"{First + cell.month},{cell.line.Group},{NameOf(cell.line)},{Text(cell.line.Values[cell.month])}"
                ),
            ],
            BookLayout.Across =>
            [
                $"Region,Shop{header}",
                .. lines.Select(line => $"{line.Group},{NameOf(line)}{Cells(month => line.Values[month])}"),
            ],
            BookLayout.YearToDate =>
            [
                $"Region,Shop{header}",
                .. lines.Select(line => $"{line.Group},{NameOf(line)}{Cells(month => ToDate(line, month))}"),
            ],
            BookLayout.Transactions =>
            [
                "Date,Region,Shop,Amount",
                .. cells.SelectMany(cell => Invoices(cell.month, cell.line)),
            ],
            _ => [header, .. _groups.SelectMany(Section), $"{(IsStatement ? "Net profit" : "Total")}{Cells(Top)}"],
        };
        lines.ForEach(line => line.WasExported = true);
        return string.Join('\n', rows);
    }

    private static string Text(double value) => double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture);

    private static double ToDate(BookLine line, int month) =>
        double.IsNaN(line.Values[month])
            ? double.NaN
            : line.Values[(month / 12 * 12)..(month + 1)].Where(double.IsFinite).Sum();

    private double Sum(string group, int month) =>
        Lines.Where(line => line.Group == group).Select(line => line.Values[month]).Where(double.IsFinite).Sum();
}

internal sealed class BookLine(string group, string name, double size)
{
    public string Group => group;

    public string Name { get; set; } = name;

    public double Size => size;

    public bool IsOpen { get; set; } = true;

    /// <summary>Whether a file has had this name already.</summary>
    public bool WasExported { get; set; }

    public List<double> Values { get; } = [];
}
