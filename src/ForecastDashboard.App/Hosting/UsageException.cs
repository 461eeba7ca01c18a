namespace ForecastDashboard.App.Hosting;

/// <summary>Options or settings that are each valid but cannot be used as given.</summary>
internal sealed class UsageException(string message) : Exception(message);
