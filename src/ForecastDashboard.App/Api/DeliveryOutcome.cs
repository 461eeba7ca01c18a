using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Api;

/// <summary>A saved number that a delivery changes. Null stands for no value.</summary>
internal sealed record ChangedNumber(string Series, bool IsTotal, string Period, double? Was, double? Now)
{
    public static ChangedNumber Of(ChangedActual change) =>
        new(change.Name, change.IsTotal, change.Period.ToString(), Known(change.Before), Known(change.After));

    private static double? Known(double value) => double.IsNaN(value) ? null : value;
}

internal sealed record RenamedLine(string From, string To, bool IsMerge);

/// <summary>What a delivery changed, or on a dry run would change. The lists are written as they are made.</summary>
internal sealed record DeliveryOutcome
{
    /// <summary>False on a dry run, and where the file states only what is saved already.</summary>
    public required bool IsSaved { get; init; }

    /// <summary>The data set's latest delivery, which is this one if it was saved.</summary>
    public required Guid Delivery { get; init; }

    public required RunSummary? Run { get; init; }

    public required IEnumerable<string> Warnings { get; init; }

    public required IEnumerable<string> NewPeriods { get; init; }

    public required IEnumerable<string> DroppedPeriods { get; init; }

    public required IEnumerable<string> NewLines { get; init; }

    public required IEnumerable<string> DroppedLines { get; init; }

    public required IEnumerable<RenamedLine> Renamed { get; init; }

    public required IEnumerable<ChangedNumber> Changes { get; init; }

    public static DeliveryOutcome Of(Preview preview, SavedActuals? saved, HttpContext context)
    {
        var findings = preview.Findings.Where(finding => finding.IsWarning).Select(finding => finding.Problem);
        var problems = findings.Concat(preview.Warnings.Select(warning => warning.Problem));
        List<string> warnings = [.. problems.Select(problem => ApiProblems.Say(problem, context))];
        if (saved?.NotRun is { } refusal)
            warnings.Add($"The actuals are saved, but have no forecast. {refusal}");

        var changes = preview.Changes;
        var before = preview.Basis.Info.Latest.Id;
        return new DeliveryOutcome
        {
            IsSaved = saved is not null && saved.Version.Id != before,
            Delivery = saved?.Version.Id ?? before,
            Run = saved?.Run is { } run ? RunSummary.Of(run) : null,
            Warnings = warnings,
            NewPeriods = changes.NewPeriods.Select(period => period.ToString()),
            DroppedPeriods = changes.DroppedPeriods.Select(period => period.ToString()),
            NewLines = changes.NewLines.Select(line => line.Name),
            DroppedLines = changes.DroppedLines.Select(line => line.Name),
            Renamed = preview.Renamings.Select(name => new RenamedLine(name.OldName(), name.To, name.IsMerge)),
            Changes = ChangeTable.InOrder(changes).Select(ChangedNumber.Of),
        };
    }
}
