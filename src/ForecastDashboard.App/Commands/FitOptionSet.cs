using System.CommandLine;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Calendars;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.App.Commands;

/// <summary>The options that say how series are modelled, shared by every command that fits.</summary>
internal sealed class FitOptionSet
{
    private readonly Option<string> _model = new Option<string>("--model")
    {
        HelpName = "MODEL",
        Description =
            $"The model of every series that has no pin, by default the first of: {string.Join(", ", Model.All)}.",
    }.AcceptOnlyFromAmong([.. Model.All.Select(model => model.Name)]);

    private readonly Option<string> _transform = Choice(
        "--transform",
        "The scale on which models are fitted.",
        ["none", "log", "box-cox"]
    );
    private readonly Option<string> _outliers = Choice(
        "--outliers",
        "What to do with unusual actuals. By default only auto discounts them.",
        ["keep", "discount"]
    );
    private readonly Option<string> _drivers = new("--drivers")
    {
        HelpName = "FILE",
        Description = "Periods down and one driver a column, running through the horizon.",
    };
    private readonly Option<string[]> _driver = Many(
        "--driver",
        "NAME",
        "Use only this column of the drivers file; repeatable."
    );
    private readonly Option<bool> _forecastDrivers = new("--forecast-drivers")
    {
        Description = "Forecast a driver that stops short of the horizon, instead of refusing.",
    };
    private readonly Option<string[]> _events = Many(
        "--event",
        "NAME=PERIODS",
        "Something on known days, as in Promotion=2024-03-01..2024-03-10; repeatable."
    );
    private readonly Option<string> _holidays = new("--holidays")
    {
        HelpName = "FILE",
        Description = "Days off, one a line, as in 2024-12-25.",
    };
    private readonly Option<bool> _workingDays = new("--working-days")
    {
        Description = "Allow for the number of working days in each period.",
    };
    private readonly Option<bool> _easter = new("--easter")
    {
        Description = "Allow for the period in which Easter falls.",
    };
    private readonly Option<string[]> _excluded = Many(
        "--exclude-periods",
        "PERIODS",
        "History that models are not to learn from, as in 2020 or 2020-03..2021-06; repeatable."
    );
    private readonly Option<string[]> _pins = Many(
        "--pin",
        "SERIES:MODEL",
        "The model of one series, as in State=Victoria:arima; repeatable."
    );
    private readonly Option<string[]> _branchPins = Many(
        "--pin-branch",
        "SERIES:MODEL",
        "The model of a series and everything beneath it; repeatable."
    );

    public void AddTo(Command command)
    {
        Option[] options =
        [
            _model,
            _transform,
            _outliers,
            _drivers,
            _driver,
            _forecastDrivers,
            _events,
            _holidays,
            _workingDays,
            _easter,
            _excluded,
            _pins,
            _branchPins,
        ];
        foreach (var option in options)
            command.Options.Add(option);
    }

    /// <exception cref="UsageException">An option is not written as its help says.</exception>
    /// <exception cref="InputException">
    /// A file cannot be read, or an option names something that the data lacks.
    /// </exception>
    public FitOptions Options(ParseResult parsed, Hierarchy hierarchy, DateOrder? dateOrder) =>
        new()
        {
            Model = Model.Find(parsed.GetValue(_model) ?? "") ?? Model.Auto,
            Transform = parsed.GetValue(_transform) switch
            {
                "none" => Transform.None,
                "log" => Transform.Log,
                "box-cox" => Transform.BoxCox,
                _ => null,
            },
            Outliers = parsed.GetValue(_outliers) switch
            {
                "keep" => OutlierHandling.Keep,
                "discount" => OutlierHandling.Discount,
                _ => null,
            },
            Drivers = Drivers(parsed, hierarchy),
            ForecastMissingDrivers = parsed.GetValue(_forecastDrivers),
            Events = [.. Values(parsed, _events).Select(text => Event(text, hierarchy))],
            Holidays = parsed.GetValue(_holidays) is { } path
                ? SideFile.Naming(path, () => HolidaysIn(path, dateOrder))
                : [],
            WorkingDays = parsed.GetValue(_workingDays),
            Easter = parsed.GetValue(_easter),
            Excluded = [.. Values(parsed, _excluded).Select(text => Periods(_excluded, text, hierarchy))],
            Pins =
            [
                .. Values(parsed, _branchPins).Select(text => Pin(_branchPins, text, hierarchy)),
                .. Values(parsed, _pins).Select(text => Pin(_pins, text, hierarchy)),
            ],
        };

    private static Option<string> Choice(string name, string description, string[] values) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(values);

    private static Option<string[]> Many(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static string[] Values(ParseResult parsed, Option<string[]> option) => parsed.GetValue(option) ?? [];

    private static UsageException Miswritten(Option option, string text) =>
        new($"{option.Name} cannot be \"{text}\". {option.Description}");

    private static Stretch Periods(Option option, string text, Hierarchy hierarchy) =>
        Stretch.TryParse(text, hierarchy.First.Calendar, out var stretch) ? stretch : throw Miswritten(option, text);

    private CalendarEvent Event(string text, Hierarchy hierarchy) =>
        text.LastIndexOf('=') is > 0 and var split
            ? new(text[..split].Trim(), Periods(_events, text[(split + 1)..], hierarchy))
            : throw Miswritten(_events, text);

    private ModelPin Pin(Option option, string text, Hierarchy hierarchy) =>
        text.LastIndexOf(':') is > 0 and var split
        && SeriesKey.TryParse(text[..split], out var key)
        && Model.Find(text[(split + 1)..].Trim()) is { } model
            ? new(hierarchy[key].Key, model, Branch: option == _branchPins)
            : throw Miswritten(option, text);

    private IReadOnlyList<Driver> Drivers(ParseResult parsed, Hierarchy hierarchy)
    {
        var wanted = Values(parsed, _driver);
        if (parsed.GetValue(_drivers) is not { } path)
            return wanted.Length == 0
                ? []
                : throw new UsageException(
                    "--driver picks a column of the drivers file. Name that file with --drivers."
                );

        var reading = new ReadOptions
        {
            Layout = TableLayout.Down,
            FiscalYearEnd = hierarchy.First.Calendar.IsFiscal ? hierarchy.Calendar.YearEndMonth : null,
        };
        var table = SideFile.Table(parsed, path, reading);
        var drivers = Driver.From(table.Actuals, table.ValueName);
        return wanted.Length == 0
            ? drivers
            :
            [
                .. wanted
                    .Select(name =>
                        drivers.FirstOrDefault(driver => driver.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                        ?? throw new InputException(
                            $"The drivers file has no column \"{name}\". Its drivers are: "
                                + $"{string.Join(", ", drivers.Select(driver => driver.Name))}."
                        )
                    )
                    .Distinct(),
            ];
    }

    /// <summary>A plain list of days, or else any file that the Drivers tab takes.</summary>
    private static IReadOnlyList<DateOnly> HolidaysIn(string path, DateOrder? order)
    {
        var text = DataFile.ReadText(path);
        try
        {
            return CalendarEvent.ParseDays(text);
        }
        catch (InputException)
        {
            using var file = File.OpenRead(path);
            return CalendarFile.ReadHolidays(file, order);
        }
    }
}
