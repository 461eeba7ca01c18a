using System.Collections.Frozen;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>The words of dates in the main European languages, in lower case and without accents.</summary>
internal static class CalendarWords
{
    private static readonly string[] MonthNames =
    [
        "january janvier januar janner enero gennaio janeiro januari styczen stycznia tammikuu январь января",
        "february fevrier februar febrero febbraio fevereiro februari luty lutego helmikuu февраль февраля",
        "march mars marz maerz mrz marzo marco maart mrt marts marzec marca maaliskuu март марта",
        "april avril abril aprile kwiecien kwietnia huhtikuu апрель апреля",
        "may mai mayo maggio maio mei maj maja toukokuu май маи мая",
        "june juin juni junio giugno junho czerwiec czerwca kesakuu июнь июня",
        "july juillet juli julio luglio julho lipiec lipca heinakuu июль июля",
        "august aout agosto augustus augusti sierpien sierpnia elokuu август августа",
        "september septembre septiembre setiembre settembre setembro wrzesien wrzesnia syyskuu сентябрь сентября",
        "october octobre oktober octubre ottobre outubro pazdziernik pazdziernika lokakuu октябрь октября",
        "november novembre noviembre novembro listopad listopada marraskuu ноябрь ноября",
        "december decembre dezember diciembre dicembre dezembro desember grudzien grudnia joulukuu декабрь декабря",
    ];

    /// <summary>Each name, and its first three, four and five letters wherever they fit only one month.</summary>
    public static FrozenDictionary<string, int> Months { get; } = IndexMonths();

    public static FrozenSet<string> Half { get; } = Set("h hy half hj halbjahr sem semester semestre");

    public static FrozenSet<string> Quarter { get; } =
        Set("q qtr qrt quarter quartal t tr trim trimestre k kv kwartaal kvartal kwartal fq");

    public static FrozenSet<string> Week { get; } = Set("w wk week kw cw woche semaine semana settimana uge uke vecka");

    public static FrozenSet<string> Month { get; } = Set("m mo mth month monat mois mes mese maand");

    /// <summary>Accounting periods, which are counted from the start of the fiscal year.</summary>
    public static FrozenSet<string> Counted { get; } = Set("p per period periode periodo");

    public static FrozenSet<string> Fiscal { get; } = Set("fy fye fiscal financial gj fq");

    public static FrozenSet<string> Year { get; } =
        Set("year yr y cy jahr annee an ano anno jaar ar rok vuosi exercice ejercicio esercizio geschaftsjahr");

    public static FrozenSet<string> Day { get; } = Set("day tag jour dia giorno dag");

    /// <summary>Headings of a column of whole dates.</summary>
    public static FrozenSet<string> Date { get; } =
        Set(
            "date dates datum fecha data dato time ds timestamp datetime yearmonth yyyymm yyyymmdd yearquarter zeitraum"
        );

    public static FrozenSet<string> Filler { get; } =
        Set(
            "calendar of de del the ended ending end beginning starting commencing as at on st nd rd th er "
                + "eme o º ° г 年 月 日 "
                + "mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday"
        );

    /// <summary>Whether a heading has a word such as Date, Month or Period.</summary>
    public static bool IsPeriodHeading(string heading) => Labels.PlainWords(heading).Any(IsPeriodWord);

    /// <summary>Short words such as "m" and "per" mark a period only beside a number.</summary>
    private static bool IsPeriodWord(string word)
    {
        if (Date.Contains(word) || word == "fy" || word.EndsWith("datum", StringComparison.Ordinal))
            return true;
        FrozenSet<string>[] lengths = [Year, Half, Quarter, Month, Week, Day, Counted];
        return word.Length > 2 && word is not ("per" or "sem") && lengths.Any(words => words.Contains(word));
    }

    private static FrozenSet<string> Set(string words) => words.Split(' ').ToFrozenSet();

    private static FrozenDictionary<string, int> IndexMonths()
    {
        var entries = new HashSet<(string Word, int Month)>();
        foreach (var (index, names) in MonthNames.Index())
            entries.UnionWith(names.Split(' ').SelectMany(Shortenings).Select(word => (word, index + 1)));

        // English, the first name of each month, has the first claim on a word such as "mar".
        bool IsEnglish(IGrouping<string, int> months) =>
            MonthNames[months.Min() - 1].StartsWith(months.Key, StringComparison.Ordinal);
        var byWord = entries.GroupBy(entry => entry.Word, entry => entry.Month);
        var clear = byWord.Where(months => months.Count() == 1 || IsEnglish(months));
        return clear.ToFrozenDictionary(months => months.Key, months => months.Min());
    }

    private static IEnumerable<string> Shortenings(string name) =>
        Enumerable.Range(3, 3).Select(length => name[..Math.Min(length, name.Length)]).Append(name);
}
