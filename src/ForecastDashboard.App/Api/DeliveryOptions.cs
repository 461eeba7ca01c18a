using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Ledgers;
using Microsoft.OpenApi;
using static ForecastDashboard.App.Api.QueryOption;

namespace ForecastDashboard.App.Api;

/// <summary>The parameters that answer the questions about a delivery, and say how to read its file.</summary>
internal static class DeliveryOptions
{
    private const double MaxScale = 1e12;

    private static readonly QueryOption Renamed = Many("Renamed", "OLD=NEW: a line has a new name.");
    private static readonly QueryOption NotRenamed = Many(
        "NotRenamed",
        "A new line with the values of one that has gone."
    );
    private static readonly QueryOption Under = Many("Under", "LINE=TOTAL: the total that a new line joins.");
    private static readonly QueryOption LeaveOut = Many(DeliveryChoices.LeaveOut, "A new line to leave out.");
    private static readonly QueryOption Late = Choice<LateRule>(
        "Late",
        "What transactions in a saved period do to it."
    );
    private static readonly QueryOption Skipped = Choice<GapRule>("Skipped", "What the periods before the file's are.");
    private static readonly QueryOption Signs = Choice<SignRule>(
        "Signs",
        "For lines whose sign is not their history's."
    );
    private static readonly QueryOption NewLines = Switch("NewLines", "Add the lines though none of them is saved.");
    private static readonly QueryOption Unmapped = Switch(
        "Unmapped",
        "Keep new codes that no map lists under Unmapped."
    );
    private static readonly QueryOption Currency = new("Currency", "The reporting currency, such as EUR.");
    private static readonly QueryOption Replace = Switch(
        "Replace",
        "Read the file alone, in place of all the history."
    );
    private static readonly QueryOption Scale = new(
        "Scale",
        "Multiply the amounts by this, to put them in the saved unit."
    )
    {
        Type = JsonSchemaType.Number,
    };

    private static readonly QueryOption Sheet = new("Sheet", "The sheet to read.");
    private static readonly QueryOption Period = new("Period", "The column of periods.");
    private static readonly QueryOption Value = new("Value", "The column of values.");
    private static readonly QueryOption Measure = new("Measure", "The label to keep from a column of measures.");
    private static readonly QueryOption Until = new("Until", "Ignore later periods.");
    private static readonly QueryOption Encoding = new("Encoding", "The encoding of a text file.");
    private static readonly QueryOption Layout = Choice<TableLayout>("Layout", "How the table is laid out.");
    private static readonly QueryOption Dates = Choice<DateOrder>("DateOrder", "How to read 01/02/2024.");
    private static readonly QueryOption Duplicates = Choice<DuplicateRule>("Duplicates", "For two rows with one key.");
    private static readonly QueryOption Decimals = Choice<DecimalMark>("DecimalMark", "What marks the decimals.") with
    {
        Name = "decimal",
    };
    private static readonly QueryOption HeaderRow = new("HeaderRow", "The first header row, counted from 1.")
    {
        Type = JsonSchemaType.Integer,
    };

    public static IReadOnlyList<QueryOption> All { get; } =
    [
        .. new[]
        {
            Renamed,
            NotRenamed,
            Under,
            LeaveOut,
            Late,
            Skipped,
            Signs,
            Scale,
            NewLines,
            Unmapped,
            Currency,
            Replace,
        },
        .. new[] { Sheet, Period, Value, Measure, Until, Encoding, Layout, Dates, Duplicates, Decimals, HeaderRow },
    ];

    public static DeliveryChoices Of(HttpRequest request)
    {
        var under = Under.Pairs(request).Select(pair => new DeclaredPlace(pair.Left, pair.Right));
        var leftOut = LeaveOut.Texts(request).Select(line => new DeclaredPlace(line, null));
        return new DeliveryChoices
        {
            File = ReadingOf(request),
            Renamed = [.. Renamed.Pairs(request).Select(pair => new DeclaredRename(pair.Left, pair.Right))],
            NotRenamed = NotRenamed.Texts(request),
            Under = [.. under, .. leftOut],
            Late = Late.Chosen<LateRule>(request),
            Skipped = Skipped.Chosen<GapRule>(request),
            Signs = Signs.Chosen<SignRule>(request),
            Scale = Scale.Number(request, 1 / MaxScale, MaxScale),
            NewLines = NewLines.IsOn(request),
            Unmapped = Unmapped.IsOn(request),
            Replace = Replace.IsOn(request),
            Company = Currency.Text(request) is { } currency ? new CompanySetup { Currency = currency } : null,
        };
    }

    /// <summary>Side files are newer than the saved ones, unless the file is read on its own with them.</summary>
    public static DeliveryChoices WithSideFiles(DeliveryChoices choices, IEnumerable<CompanyFile> files)
    {
        var setup = (choices.Company ?? new CompanySetup()) with { Files = [.. files] };
        if (setup.IsEmpty)
            return choices;
        return choices.Replace
            ? choices with
            {
                File = choices.File with { Company = setup },
                Company = null,
            }
            : choices with
            {
                Company = setup,
            };
    }

    private static ReadOptions ReadingOf(HttpRequest request) =>
        new()
        {
            Sheet = Sheet.Text(request),
            Period = Period.Text(request),
            Value = Value.Text(request),
            Measure = Measure.Text(request),
            Until = Until.Text(request),
            Encoding = Encoding.Text(request),
            Layout = Layout.Chosen<TableLayout>(request),
            DateOrder = Dates.Chosen<DateOrder>(request),
            Duplicates = Duplicates.Chosen<DuplicateRule>(request),
            DecimalMark = Decimals.Chosen<DecimalMark>(request),
            HeaderRow = HeaderRow.Number(request, 1, int.MaxValue),
        };
}
