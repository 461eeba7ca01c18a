namespace ForecastDashboard.Engine;

/// <summary>
/// The data or the request cannot be used. The message is written for the analyst: it names the place, the cause and
/// the remedy. Any other exception is a programming mistake.
/// </summary>
/// <param name="problem">What is wrong.</param>
public class InputException(Problem problem) : Exception(problem.ToString())
{
    /// <summary>A refusal that reads the same everywhere: it holds no amount, and names no setting.</summary>
    /// <param name="message">What to show the analyst.</param>
    public InputException(string message)
        : this(new Problem(message)) { }

    /// <summary>The refusal as data, for a front end that words it in its own way.</summary>
    public Problem Problem { get; } = problem;
}
