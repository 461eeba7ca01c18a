using System.CommandLine;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using static ForecastDashboard.App.Commands.Flags;

namespace ForecastDashboard.App.Commands;

/// <summary>
/// The FILE argument and the options that say how to read it, shared by every command that takes actuals.
/// </summary>
/// <param name="argument">What the help calls the file.</param>
/// <param name="description">What the help says of it.</param>
internal sealed class ReadOptionSet(
    string argument = "FILE",
    string description = "A CSV, TSV or Excel file of actuals."
)
{
    private readonly Argument<string> _file = new(argument) { Description = description };
    private readonly Option<string> _sheet = Text(
        "--sheet",
        "NAME",
        "The sheet to read, or several as in 2023+2024; by default the main statement or the actuals."
    );
    private readonly Option<string> _period = Text(
        "--period",
        "COLUMN",
        "The column of periods, or several as in Year+Quarter."
    );
    private readonly Option<string> _value = Text(
        "--value",
        "COLUMN",
        "The column of values, or the measure where the header has several."
    );
    private readonly Option<string> _measure = Text(
        "--measure",
        "LABEL",
        "The label to keep from a column of scenarios or measures."
    );
    private readonly Option<string> _structure = Text(
        "--structure",
        "TEXT",
        "How key columns add up: \"State/Region * Purpose\", or none."
    );
    private readonly Option<string> _formulas = Text(
        "--formulas",
        "FILE",
        "Signed identities, one a line: Gross margin = Revenue - Cost of revenue"
    );
    private readonly Option<string> _frequency = Choice<Frequency>(
        "--frequency",
        "Accumulate finer rows, such as transactions."
    );
    private readonly Option<string> _kind = Choice<SeriesKind>(
        "--kind",
        "Over time, flows add and balances take the last value."
    );
    private readonly Option<int?> _yearEnd = Count(
        "--fiscal-year-end",
        "MONTH",
        "The month in which the fiscal year ends, from 1 to 12.",
        12
    );
    private readonly Option<string> _gaps = Choice<GapRule>("--gaps", "What an absent value inside a series means.");
    private readonly Option<bool?> _cumulative = new("--cumulative") { Description = "The values are year-to-date." };
    private readonly Option<string> _from = Text("--from", "PERIOD", "Ignore earlier periods.");
    private readonly Option<string> _until = Text("--until", "PERIOD", "Ignore later periods.");
    private readonly Option<string> _layout = Choice<TableLayout>(
        "--layout",
        "One column of values, periods across, or a series in each column."
    );
    private readonly Option<int?> _headerRow = Count(
        "--header-row",
        "ROW",
        "The table's first header row, counted from 1."
    );
    private readonly Option<string> _dateOrder = Choice<DateOrder>("--date-order", "How to read 01/02/2024.");
    private readonly Option<string> _decimal = Choice<DecimalMark>("--decimal", "What marks the decimals.");
    private readonly Option<string> _encoding = Text(
        "--encoding",
        "NAME",
        "The encoding of a text file, such as windows-1251."
    );
    private readonly Option<bool> _flipSigns = new("--flip-signs")
    {
        Description = "Change every sign, for a ledger that shows income as negative.",
    };
    private readonly Option<string> _mismatch = Choice<MismatchRule>(
        "--mismatch",
        "Where a subtotal disagrees: add an Unallocated line (the default), or use its parts."
    );
    private readonly Option<string> _duplicates = Choice<DuplicateRule>(
        "--duplicates",
        "Add two rows for one series and period, or keep the last."
    );
    private readonly Option<bool> _noSubtotals = new("--no-subtotals")
    {
        Description = "Take every line as a part; look for no subtotals.",
    };
    private readonly Option<string[]> _exclude = new("--exclude")
    {
        HelpName = "LABEL",
        Description = "Leave a line out; repeatable.",
    };
    private readonly Option<string[]> _include = new("--include")
    {
        HelpName = "LABEL",
        Description = "Keep a line that looks like a ratio or a stray total; repeatable.",
    };

    private readonly CompanyOptionSet _company = new();

    /// <summary>The limits in appsettings.json, which environment variables override.</summary>
    public static ReadLimits Limits =>
        new ConfigurationBuilder()
            .SetBasePath(AppContext.BaseDirectory)
            .AddJsonFile("appsettings.json", optional: true)
            .AddEnvironmentVariables()
            .Build()
            .GetSection(ReadLimits.Section)
            .Get<ReadLimits>()
        ?? ReadLimits.Default;

    public void AddTo(Command command)
    {
        command.Arguments.Add(_file);
        Option[] options =
        [
            _sheet,
            _period,
            _value,
            _measure,
            _structure,
            _formulas,
            _frequency,
            _kind,
            _yearEnd,
            _gaps,
            _cumulative,
            _from,
            _until,
            _layout,
            _headerRow,
            _dateOrder,
            _decimal,
            _encoding,
            _flipSigns,
            _mismatch,
            _duplicates,
            _noSubtotals,
            _exclude,
            _include,
            .. _company.Options,
        ];
        foreach (var option in options)
            command.Options.Add(option);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(_file);

    public ReadOptions Options(ParseResult parsed) =>
        new()
        {
            Sheet = parsed.GetValue(_sheet),
            Period = parsed.GetValue(_period),
            Value = parsed.GetValue(_value),
            Measure = parsed.GetValue(_measure),
            Structure = parsed.GetValue(_structure),
            Formulas = parsed.GetValue(_formulas) is { } path ? DataFile.ReadText(path) : null,
            Frequency = Chosen<Frequency>(parsed, _frequency),
            Kind = Chosen<SeriesKind>(parsed, _kind),
            FiscalYearEnd = parsed.GetValue(_yearEnd),
            Gaps = Chosen<GapRule>(parsed, _gaps),
            Cumulative = parsed.GetResult(_cumulative) is null ? null : parsed.GetValue(_cumulative),
            From = parsed.GetValue(_from),
            Until = parsed.GetValue(_until),
            Layout = Chosen<TableLayout>(parsed, _layout),
            HeaderRow = parsed.GetValue(_headerRow),
            DateOrder = Chosen<DateOrder>(parsed, _dateOrder),
            DecimalMark = Chosen<DecimalMark>(parsed, _decimal),
            Encoding = parsed.GetValue(_encoding),
            FlipSigns = parsed.GetValue(_flipSigns) ? true : null,
            Mismatch = Chosen<MismatchRule>(parsed, _mismatch),
            Duplicates = Chosen<DuplicateRule>(parsed, _duplicates),
            FindSubtotals = parsed.GetValue(_noSubtotals) ? false : null,
            Exclude = parsed.GetValue(_exclude) is { Length: > 0 } excluded ? excluded : null,
            Include = parsed.GetValue(_include) is { Length: > 0 } included ? included : null,
            Company = _company.Setup(parsed),
        };

    public DateOrder? DateOrder(ParseResult parsed) => Chosen<DateOrder>(parsed, _dateOrder);

    /// <summary>Reads the file, and writes its warnings to standard error.</summary>
    public FileReading Read(ParseResult parsed, CancellationToken cancellation = default)
    {
        var reading = DataFile.Read(Path(parsed), Options(parsed), Limits, cancellation: cancellation);
        foreach (var finding in reading.Findings.Where(finding => finding.IsWarning))
            parsed.Warn(finding.Problem.ForCommandLine());
        return reading;
    }
}
