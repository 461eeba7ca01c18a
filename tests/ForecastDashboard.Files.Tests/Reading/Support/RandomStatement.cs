using System.Text;

namespace ForecastDashboard.Files.Tests;

/// <summary>An income statement that adds up, with the lines that mislead a search for totals mixed into it.</summary>
internal sealed class RandomStatement
{
    private readonly Random _random;
    private readonly int _periods;
    private readonly StringBuilder _text = new();

    public RandomStatement(int seed)
    {
        _random = new(seed);
        _periods = _random.Next(8, 30);
        var months = Enumerable.Range(0, _periods).Select(t => $"{new DateOnly(2021, 1, 1).AddMonths(t):yyyy-MM}");
        _text.Append("Line,").AppendJoin(',', months).Append('\n');

        var revenue = Group("revenue", ["Products", "Services", "Licences", "Support"], 90_000);
        var costs = Group("cost of sales", ["Materials", "Freight", "Packaging"], 20_000);
        var gross = Add("Gross profit", Less(revenue, costs));
        Maybe(() => _text.Append("Discontinued lines\n"));
        var expenses = Group("expenses", ["Wages", "Rent", "Travel", "Marketing", "Insurance"], 9_000);
        var operating = Add("Operating income", Less(gross, expenses));
        var net = Add("Net income", Less(operating, Add("Tax", Amounts(4_000))));

        Maybe(() => Write("Normalized income", net));
        Maybe(() => Write("Unusual items", new double[_periods]));
        Maybe(() => Stranger("Basic average shares", Amounts(5_000)));
        Maybe(() => Stranger("Headcount", Amounts(300)));
        Maybe(() => Stranger("Reconciled costs", Less([.. costs.Zip(expenses, (a, b) => a + b)], Amounts(400))));
    }

    public string Text => _text.ToString();

    /// <summary>The lines of the statement itself.</summary>
    public Dictionary<string, double[]> Lines { get; } = [];

    /// <summary>The lines that are part of no total.</summary>
    public List<string> Strangers { get; } = [];

    private static double[] Less(double[] first, double[] second) => [.. first.Zip(second, (a, b) => a - b)];

    private double[] Amounts(int size) =>
        [.. Enumerable.Range(0, _periods).Select(_ => (double)_random.Next(size / 2, size))];

    private void Maybe(Action add)
    {
        if (_random.Next(2) == 0)
            add();
    }

    private double[] Group(string name, string[] labels, int size)
    {
        var parts = labels.Take(_random.Next(2, labels.Length + 1)).Select(label => Add(label, Amounts(size))).ToList();
        Maybe(() => Write($"Dormant {name}", new double[_periods]));
        return Add($"Total {name}", [.. Enumerable.Range(0, _periods).Select(t => parts.Sum(part => part[t]))]);
    }

    private double[] Add(string label, double[] values)
    {
        Write(label, values);
        return Lines[label] = values;
    }

    private void Stranger(string label, double[] values)
    {
        Write(label, values);
        Strangers.Add(label);
    }

    private void Write(string label, double[] values) =>
        _text.Append(label).Append(',').AppendJoin(',', values).Append('\n');
}
