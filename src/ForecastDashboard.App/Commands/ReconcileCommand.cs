using System.CommandLine;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Commands;

/// <summary>Makes forecasts from another tool add up.</summary>
internal static class ReconcileCommand
{
    public static Command Create()
    {
        var command = new Command("reconcile", "Make forecasts from another tool add up.");
        var input = new ReadOptionSet(
            "BASE",
            "Forecasts for every series: keys, period, forecast. A total has (All) in the columns that it sums over."
        );
        var (method, overrides, output) = (new MethodOptionSet(required: true), new OverridesOption(), new Output());
        var residuals = Flags.Text(
            "--residuals",
            "FILE",
            "Each series' one-step errors, for the methods that weigh by them."
        );
        var history = Flags.Text(
            "--history",
            "FILE",
            "The leaves' actuals, for the methods that split by past shares."
        );
        input.AddTo(command);
        method.AddTo(command, hasBands: false);
        command.Options.Add(residuals);
        command.Options.Add(history);
        overrides.AddTo(command);
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            var chosen = method.Methods(parsed)[0];
            if (chosen.NeedsResiduals && parsed.GetValue(residuals) is null)
                throw new UsageException(
                    $"{chosen} weighs each series by its past errors. Add --residuals FILE, or use ols or wls-struct."
                );
            if (chosen.NeedsHistory && parsed.GetValue(history) is null)
                throw new UsageException(
                    $"{chosen} splits the total by past shares. Add --history FILE, or use top-down-forecast."
                );

            var reading = input.Options(parsed);
            var table = SideFile.Table(parsed, input.Path(parsed), reading).Actuals;
            Actuals? Beside(Option<string> file) =>
                parsed.GetValue(file) is { } path
                    ? SideFile.Table(parsed, path, reading.Companion(table)).Actuals
                    : null;

            var given = BaseForecast.From(table, StructureOf(table, reading), Beside(residuals), Beside(history));
            var forecast = given.Reconcile(method.Options(parsed, given.Hierarchy));
            if (overrides.Read(parsed, given.Hierarchy) is [_, ..] targets)
                forecast = forecast.Meeting(targets);
            parsed.Explain(forecast);
            output.Write(parsed, ResultTables.Reconciled(forecast));
        });
        return command;
    }

    private static Structure StructureOf(Actuals table, ReadOptions options)
    {
        var named = options.Structure is { } text ? Structure.Parse(text) : null;
        if (options.Formulas is null)
            return named ?? StructureGuess.Of(table);

        var column =
            named?.Dimensions is [[var one]] ? one
            : table.Columns is [var only] ? only
            : throw new InputException(
                "Formulas are written over the labels of one key column. Name it with --structure."
            );
        var place = table.Columns.ToList().FindIndex(name => name.Equals(column, StringComparison.OrdinalIgnoreCase));
        if (place < 0)
            throw new InputException(
                $"There is no key column \"{column}\". The key columns are: {string.Join(", ", table.Columns)}."
            );
        return Structure.OfFormulas(
            column,
            Formula.ParseAll(options.Formulas, table.Rows.Select(row => row.Labels[place]))
        );
    }
}
