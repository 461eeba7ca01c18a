using System.CommandLine;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Commands;

/// <summary>Ties forecasts of short periods to totals for longer ones.</summary>
internal static class ReconcileTimeCommand
{
    public static Command Create()
    {
        var command = new Command(
            "reconcile-time",
            "Tie forecasts of short periods to totals for longer ones, keeping their shape."
        );
        var (input, output) = (
            new ReadOptionSet("FINE", "Forecasts of the shorter periods: keys, period, forecast."),
            new Output()
        );
        var coarse = new Argument<string>("COARSE")
        {
            Description = "Totals for the longer periods, with the same keys.",
        };
        var rho = Flags.Number(
            "--rho",
            "R",
            "How slowly the adjustment may change; 1 is Denton's method. By default 0.9.",
            0,
            1
        );
        var lambda = Flags.Number("--lambda", "L", "0 adjusts by amounts and 1, the default, in proportion.", 0, 3);
        var bias = Flags.Choice<BiasCorrection>(
            "--bias",
            "How the overall level is corrected first; by default multiplicative."
        );
        input.AddTo(command);
        command.Arguments.Add(coarse);
        foreach (var option in new Option[] { rho, lambda, bias })
            command.Options.Add(option);
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            var standard = DentonSettings.Standard;
            var settings = new DentonSettings(
                parsed.GetValue(rho) ?? standard.Rho,
                parsed.GetValue(lambda) ?? standard.Lambda,
                Flags.Chosen<BiasCorrection>(parsed, bias) ?? standard.Bias
            );
            var reading = input.Options(parsed);
            var fine = SideFile.Table(parsed, input.Path(parsed), reading).Actuals;
            var (tied, warnings) = TableTying.Apply(
                fine,
                SideFile.Table(parsed, parsed.GetRequiredValue(coarse), reading.Companion(fine)).Actuals,
                settings
            );
            foreach (var warning in warnings)
                parsed.Warn(warning);
            output.Write(parsed, ResultTables.Tied(fine, tied));
        });
        return command;
    }
}
