using System.Collections.Concurrent;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Budgets;

/// <summary>The analyst's word on whether a series, and what it is made of, is a cost.</summary>
internal sealed record CostMark(SeriesKey Series, bool IsCost) : PlanEntry
{
    internal override string Title => $"whether {Series} is a cost";

    internal override object Slot => (nameof(CostMark), Series);
}

/// <summary>
/// Tells costs from income, whichever sign each is stored with. The nearest mark counts first, then what a map states,
/// then the signs of the formulas and of the amounts, then the words in the labels.
/// </summary>
/// <param name="hierarchy">The series.</param>
/// <param name="marks">What the analyst has said.</param>
/// <param name="subject">What the whole data set is called.</param>
internal sealed class CostSense(Hierarchy hierarchy, IEnumerable<CostMark> marks, string subject = "")
{
    /// <summary>A line is stored negative where this share of all its amounts, by size, lies below zero.</summary>
    private const double MinNegativeShare = 0.9;

    private static readonly Reading Income = new(IsCost: false, Direction: 1);
    private static readonly Reading Cost = new(IsCost: true, Direction: -1);

    private readonly List<CostMark> _marks = [.. marks];
    private readonly ConcurrentDictionary<Series, Reading> _readings = new();
    private int? _ledgerDirection;

    /// <summary>The largest line that is called revenue or sales; null if none is.</summary>
    public Series? Revenue =>
        field ??= hierarchy
            .Lines.Where(line => !hierarchy.IsMeasure(line) && LabelWords.IsRevenue(hierarchy.LabelOf(line)))
            .MaxBy(line => Math.Abs(SumOf(line)));

    /// <summary>
    /// For a tree that adds income and costs with opposite signs: +1 where income is the positive one, and -1 where it
    /// is the negative one. 0 for any other tree.
    /// </summary>
    private int LedgerDirection => _ledgerDirection ??= FindLedgerDirection();

    /// <summary>Whether it is a cost, even if it is stored negative.</summary>
    public bool IsCost(Series series) => Of(series).IsCost;

    /// <summary>+1 where a higher stored value is favourable, and -1 where it is adverse.</summary>
    public int DirectionOf(Series series) => Of(series).Direction;

    /// <summary>
    /// What a stored value is multiplied by to read as people do: -1 for a cost that is stored negative.
    /// </summary>
    public int SignOf(Series series) => IsCost(series) ? -DirectionOf(series) : DirectionOf(series);

    private static bool Contains(SeriesKey total, SeriesKey series) =>
        total.Parts.All(part => series.LabelIn(part.Column) == part.Label);

    private Reading Of(Series series) =>
        _readings.GetOrAdd(series, one => hierarchy.Structure.HasLines ? InStatement(one) : InTree(one));

    /// <summary>A slice reads as its company-wide line does, and a line takes its direction from its total.</summary>
    private Reading InStatement(Series series)
    {
        var line = hierarchy.LineOf(series);
        var above = line == series ? line.Parent : line;
        var isPartOfLine = above is not null && (line != series || hierarchy.FormulasOf(above).Count == 0);
        Reading guess;
        if (above is null)
            guess = AtTop(line);
        else
            guess = isPartOfLine ? Of(above) : AsTermOf(above, line);

        if (_marks.Find(mark => mark.Series == series.Key) is { } own)
            return AsStated(series, own.IsCost, guess);

        // A part that only inherits its line's stated sense follows the line, which a mark may have overruled.
        var stated = hierarchy.StatedSenseOf(series);
        var isInherited = isPartOfLine && stated == hierarchy.StatedSenseOf(above!);
        return stated is null || isInherited ? guess : AsStated(series, stated == Sense.Cost, guess);
    }

    /// <summary>A profit that is made of credit revenue and debit costs is stored negative itself.</summary>
    private Reading AtTop(Series line)
    {
        var label = hierarchy.LabelOf(line);
        if (LabelWords.IsCost(label))
            return AsCost(line);
        if (Revenue is not { } revenue)
            return Income;

        var weight = LineWeights.Of(hierarchy, line, revenue);
        var isCredit = IsNegative(revenue) ? weight > 0 : weight < 0;
        return isCredit ? new(IsCost: false, Direction: -1) : Income;
    }

    private Reading AsTermOf(Series total, Series line)
    {
        var term = hierarchy.FormulasOf(total).SelectMany(split => split.Parts).First(part => part.Series == line);
        var whole = Of(total);
        var direction = term.Sign * whole.Direction;
        var label = hierarchy.LabelOf(line);
        var isInCredits = whole is { IsCost: false, Direction: < 0 };
        if (direction < 0)
        {
            var isCredit = isInCredits && (IsNegative(line) || IsDifference(line));
            return new(IsCost: !isCredit && !(IsNegative(line) && LabelWords.IsRevenue(label)), direction);
        }

        var isCalledCost = LabelWords.IsCost(label) || LabelWords.IsTax(label) || whole.IsCost;
        var mayBeLoss = LabelWords.IsIncome(label) || IsDifference(line);
        return new(IsCost: IsNegative(line) && (isCalledCost || !mayBeLoss), direction);
    }

    private Reading InTree(Series series)
    {
        var guess = LedgerDirection == 0 ? ByLabels(series) : BySign(series);
        var above = _marks.Where(mark => Contains(mark.Series, series.Key));
        if (above.OrderBy(mark => mark.Series.Parts.Count).LastOrDefault() is { } nearest)
            return AsStated(hierarchy.Find(nearest.Series) ?? series, nearest.IsCost, guess);
        return hierarchy.StatedSenseOf(series) is { } stated
            ? AsStated(hierarchy.LineOf(series), stated == Sense.Cost, guess)
            : guess;
    }

    /// <summary>The outermost label that says anything decides for all that lies under it.</summary>
    private Reading ByLabels(Series series)
    {
        var labels = series.Key.Parts.Select(part => part.Label).Append(subject).ToList();
        var telling = labels.FindIndex(label => LabelWords.IsCost(label) || LabelWords.IsIncome(label));
        if (telling < 0 || !LabelWords.IsCost(labels[telling]))
            return Income;

        var labelled = telling < series.Key.Parts.Count ? series.Key.Parts.Take(telling + 1) : [];
        return AsCost(hierarchy.Find(SeriesKey.Of([.. labelled])) ?? series);
    }

    private Reading BySign(Series series)
    {
        var top = series.Key.Parts.Where(part => part.Column == hierarchy.Columns[0]);
        if (hierarchy.Find(SeriesKey.Of([.. top])) is not { Key.Parts.Count: > 0 } line)
            return new(IsCost: false, LedgerDirection);

        var label = hierarchy.LabelOf(line);
        var isCalledIncome = LabelWords.IsIncome(label) && !LabelWords.IsTax(label);
        var weighsOnProfit = LedgerDirection * SumOf(line) < 0;
        return new(IsCost: LabelWords.IsCost(label) || (weighsOnProfit && !isCalledIncome), LedgerDirection);
    }

    private int FindLedgerDirection()
    {
        if (!hierarchy.Structure.HasTotal)
            return 0;

        var tops = hierarchy.Lines.Where(line => line.Key.Parts.Count > 0 && !hierarchy.IsMeasure(line)).ToList();
        if (!tops.Exists(IsNegative) || !tops.Exists(line => SumOf(line) > 0))
            return 0;
        if (Revenue is { } revenue)
            return IsNegative(revenue) ? -1 : 1;
        return tops.Exists(line => IsNegative(line) && LabelWords.IsCost(hierarchy.LabelOf(line))) ? 1 : 0;
    }

    /// <summary>A guess that agrees keeps its direction, which the formulas or the other lines have given it.</summary>
    private Reading AsStated(Series series, bool isCost, Reading guess)
    {
        if (guess.IsCost == isCost)
            return guess;
        return isCost ? AsCost(series) : Income;
    }

    private Reading AsCost(Series series) => IsNegative(series) ? new(IsCost: true, Direction: 1) : Cost;

    /// <summary>Whether its formula sets some amounts against others, as a profit's does.</summary>
    private bool IsDifference(Series line) =>
        hierarchy.FormulasOf(line) is [var formula, ..]
        && formula.Parts.Any(part => part.Sign * SumOf(part.Series) > 0 || IsDifference(part.Series))
        && formula.Parts.Any(part => part.Sign * SumOf(part.Series) < 0 || IsDifference(part.Series));

    private bool IsNegative(Series series)
    {
        var below = 0.0;
        var size = 0.0;
        foreach (var value in hierarchy.ActualsOf(series))
        {
            below += value < 0 ? -value : 0;
            size += double.IsNaN(value) ? 0 : Math.Abs(value);
        }

        return below > MinNegativeShare * size;
    }

    private double SumOf(Series series)
    {
        var sum = SeriesKind.Flow.Combine(hierarchy.ActualsOf(series));
        return double.IsNaN(sum) ? 0 : sum;
    }

    /// <param name="IsCost">Whether it is a cost.</param>
    /// <param name="Direction">+1 where a higher stored value is favourable.</param>
    private readonly record struct Reading(bool IsCost, int Direction);
}
