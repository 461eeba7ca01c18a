using System.CommandLine;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>Prints the statement of every slice, or of one.</summary>
internal static class StatementDataCommand
{
    public static Command Create()
    {
        var against = Flags.Text(
            "--against",
            "LABEL",
            "The version to compare with, or \"Last year\"; by default the newest budget for the year."
        );
        var period = Flags.Text("--period", "PERIOD", "The period to report; by default the last with actuals.");
        var slice = Flags.Text("--slice", "KEY", "Only this slice, such as Entity=Britain, or Total for the whole.");
        var scenario = Flags.Text("--scenario", "NAME", "The scenario to report; by default the main plan.");
        var vintage = Flags.Text("--vintage", "LABEL", "Report a published version, with its comments, instead.");
        var command = new DataSetCommand(
            "statement",
            "Print the period, the year to date and the year against a version."
        )
        {
            against,
            period,
            slice,
            scenario,
            vintage,
        };
        var output = new Output();
        output.AddTo(command);
        command.Does(runsJobs: false, async job =>
        {
            var parsed = job.Parsed;
            var shown = await job.Use<Forecasts>().RequireAsync(job.DataSet.Id, parsed.GetValue(scenario));
            var hierarchy = shown.Fitted.Hierarchy;
            var choice = new StatementChoice
            {
                Against = parsed.GetValue(against),
                Version = parsed.GetValue(vintage),
                Period = parsed.GetValue(period) is { } text ? PeriodIn(hierarchy, text) : null,
            };
            var source = await job.Use<Statements>().OpenAsync(shown, choice);
            var chosen = parsed.GetValue(slice) is { } key ? SliceIn(hierarchy, key) : null;
            Remark(parsed, shown, source.Table(chosen), isAgainstGiven: choice.Against is not null);
            output.Write(parsed, StatementOutput.Of(source, chosen));
        });
        return command;
    }

    private static Period PeriodIn(Hierarchy hierarchy, string text) =>
        Statements.PeriodNamed(hierarchy, text)
        ?? throw new InputException($"--period cannot be \"{text}\". Give a period such as {hierarchy.Last}.");

    private static SeriesKey SliceIn(Hierarchy hierarchy, string text)
    {
        var columns = string.Join(", ", hierarchy.Structure.Slices.SelectMany(names => names).DefaultIfEmpty("none"));
        return Statements.SliceNamed(hierarchy, text)
            ?? throw new InputException(
                $"The data has no slice \"{text}\". Give --slice as COLUMN=LABEL. The columns of slices are: {columns}."
            );
    }

    private static void Remark(ParseResult parsed, ShownForecast shown, StatementTable table, bool isAgainstGiven)
    {
        if (shown.OutOfDateNotice is { } notice)
            parsed.Warn($"{notice} To bring it up to date, use data run.");
        foreach (var problem in shown.Scenario.Result.Problems)
            parsed.Warn($"Part of the plan is left out of this forecast. {problem.ForCommandLine()}");
        if (!isAgainstGiven)
            parsed.Note($"Compared with \"{table.Source.Against.Name}\".");
        foreach (var note in table.Notes)
            parsed.Note(note);
        if (table.UnbudgetedNote is { } unbudgeted)
            parsed.Note(unbudgeted);
    }
}
