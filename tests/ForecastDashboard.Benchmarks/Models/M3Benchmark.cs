namespace ForecastDashboard.Benchmarks;

/// <summary>The design of auto was settled on the first, third, fifth ... series of each file, so the others are reported apart.</summary>
internal sealed class M3Benchmark : IBenchmark
{
    public string Name => "models-m3";

    public string Summary => "Accuracy and coverage on the M3 competition, beside R's.";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine($"{"", -11}{"model", -22}{"MASE", 7}{"R's", 7}{"in 80%", 8}{"in 95%", 8}");
        foreach (var name in (string[])["yearly", "quarterly", "monthly"])
        {
            var m3 = new M3(name);
            void Print(string model, IEnumerable<Scores> scores, double? peer = null) =>
                Console.WriteLine(
                    $"{name, -11}{model, -22}{scores.Average(one => one[Measure.Mase]), 7:0.000}{peer, 7:0.000}{scores.Average(one => one[Measure.Coverage80]), 8:0.0%}{scores.Average(one => one[Measure.Coverage95]), 8:0.0%}"
                );

            var auto = m3.Score("auto");
            Print("auto", auto);
            Print("auto, design half", auto.Where((_, i) => i % 2 == 0));
            Print("auto, other half", auto.Where((_, i) => i % 2 == 1));
            foreach (var model in (string[])["ets", "arima", "theta"])
                Print(model, m3.Score(model), m3.OfR(model, "mase").Average());
            Console.WriteLine(
                $"{name, -11}ETS's AICc is at most 2 above R's on {m3.ShareFittedAsWellAsR():0.0%} of the series."
            );
        }

        return Task.CompletedTask;
    }
}
