using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Formulas cannot be read. Each error has its line, so that an editor can show it in place.</summary>
internal sealed class FormulaException(IReadOnlyList<FormulaError> errors)
    : InputException(string.Join('\n', errors.Take(10)))
{
    public IReadOnlyList<(int Line, string Message)> Errors { get; } =
    [.. errors.Select(error => (error.Line, error.Message))];
}
