using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Calendars;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Models;

/// <summary>
/// Drivers, events and calendar effects. They are gathered in a draft, so that gaps can be seen and mended before
/// anything is refitted.
/// </summary>
public sealed partial class DriversTab
{
    private const int MostDrivers = 50;
    private const int DatesNamed = 3;

    private FitOptions? _draft;
    private RunInfo? _failed;
    private Guid? _takenUp;
    private Figure? _chart;
    private string _model = "";
    private IReadOnlyList<string> _warnings = [];
    private string _eventName = "";
    private DateOnly? _eventFirst;
    private DateOnly? _eventLast;
    private string? _eventProblem;

    [Inject]
    private ReadLimits Limits { get; set; } = null!;

    private FitOptions Draft => _draft ?? Fit;

    private int Horizon => (_failed?.Options ?? Intended).Horizon;

    private Period End => View.Hierarchy.Last + Horizon;

    /// <summary>The drivers that stop short of the horizon.</summary>
    private List<Driver> Short => [.. Draft.Drivers.Where(driver => MissingFuture(driver) is not null)];

    protected override void Build()
    {
        var charts = new ModelCharts(View);
        _chart = charts.Report.Contributions.Count > 0 ? charts.Contributions() : null;
        _model = charts.Report.Name;
        TakeUpFailedRun();
    }

    /// <summary>The drivers and the horizon of a run that failed come back as the draft, to be mended.</summary>
    private void TakeUpFailedRun()
    {
        if (View.Info.LastRun is not { State: RunState.Failed } failed || !HasInputs(failed.Options.Fit))
        {
            _failed = null;
        }
        else if (failed.Id != _takenUp && !Locked)
        {
            _takenUp = failed.Id;
            _failed = failed;
            _draft ??= failed.Options.Fit;
        }
    }

    private static bool HasInputs(FitOptions fit) =>
        fit.Drivers.Count + fit.Events.Count + fit.Holidays.Count > 0 || fit.WorkingDays || fit.Easter;

    private static string Some(IEnumerable<string> dates) =>
        dates.ToList() is { Count: > DatesNamed } all
            ? $"{all[0]}, {all[1]} … {all[^1]} ({all.Count} in all)"
            : string.Join(", ", dates);

    private string? MissingPast(Driver driver) => driver.Missing(View.Hierarchy.First, View.Hierarchy.Periods);

    private string? MissingFuture(Driver driver) => driver.Missing(View.Hierarchy.Last + 1, Horizon);

    private bool IsTheSeries(Driver driver) =>
        View.Hierarchy.ActualsOf(View.Series).SequenceEqual(driver.Over(View.Hierarchy.First, View.Hierarchy.Periods));

    /// <summary>
    /// A driver with the name of an earlier one replaces it, so next month's file needs no tidying up.
    /// </summary>
    private async Task ReadDriversAsync(ListFile file)
    {
        var calendar = View.Hierarchy.First.Calendar;
        var options = file.Options with
        {
            Layout = TableLayout.Down,
            FiscalYearEnd = calendar.IsFiscal ? calendar.YearEndMonth : null,
        };
        var table = await Task.Run(() => DataFile.ReadTable(file.Content, file.Name, options, Limits));
        var read = Driver.From(table.Actuals, table.ValueName);
        Driver[] drivers =
        [
            .. Draft.Drivers.ExceptBy(read.Select(driver => driver.Name), driver => driver.Name),
            .. read,
        ];
        if (drivers.Length > MostDrivers)
            throw new InputException(
                $"that makes {drivers.Length} drivers, and a model can learn from {MostDrivers} at most. "
                    + "Keep only the columns that matter."
            );
        _warnings =
        [
            .. table.Findings.Where(finding => finding.IsWarning).Take(5).Select(finding => $"{file.Name}: {finding}"),
        ];
        Show(Draft with { Drivers = drivers });
    }

    private async Task ReadEventsAsync(ListFile file)
    {
        var calendar = View.Hierarchy.First.Calendar;
        var events = await Task.Run(() =>
            CalendarFile.ReadEvents(
                file.Content,
                Path.GetFileNameWithoutExtension(file.Name),
                calendar,
                file.Options.DateOrder,
                Limits
            )
        );
        Show(Draft with { Events = [.. Draft.Events.Union(events)] });
    }

    private async Task ReadHolidaysAsync(ListFile file)
    {
        var days = await Task.Run(() => CalendarFile.ReadHolidays(file.Content, file.Options.DateOrder, Limits));
        Show(Draft with { Holidays = [.. Draft.Holidays.Union(days).Order()] });
    }

    private void Show(FitOptions draft)
    {
        _draft = draft;
        Refusal = null;
        StateHasChanged();
    }

    private void AddEvent()
    {
        _eventProblem = WhyNoEvent();
        if (_eventProblem is not null)
            return;
        var days = new Stretch(_eventFirst!.Value, _eventLast ?? _eventFirst.Value);
        Show(Draft with { Events = [.. Draft.Events.Union([new(_eventName.Trim(), days)])] });
        _eventFirst = null;
        _eventLast = null;
    }

    private void Discard()
    {
        _draft = null;
        _failed = null;
        _warnings = [];
        Refusal = null;
    }

    private string? WhyNoEvent()
    {
        const int FirstYear = 1000;
        const int LastYear = 8000;
        if (_eventName.Trim() == "" || _eventFirst is not { } first)
            return "Give the event a name and its first day.";
        if (first.Year is < FirstYear or > LastYear || _eventLast?.Year > LastYear)
            return "Write the year with its four digits.";
        return _eventLast < first ? "The last day comes before the first. Correct one of them." : null;
    }

    private async Task ApplyAsync()
    {
        var draft = Draft;
        if (!draft.ForecastMissingDrivers && Short is [_, ..] lacking)
        {
            Refusal =
                $"Future values are missing from {lacking.ConvertAll(driver => driver.Name).InWords()}. "
                + $"Add them to the file up to {End.Label()}, or tick \"Forecast the missing future values\".";
            return;
        }

        var horizon = _failed?.Options.Horizon;
        await RerunAsync(options =>
            options with
            {
                Horizon = horizon ?? options.Horizon,
                Fit = options.Fit with
                {
                    Drivers = draft.Drivers,
                    ForecastMissingDrivers = draft.ForecastMissingDrivers,
                    Events = draft.Events,
                    Holidays = draft.Holidays,
                    WorkingDays = draft.WorkingDays,
                    Easter = draft.Easter,
                },
            }
        );
        if (Refusal is null)
            Discard();
    }
}
