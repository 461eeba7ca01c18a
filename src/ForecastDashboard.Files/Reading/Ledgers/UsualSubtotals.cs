using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>Offers the subtotals of an income statement, where the labels of the lines show what each is.</summary>
internal static partial class UsualSubtotals
{
    /// <summary>More lines than this are accounts, which need a map before they need subtotals.</summary>
    private const int MaxLines = 40;

    /// <summary>The parts of a statement from the top down, each named for the subtotal that closes it.</summary>
    private enum Section
    {
        GrossProfit,
        Ebitda,
        OperatingProfit,
        PretaxProfit,
        NetIncome,
    }

    /// <summary>The formulas, one a line; null where there are some already, or the labels do not allow them.</summary>
    public static string? For(Hierarchy shown)
    {
        var subtotals = shown.Lines.Where(line => shown.FormulasOf(line).Count > 0);
        if (subtotals.Any(line => !shown.IsMeasure(line)))
            return null;
        var columns =
            shown.Structure == Structure.None
                ? shown.Columns
                : shown.Structure.Dimensions.Select(dimension => dimension[0]);
        return columns.Select(column => Over(shown, column)).FirstOrDefault(text => text is not null);
    }

    private static string? Over(Hierarchy shown, string column)
    {
        bool IsOfStatement(Series line) =>
            line.Key.Parts is [var (own, label)]
            && own == column
            && label != Mapping.Unmapped
            && !shown.IsMeasure(line)
            && shown.KindOf(line) == SeriesKind.Flow;
        var lines = shown.Lines.Union(shown.Series).Where(IsOfStatement).ToList();
        var labels = lines.ConvertAll(line => line.Name);
        var isStatement =
            labels.Exists(Lexicon.IsRevenue) && labels.Exists(label => Cost().IsMatch(Labels.Plain(label)));
        var hasOthers = labels.Exists(label =>
            Lexicon.RankOf(label) > ResultRank.NetRevenue || Lexicon.SideOf(label) is Side.Assets or Side.Liabilities
        );
        if (!isStatement || hasOthers || lines.Count > MaxLines)
            return null;

        // Debits are positive where revenue is negative, and costs are negative where most of them are.
        double NetOf(Series line) => shown.ActualsOf(line).ToArray().Where(double.IsFinite).Sum();
        bool IsIncome(Series line) =>
            shown.StatedSenseOf(line) is { } sense ? sense == Sense.Income : SaysIncome(line.Name);
        var isIncomeNegative = lines.Where(IsIncome).Sum(NetOf) < 0;
        var areCostsNegative = lines.Where(line => !IsIncome(line)).Sum(NetOf) < 0;
        FormulaTerm TermOf(Series line) => new(line.Name, IsIncome(line) ? isIncomeNegative : !areCostsNegative);

        var sections = lines.ToLookup(line => SectionOf(line.Name));
        List<Formula> formulas = [];
        List<FormulaTerm> terms = [];
        foreach (var section in Enum.GetValues<Section>().Where(sections.Contains))
        {
            terms.AddRange(sections[section].OrderBy(line => !IsIncome(line)).Select(TermOf));
            if (section == Section.GrossProfit && sections[section].All(IsIncome))
                continue;
            formulas.Add(new(NameOf(section, sections.Contains(Section.OperatingProfit)), terms));
            terms = [new(formulas[^1].Total)];
        }

        return formulas.Count == 0 ? null : string.Join('\n', formulas);
    }

    private static bool SaysIncome(string label) =>
        Lexicon.SideOf(label) is Side.Income or Side.Result
        && SectionOf(label) != Section.NetIncome
        && !DirectCost().IsMatch(Labels.Plain(label));

    private static Section SectionOf(string label) =>
        Labels.Plain(label) switch
        {
            var plain when IncomeTax().IsMatch(plain) => Section.NetIncome,
            var plain when Financing().IsMatch(plain) => Section.PretaxProfit,
            var plain when Depreciation().IsMatch(plain) => Section.OperatingProfit,
            var plain when DirectCost().IsMatch(plain) => Section.GrossProfit,
            var plain when Lexicon.IsRevenue(label) && !Cost().IsMatch(plain) => Section.GrossProfit,
            _ => Section.Ebitda,
        };

    /// <summary>Where depreciation has no line of its own, it may be among the other costs.</summary>
    private static string NameOf(Section section, bool hasDepreciation) =>
        section switch
        {
            Section.GrossProfit => "Gross profit",
            Section.Ebitda when hasDepreciation => "EBITDA",
            Section.Ebitda or Section.OperatingProfit => "Operating profit",
            Section.PretaxProfit => "Pretax profit",
            _ => "Net income",
        };

    [GeneratedRegex(
        @"\b(costs?|cogs|cos|expenses?|opex|overheads?|payroll|salaries|wages|personnel|marketing"
            + @"|commissions?|materials)\b"
    )]
    private static partial Regex Cost();

    [GeneratedRegex(
        @"\b(costs? of (sales|revenues?|goods|services)|cogs|cos|direct (costs?|labou?r)|materials|purchases"
            + @"|rebates|returns|discounts)\b"
    )]
    private static partial Regex DirectCost();

    [GeneratedRegex(@"\b(depreciation|amorti[sz]ation|impairments?)\b|^d a$")]
    private static partial Regex Depreciation();

    [GeneratedRegex(@"\b(interest|financ(e|ing|ial) (costs?|income|expenses?|items|result|charges)|non operating)\b")]
    private static partial Regex Financing();

    [GeneratedRegex(
        "^((provision for|corporate) )?(income |corporation |corporate )?tax(es|ation)?( (expense|charge|on profit))?$"
    )]
    private static partial Regex IncomeTax();
}
