using System.Globalization;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Layouts;

namespace ForecastDashboard.App.Components.Import;

public sealed partial class ReadingSettings
{
    private const string Automatic = "Automatic";

    private static readonly (Frequency?, string)[] Frequencies =
    [
        (null, Automatic),
        .. Enum.GetValues<Frequency>()
            .OrderBy(frequency => frequency.PerYear())
            .Select(frequency => (frequency, frequency.Adjective())),
    ];
    private static readonly (SeriesKind, string)[] Kinds =
    [
        (SeriesKind.Flow, "Flows: periods add up"),
        (SeriesKind.Balance, "Balances: the last counts"),
    ];
    private static readonly (int?, string)[] YearEnds =
    [
        (null, "No fiscal year"),
        .. Enumerable
            .Range(1, 12)
            .Select(month => (month, CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month))),
    ];
    private static readonly (GapRule, string)[] Gaps =
    [
        (GapRule.Missing, "The value is unknown"),
        (GapRule.Zero, "Zero"),
    ];
    private static readonly (MismatchRule?, string)[] MismatchRules =
    [
        (null, Automatic),
        (MismatchRule.Parts, "Use its parts"),
        (MismatchRule.Unallocated, "Add an Unallocated line"),
    ];
    private static readonly (DuplicateRule, string)[] Duplicates =
    [
        (DuplicateRule.Add, "Add them"),
        (DuplicateRule.Last, "Keep the later one"),
    ];
    private static readonly (TableLayout?, string)[] Layouts =
    [
        (null, Automatic),
        (TableLayout.Long, "One column of values"),
        (TableLayout.Across, "Periods across"),
        (TableLayout.Down, "A series in each column"),
    ];
    private static readonly (DateOrder?, string)[] DateOrders =
    [
        (null, Automatic),
        (DateOrder.DayFirst, "Day first: 31/01/24"),
        (DateOrder.MonthFirst, "Month first: 01/31/24"),
        (DateOrder.YearFirst, "Year first: 24/01/31"),
    ];
    private static readonly (DecimalMark?, string)[] DecimalMarks =
    [
        (null, Automatic),
        (DecimalMark.Point, "Point: 1,234.5"),
        (DecimalMark.Comma, "Comma: 1.234,5"),
    ];

    private static readonly (string, string)[] Encodings =
    [
        ("", Automatic),
        ("utf-8", "Unicode (UTF-8)"),
        ("windows-1252", "Western European"),
        ("windows-1250", "Central European"),
        ("windows-1251", "Cyrillic"),
        ("windows-1253", "Greek"),
        ("windows-1254", "Turkish"),
        ("windows-1257", "Baltic"),
        ("macintosh", "Western European (Mac)"),
        ("ibm850", "Western European (DOS)"),
        ("shift_jis", "Japanese"),
        ("gb18030", "Simplified Chinese"),
        ("big5", "Traditional Chinese"),
        ("euc-kr", "Korean"),
    ];

    /// <summary>The last reading, unless it was of another sheet.</summary>
    private FileReading? Current =>
        Session.Reading is { } reading && reading.Map.Grid.Name == Session.Cells?.Name ? reading : null;

    private SheetMap? Map => Session.Map is { } map && map.Grid.Name == Session.Cells?.Name ? map : null;

    /// <summary>Null where the reader joined several sheets of its own accord.</summary>
    private string? Sheet => Options.Sheet ?? (Current is { } reading ? reading.Choices.Sheet : Session.Cells?.Name);

    private int? YearEnd =>
        Options.FiscalYearEnd ?? (Found?.Calendar is { IsFiscal: true } calendar ? calendar.YearEndMonth : null);

    private Hierarchy? Found => Current?.Hierarchy;

    /// <summary>The choices with the guesses filled in, once they have been read.</summary>
    private ReadOptions Chosen =>
        Current?.Choices is not { } guessed
            ? Options
            : Options with
            {
                Value = Options.Value ?? guessed.Value,
                Measure = Options.Measure ?? guessed.Measure,
                Kind = Options.Kind ?? guessed.Kind,
                Gaps = Options.Gaps ?? guessed.Gaps,
                Cumulative = Options.Cumulative ?? guessed.Cumulative,
                DateOrder = Options.DateOrder ?? guessed.DateOrder,
                DecimalMark = Options.DecimalMark ?? guessed.DecimalMark,
            };

    /// <summary>What to offer while nothing has been read.</summary>
    private IReadOnlyList<string> Headings =>
        Session.Cells is { } grid ? LayoutFinder.LikelyHeadings(grid, Options.HeaderRow) : [];

    private static IEnumerable<(string, string)> Named(IEnumerable<string> names) => names.Select(name => (name, name));

    private static IEnumerable<(string, string)> Named(
        IEnumerable<string> names,
        string? chosen,
        bool mayBeAll = false
    ) =>
        Named(names.Append(chosen).OfType<string>().Distinct())
            .Prepend(("", mayBeAll && chosen is null ? "Every column" : Automatic));

    private static List<string>? Without(IReadOnlyList<string>? labels, string label) =>
        labels?.Where(other => other != label).ToList() is { Count: > 0 } rest ? rest : null;

    private Task SetSheet(string name) =>
        Set(options =>
            new()
            {
                Sheet = name == "" ? null : name,
                FiscalYearEnd = options.FiscalYearEnd,
                Edition = options.Edition,
                Company = options.Company,
                Crossed = options.Crossed,
            }
        );

    private Task SetLayout(TableLayout? layout) =>
        Set(options => options with { Layout = layout, Value = null, Period = null, Structure = null });

    private Task SetFirstEdition(bool keeps) =>
        Set(options => options with { Edition = keeps ? ReadOptions.FirstEdition : null });

    private Task SetReplacing(bool replaces) =>
        Session.AnswerAsync(choices => new DeliveryChoices
        {
            File = DeliveryChoices.OwnPartOf(choices.File),
            Replace = replaces,
            Company = choices.Company,
        });
}
