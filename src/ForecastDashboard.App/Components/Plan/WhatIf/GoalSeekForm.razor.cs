using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Planning.WhatIf;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Plan.Editing;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace;

namespace ForecastDashboard.App.Components.Plan.WhatIf;

public sealed partial class GoalSeekForm
{
    private List<string> _names = [];
    private List<GridRow> _levers = [];
    private string _lever = "";
    private string _target = "";
    private Answer? _answer;

    /// <summary>An answer holds only for the forecast and the question that it was found for.</summary>
    private Answer? Found => _answer?.Question == (View, _lever, _target) ? _answer : null;

    protected override void Build()
    {
        _levers = [.. Levers(View).DistinctBy(row => row.Label)];
        _names = _levers.ConvertAll(row => row.Label);
        if (!_names.Contains(_lever))
            _lever = "";
    }

    /// <summary>The slice's lines with their accounts, the selected series' parts, and the named rates.</summary>
    private static IEnumerable<GridRow> Levers(DataSetView view)
    {
        var hierarchy = view.Hierarchy;
        var lines = view.LinesInSlice()
            .SelectMany(line => hierarchy.AccountsOf(line).Select(part => part.Series).Prepend(line));
        var parts = view.Split?.Parts.Select(part => part.Series) ?? [];
        var others = lines
            .Concat(parts)
            .Where(series => series != view.Series && !GivingWay.IsNeeded(view.Forecast, series));
        var rates = GridRow.OfMemos(view, view.Shown.Memos).Where(row => !row.IsWorkedOut);
        return others.Select(series => new GridRow(series.Name, series.Key) { Series = series }).Concat(rates);
    }

    private static GoalSeekResult Solve(DataSetView view, GridRow lever, double target)
    {
        var (_, scenario, planned) = view.Plan();
        return lever.Memo is { } rate
            ? GoalSeek.Solve(planned, scenario, rate, lever.Key, view.Series, view.Year(), target)
            : GoalSeek.Solve(planned, scenario, lever.Series!, view.Series, view.Year(), target);
    }

    private static string SentenceOf(DataSetView view, GridRow lever, double target, GoalSeekResult result)
    {
        var isMoney = lever.Series is { } series && !view.Hierarchy.IsMeasure(series);
        var numbers = isMoney ? view.Numbers : view.Numbers with { Settings = new DisplaySettings() };
        var signs = view.Signs();
        var sign = lever.Memo is { } rate ? signs.OfRate(rate.Name) : signs.OfAmount(lever.Key);
        string Written(double value) =>
            lever.IsShare ? numbers.Percent(value, 2) : PlanWords.AsTyped(numbers).For([value]).InScale(value);

        var growth =
            result.Before == 0 ? "" : $", a change of {numbers.VisibleGrowth((result.Needed / result.Before) - 1)}";
        return $"For {view.Series.Name} to reach {view.Numbers.Exact(target)} in {view.Year().Label()}, {lever.Label} "
            + $"must be {Written(sign * result.Needed)} in place of {Written(sign * result.Before)}{growth}.";
    }

    private async Task SeekAsync()
    {
        _answer = null;
        var view = View;
        var question = (view, _lever, _target);
        var target = PlanWords.ReadAmount(_target, "Target", view.Numbers);
        var lever = _levers.Find(row => row.Label == _lever)
            ?? throw new InputException("Choose the line or the rate to change.");
        var stored = PlanSigns.Turn(target, SeriesSign);
        var result = await Task.Run(() => Solve(view, lever, stored));
        _answer = new(question, SentenceOf(view, lever, target, result), result.Entry);
    }

    private async Task UseAsync(string reason)
    {
        if (Found is not { } found)
            return;
        await PutAsync(Proposing(found.Entry), reason);
        Snackbar.Add($"Saved. {PlanWords.Sentence(found.Entry, View)}.");
        _answer = null;
    }

    private sealed record Answer(
        (DataSetView View, string Lever, string Target) Question,
        string Sentence,
        Adjustment Entry
    );
}
