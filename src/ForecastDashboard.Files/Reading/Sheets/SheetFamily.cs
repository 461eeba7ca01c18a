using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Sheets;

/// <summary>
/// Finds the sheets that may be parts of one table with the chosen sheet: one for each year, or for each entity.
/// </summary>
internal static partial class SheetFamily
{
    /// <summary>The sheets whose names differ only in a year, a month or a number.</summary>
    public static List<GlancedSheet> ByPeriod(SheetChoice choice) =>
        choice.Sheets.FindAll(sheet =>
            sheet is { IsAside: false, Periods: > 0 } && Stem(sheet.Name) == Stem(choice.Best.Name)
        );

    /// <summary>
    /// The sheets that have the chosen one's periods, where every name could be that of a branch or a company.
    /// </summary>
    public static List<GlancedSheet> ByEntity(SheetChoice choice)
    {
        var tables = choice.Sheets.FindAll(sheet => sheet is { IsAside: false, IsPlan: false, Periods: > 0 });
        var family = tables.FindAll(sheet => sheet.Periods == choice.Best.Periods);

        // A sum of only some of the entities would be a total that the file does not have.
        if (tables.Except(family).Any(other => CouldBeEntity(string.Join(' ', Labels.PlainWords(other.Name)))))
            return [];

        // Words that all the names share, as in "P&L North" and "P&L South", say nothing against it.
        var words = family.ConvertAll(sheet => Labels.PlainWords(sheet.Name));
        var own = words.ConvertAll(name =>
            name.Where(word => !words.TrueForAll(other => other.Contains(word))).ToHashSet()
        );
        var areVersions = own.Exists(name => own.Exists(name.IsProperSubsetOf));
        return !areVersions && own.TrueForAll(name => CouldBeEntity(string.Join(' ', name))) ? family : [];
    }

    public static bool CouldBeEntity(string name)
    {
        var isMeasure =
            Lexicon.SideOf(name) != Side.Unknown
            || Lexicon.IsCount(name)
            || Lexicon.IsRatio(name)
            || Lexicon.NamesUnit(name);
        var isVersion = Lexicon.MentionsActual(name) || Lexicon.IsVersion(name) || NotAnEntity().IsMatch(name);
        var isStatement =
            Lexicon.IsIncomeStatement(name) || Lexicon.SuggestsBalance(name) || Lexicon.SuggestsRate(name);
        return name.Any(char.IsLetter) && !isMeasure && !isVersion && !isStatement && StampParser.Any(name) is null;
    }

    /// <summary>A name without its numbers and months.</summary>
    public static string Stem(string name) =>
        string.Join(
            ' ',
            Labels.PlainWords(Digits().Replace(name, " ")).Where(word => !CalendarWords.Months.ContainsKey(word))
        );

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(
        @"\b(sheet|table|tabelle|feuil|hoja|data|copy|old|new|draft|final|v|version|scenario|case|base|high|low|best"
            + @"|worst|summary|details?|cash|gross|ytd|monthly|quarterly|annual|yearly|raw|backup)[0-9]*\b"
    )]
    private static partial Regex NotAnEntity();
}
