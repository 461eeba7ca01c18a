using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>How forecasts made again from earlier dates did, in plain words.</summary>
internal sealed class BacktestPage(PackFacts facts)
{
    private const string LeanFormat = "0.0% \"too high\";0.0% \"too low\"";

    /// <summary>Null where the history is too short to test.</summary>
    public PackPage? Page()
    {
        if (facts.Backtest is not { Lines.Count: > 0 } past)
            return null;

        var accuracy = past.Accuracy;
        var amounts = facts.Money;
        PackRow RowOf(LineAccuracy line, int row)
        {
            var share = new CellFormula([new(row, Column: 2)], Divisor: new(row, Column: 1));
            PackCell[] cells =
            [
                new(line.Line.Name),
                amounts.Amount(line.Size),
                amounts.Amount(line.Miss),
                amounts.Share(line.MissShare) with
                {
                    Text = PastAccuracy.MissOf(line, facts.Numbers),
                    Formula = share,
                },
                amounts.Share(past.LeanShareOf(line)) with
                {
                    Text = past.LeanOf(line, facts.Numbers),
                    Format = LeanFormat,
                },
                amounts.Share(line.Coverage, decimals: 0),
            ];
            return new(cells, past.KeyLines.IsTotal(line.Line) ? RowStyle.Key : RowStyle.Plain);
        }

        PackColumn[] columns =
        [
            new(amounts.Units.Capitalised()) { IsText = true },
            new($"Average {accuracy.Frequency.Noun()}") { IsDetail = true },
            new("Average miss"),
            new("As a share"),
            new("On balance"),
            new("In the 80% range"),
        ];
        var dates = accuracy.Origins == 1 ? "one earlier date" : $"{accuracy.Origins} earlier dates";
        var note =
            $"A test: the forecast was made again from {dates}, with only the actuals known then and no adjustments. "
            + "Misses partly cancel, so they do not add up.";
        var small = past.Lines.Any(line => double.IsNaN(line.MissShare))
            ? " n/m: the line is too near zero for a percentage to mean anything."
            : "";
        return new("Past forecasts", "How past forecasts did", past.Sentence(facts.Numbers))
        {
            Table = new(columns, [.. past.Lines.Select(RowOf)]),
            Notes = [note + small + (past.Omission is { } omission ? $" {omission}" : "")],
        };
    }
}
