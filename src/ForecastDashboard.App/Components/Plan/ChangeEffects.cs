using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Planning.WhatIf;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan;

/// <summary>What a change would move, in words and a table.</summary>
internal sealed class ChangeEffects
{
    private const int MaxLines = 24;

    public ChangeEffects(DataSetView view, ScenarioForecast after)
    {
        var preview = ChangePreview.Of(view.Plan().Result, after, MaxLines);
        Headline = HeadlineOf(preview, view);
        Notes = preview.Notes;
        Lines = TableOf(preview, view);
    }

    /// <summary>The effect on the bottom line, year by year.</summary>
    public string Headline { get; }

    public IReadOnlyList<string> Notes { get; }

    public TableView Lines { get; }

    private static string HeadlineOf(ChangePreview preview, DataSetView view)
    {
        var numbers = view.Numbers;
        if (preview.SeriesMoved == 0)
            return "No number moves.";
        if (preview.BottomLine is not { } bottom || preview.BottomLineByYear.Count == 0)
            return $"{numbers.Plain(preview.SeriesMoved)} series will move.";

        var sign = view.SignOf(bottom);
        string Describe(PeriodMove move) =>
            $"{(sign * move.Change > 0 ? "rises" : "falls")} by {numbers.Amount(Math.Abs(move.Change))} in "
            + $"{move.Period.Label()}, to {numbers.Amount(sign * move.After)}";

        var moved = preview.BottomLineByYear.Where(move => Differences.Between(move.Before, move.After) != 0).ToList();
        return moved.Count == 0
            ? $"{bottom.Name} does not move."
            : $"{bottom.Name} {string.Join("; and ", moved.Select(Describe))}.";
    }

    /// <summary>Where no formula says that a cost is taken off its total, its label does.</summary>
    private static string LabelOf(Series line, DataSetView view)
    {
        var hierarchy = view.Hierarchy;
        var label = hierarchy.Indented(line);
        if (line.Parent is not { } total || hierarchy.FormulasOf(total).Count > 0)
            return label;
        var indent = label.Length - hierarchy.LabelOf(line).Length;
        return view.SignOf(line) == view.SignOf(total) ? label : label.Insert(indent, "− ");
    }

    private static TableView TableOf(ChangePreview preview, DataSetView view)
    {
        // A line that is forecast at nothing can still move by rounding noise.
        var noise = Rounding.Tolerance * preview.Lines.Select(line => Math.Abs(line.Change)).DefaultIfEmpty().Max();
        var lines = preview.Lines.Where(line => Math.Abs(line.Before) + Math.Abs(line.After) >= noise).ToList();
        var series = lines.Select(line => line.Series).ToList();
        var scale = PlanWords.AsTyped(view.Numbers).For(lines.SelectMany(line => new[] { line.Before, line.After }));
        TableRow RowOf(MovedLine line) =>
            new TableRow([LabelOf(line.Series, view), line.Before, line.After, line.Change])
            {
                IsStrong = line.Series == preview.BottomLine || view.Hierarchy.FormulasOf(line.Series).Count > 0,
                Note = line.IsByRule ? "by rule" : null,
            }.AsRead(view.SignOf(line.Series));

        return new TableView(
            "Lines that will move",
            [new("Line"), new("Now", scale.Visible), new("After", scale.Visible), new("Change", scale.Visible)],
            lines.ConvertAll(RowOf)
        )
        {
            Units = PlanCharts.Caption(PlanCharts.HorizonOf(view.Forecast, series), scale),
        };
    }
}
