using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Sheets;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>
/// Reads a later file in the light of what is saved: its frequency, calendar, sheet, columns and signs.
/// </summary>
internal static partial class DeliveryReader
{
    /// <exception cref="DeliveryQuestion">
    /// The saved reading does not say which sheet or column, or the periods are of another kind.
    /// </exception>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static StatedReading Read(
        DataFile file,
        SavedHistory saved,
        ReadOptions own,
        SeriesKind? kind = null,
        CancellationToken cancellation = default
    )
    {
        var options = InTheLightOf(saved, own with { Sheet = own.Sheet ?? SheetsLike(file, saved) });
        var reading = ReadWithHints(file, saved, options with { Kind = kind ?? options.Kind }, cancellation);
        if (own.Value is null)
            RequireSavedColumn(reading, saved.Reading.Value);
        return reading with { File = AsTheReadingHasIt(reading.File, saved, own.Until) };
    }

    /// <summary>The first file again, as it states its lines; null if it cannot be read so.</summary>
    public static StatedFile? ReadFirst(DataFile file, SavedHistory saved, ReadOptions reading)
    {
        try
        {
            var alone = saved with { Reading = reading, FirstFile = () => null };
            return ReadWithHints(file, alone, InTheLightOf(saved, new() { Sheet = reading.Sheet }), default).File;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>What the history settles, whatever the file looks like.</summary>
    private static ReadOptions InTheLightOf(SavedHistory saved, ReadOptions own) =>
        own with
        {
            Frequency = saved.Hierarchy.Frequency,
            FiscalYearEnd = saved.Hierarchy.Calendar.IsFiscal ? saved.Hierarchy.Calendar.YearEndMonth : null,
            Kind = saved.Hierarchy.Kind,
            Cumulative = saved.Reading.Cumulative ?? false,
            Duplicates = own.Duplicates ?? saved.Reading.Duplicates,
            Until = null,
            Crossed = IsByEntity(saved) ? true : null,
            Company = saved.Reading.Company is { } setup ? setup with { Slices = null } : null,
            Edition = saved.Reading.Edition,
        };

    private static bool IsByEntity(SavedHistory saved) =>
        (saved.Reading.Crossed == true || saved.Reading.Company?.Slices is not null)
        && saved.Actuals.Columns.Any(column => column is EntityBlocks.Column or SheetJoin.SheetColumn);

    /// <summary>
    /// The saved choices of columns and spelling come first, and each gives way where this file does not suit it.
    /// </summary>
    private static StatedReading ReadWithHints(
        DataFile file,
        SavedHistory saved,
        ReadOptions options,
        CancellationToken cancellation
    )
    {
        var before = saved.Reading;
        var spelt = options with
        {
            DateOrder = options.DateOrder ?? before.DateOrder,
            DecimalMark = options.DecimalMark ?? before.DecimalMark,
        };
        var measured = spelt with
        {
            Value = options.Value ?? before.Value,
            Measure = options.Measure ?? before.Measure,
        };
        var laidOut = measured with
        {
            Encoding = options.Encoding ?? before.Encoding,
            Layout = options.Layout ?? before.Layout,
            HeaderRow = options.HeaderRow ?? before.HeaderRow,
            Period = options.Period ?? before.Period,
        };
        var unspelt = measured with { DateOrder = options.DateOrder, DecimalMark = options.DecimalMark };
        var keys = string.Join(" * ", saved.Actuals.Columns.Select(column => Structure.Of([column])));
        var hasPostings = before is { Frequency: not null, Gaps: GapRule.Zero };
        var habits = new SavedHabits(hasPostings, () => saved.FirstFile()?.Dates);

        InputException? refusal = null;
        foreach (var attempt in new[] { laidOut, measured, unspelt, spelt, options }.Distinct())
        {
            try
            {
                var reading = file.ReadStated(attempt, habits, cancellation);
                var found = reading.File.Columns;
                var droppedAKey = saved.Actuals.Columns.Any(column =>
                    reading.Map.Offer.Keys.Contains(column) && !found.Contains(column)
                );
                var offersAllKeys = saved.Actuals.Columns.All(reading.Map.Offer.Keys.Contains);
                return droppedAKey && offersAllKeys
                    ? file.ReadStated(attempt with { Structure = keys }, habits, cancellation)
                    : reading;
            }
            catch (InputException refused)
            {
                // The saved measure may be all that is wrong, so the refusal that counts is one made without it.
                refusal = attempt == spelt || refusal is null ? refused : refusal;
            }
        }

        throw FrequencyMisfit(file, saved, options, cancellation) ?? refusal!;
    }

    private static DeliveryQuestion? FrequencyMisfit(
        DataFile file,
        SavedHistory saved,
        ReadOptions options,
        CancellationToken cancellation
    )
    {
        try
        {
            var noHabits = new SavedHabits(HasPostings: false, Dates: () => null);
            var own = file.ReadStated(options with { Frequency = null }, noHabits, cancellation).File.First.Frequency;
            var wanted = saved.Hierarchy.Frequency;
            return own.NestsIn(wanted)
                ? null
                : Delivery.Misfit(
                    $"The file has a value for each {own.Noun()}, "
                        + $"and the saved actuals have one for each {wanted.Noun()}."
                );
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The sheet to read, or several joined by +; null leaves the choice to the reader.</summary>
    private static string? SheetsLike(DataFile file, SavedHistory saved)
    {
        var column = saved.ColumnNamed(SheetJoin.SheetColumn);
        if (column >= 0 && file.Sheets.Count > 1)
        {
            var entities = saved.Actuals.Rows.Select(row => Spelling.Of(row.Labels[column])).ToHashSet();
            bool IsWhole(string sheet) => IsByEntity(saved) && Lexicon.IsConsolidated(sheet);
            return file.Sheets.All(sheet => entities.Contains(Spelling.Of(sheet)) || IsWhole(sheet))
                ? string.Join('+', file.Sheets)
                : null;
        }

        var wasOneSheet = saved.Reading.Sheet is { } name && !name.Contains('+');
        var areNamedByPeriod = file.Sheets.All(sheet => Undated(sheet) == "");
        return !wasOneSheet && areNamedByPeriod ? null : SheetLike(file, saved.Reading.Sheet);
    }

    /// <summary>A sheet is often named after its month, so "Actuals Jan" follows "Actuals Dec".</summary>
    private static string? SheetLike(DataFile file, string? saved)
    {
        if (file.Sheets.Count <= 1)
            return null;
        var alike = file.Sheets.Where(sheet => saved is not null && Undated(sheet) == Undated(saved)).ToList();
        if (alike is [var only])
            return only;
        if (saved is not null && alike.Contains(saved) && NumberedSheet().IsMatch(saved))
            return saved;

        var choices = alike.Count > 1 ? alike : [.. file.Sheets];
        var was = saved is null ? "" : $" The saved actuals came from {Words.Quote(saved)}.";
        throw new DeliveryQuestion(
            new Problem(
                $"The actuals could be on {Words.List(choices, 30)}.{was}",
                new Remedy("Say which sheet has them", new Setting(nameof(ReadOptions.Sheet)))
            ),
            [.. choices.Select(sheet => DeliveryAnswer.ForFile(sheet, options => options with { Sheet = sheet }))]
        );
    }

    private static string Undated(string sheet)
    {
        var words = Labels.Plain(sheet).Split(' ').Select(word => Digits().Replace(word, ""));
        return string.Join(
            ' ',
            words.Where(word => word is not ("" or "q" or "fy" or "p") && StampParser.Any(word) is null)
        );
    }

    /// <summary>
    /// A column under another heading is taken only where it is the one column, and its heading speaks of no plan.
    /// </summary>
    private static void RequireSavedColumn(StatedReading reading, string? saved)
    {
        var offered = reading.Map.Offer.Values;
        if (reading.Value is not { } read || (saved is not null && Spelling.Same(read, saved)))
            return;
        var isOnlyActual = saved is null && offered.Where(Lexicon.IsActual).SequenceEqual([read]);
        if (isOnlyActual || (offered.Count <= 1 && !PlanWord().IsMatch(read)))
            return;

        var choices = offered.Count > 0 ? offered : [read];
        var was = saved is null ? "" : $" The saved ones came from {Words.Quote(saved)}, which it does not have.";
        throw new DeliveryQuestion(
            new Problem(
                $"The file has values under {Words.List(choices)}.{was}",
                new Remedy("Say which column has the actuals", new Setting(nameof(ReadOptions.Value)))
            ),
            [.. choices.Select(value => DeliveryAnswer.ForFile(value, options => options with { Value = value }))]
        );
    }

    /// <summary>
    /// Applies the choices that hold for every delivery: the lines left out, the signs and the span of periods.
    /// </summary>
    private static StatedFile AsTheReadingHasIt(StatedFile file, SavedHistory saved, string? until)
    {
        var reading = saved.Reading;
        var excluded = (reading.Exclude ?? []).Select(Spelling.Of).ToHashSet();
        bool IsExcluded(StatedLine line) =>
            line
                .Labels.Concat(line.Headings)
                .Append(line.Name)
                .Append($"{(line.Headings is [.., var section] ? section : "")}: {line.Name}")
                .Any(label => excluded.Contains(Spelling.Of(label)));

        var calendar = saved.Hierarchy.Calendar;
        var from = string.IsNullOrWhiteSpace(reading.From)
            ? DateOnly.MinValue
            : Typed.Period(reading.From, calendar).Start;
        var to = string.IsNullOrWhiteSpace(until) ? DateOnly.MaxValue : Typed.Period(until, calendar).End;
        var kept = Enumerable
            .Range(0, file.Periods)
            .Where(t => (file.First + t).End >= from && (file.First + t).Start <= to)
            .ToList();

        // A template for the whole year shows 0 for the months to come.
        bool IsToCome(int t) =>
            file.First + t > saved.Hierarchy.Last && file.Lines.All(line => Sums.OrZero(line.Values[t]) == 0);
        while (kept.Count > 1 && IsToCome(kept[^1]))
            kept.RemoveAt(kept.Count - 1);

        var sign = reading.FlipSigns == true ? -1 : 1;
        var lines = file
            .Lines.Where(line => excluded.Count == 0 || !IsExcluded(line))
            .Select(line => line with { Values = [.. kept.Select(t => (sign * line.Values[t]) + 0)] })
            .ToList();
        if (kept.Count == 0 || lines.Count == 0)
            throw new NothingDeliveredException();
        return file with { First = file.First + kept[0], Lines = lines };
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"^\p{L}+ ?[0-9]$")]
    private static partial Regex NumberedSheet();

    [GeneratedRegex(
        @"budget|forecast|\bplan|target|prior|last year|variance",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PlanWord();
}

/// <summary>The saved reading leaves out all that a file has.</summary>
internal sealed class NothingDeliveredException()
    : InputException(
        "The saved reading leaves out all of this file's lines or periods. Change the reading, or choose another file."
    );
