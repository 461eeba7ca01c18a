namespace ForecastDashboard.Benchmarks;

/// <summary>One measurement, which prints its figures. Every class that implements this is found by its name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Summary { get; }

    Task RunAsync(string[] arguments);
}
