using System.CommandLine;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands;

/// <summary>Reads a file, fits, reconciles, adjusts and prints.</summary>
internal static class ForecastCommand
{
    public static Command Create()
    {
        var command = new Command(
            "forecast",
            "Forecast every series of a file, with bands, so that every level adds up."
        );
        var source = new RunOptionSet();
        var method = new MethodOptionSet();
        var plan = new OverridesAndRules();
        var output = new Output();
        source.AddTo(command);
        method.AddTo(command);
        plan.AddTo(command);
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            var run = source.Prepare(parsed);
            var options = method.Options(parsed, run.Hierarchy);
            var given = plan.Read(parsed, run.Hierarchy, source.Breaks(parsed, run.Hierarchy));
            var planned = given.Apply(run, options);
            var forecast = planned.Forecast;
            parsed.Explain(forecast);
            parsed.TryBreaks(run, options, given.Breaks);

            var memos = new MemoLines(planned);
            var rollUp = source.RollUp(parsed);
            parsed.ExplainPlan(planned, memos, rollUp);
            var table = ResultTables.Forecasts(forecast, rollUp).WithMemos(planned, memos, rollUp);
            var export = new ForecastExport(source.Title(parsed), run, forecast)
            {
                RollUp = rollUp,
                Adjustments = [.. Describe(given)],
            };
            output.Write(parsed, table, stream => ForecastWorkbook.Write(stream, export, table: table));
        });
        return command;
    }

    private static IEnumerable<Assumption> Describe(GivenAdjustments given)
    {
        var fading = given.Breaks?.FadeOver is { } fade
            ? FormattableString.Invariant($", fading over {fade} periods")
            : "";
        foreach (var period in given.Breaks?.Periods ?? [])
            yield return new Assumption("Break", $"{period}{fading}");
        foreach (var rule in given.Rules)
            yield return new Assumption("Rule", rule.Text);
        foreach (var target in given.Overrides)
            yield return new Assumption("Override", $"{target.Name}");
        foreach (var rate in given.Rates)
            yield return new Assumption(
                "Override",
                FormattableString.Invariant($"{rate.Subject} in {rate.Period}, set to {rate.Value:G12}")
            );
    }
}
