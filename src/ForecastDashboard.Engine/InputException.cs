namespace ForecastDashboard.Engine;

/// <summary>
/// The data or the request cannot be used. The message is written for the analyst: it names the place, the cause and
/// the remedy. Any other exception is a programming mistake.
/// </summary>
/// <param name="message">What to show the analyst.</param>
public class InputException(string message) : Exception(message);
