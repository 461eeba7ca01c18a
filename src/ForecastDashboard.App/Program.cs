using ForecastDashboard.App.Commands;

return await CommandLine.RunAsync(ServeCommand.ByDefault(args), Console.Out, Console.Error);
