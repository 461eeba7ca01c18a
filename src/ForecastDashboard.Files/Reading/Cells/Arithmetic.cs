using System.Globalization;
using System.Runtime.CompilerServices;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>Works out a formula of numbers, cells, + - * /, brackets and SUM. Null stands for no result.</summary>
/// <param name="formula">The formula.</param>
/// <param name="valueOf">Gives a cell's value, and is told whether the cell is part of a range.</param>
internal sealed class Arithmetic(CellFormula formula, Func<(int Row, int Column), bool, decimal?> valueOf)
{
    private readonly Queue<string> _tokens = new(formula.Tokens() ?? []);

    public static decimal? Parse(ReadOnlySpan<char> text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    public decimal? Result()
    {
        try
        {
            var result = Sum();
            return _tokens.Count == 0 ? result : null;
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    private bool Take(string token) => _tokens.TryPeek(out var next) && next == token && _tokens.TryDequeue(out _);

    private decimal? Sum()
    {
        var sum = Product();
        while (true)
        {
            if (Take("+"))
                sum += Product();
            else if (Take("-"))
                sum -= Product();
            else
                return sum;
        }
    }

    private decimal? Product()
    {
        var product = Factor();
        while (true)
        {
            if (Take("*"))
                product *= Factor();
            else if (Take("/"))
                product /= Factor();
            else
                return product;
        }
    }

    private decimal? Factor()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack() || !_tokens.TryDequeue(out var token))
            return null;
        return token switch
        {
            "-" => -Factor(),
            "+" => Factor(),
            "(" or "SUM(" => Arguments(),
            _ => Parse(token) ?? SumOfCells(token),
        };
    }

    /// <summary>The sum of the expressions up to the closing bracket.</summary>
    private decimal? Arguments()
    {
        var sum = Sum();
        while (Take(","))
            sum += Sum();
        return Take(")") ? sum : null;
    }

    private decimal? SumOfCells(string reference)
    {
        if (formula.CellsOf(reference) is not { } cells)
            return null;
        decimal? sum = 0;
        foreach (var cell in cells)
            sum += valueOf(cell, reference.Contains(':'));
        return sum;
    }
}
