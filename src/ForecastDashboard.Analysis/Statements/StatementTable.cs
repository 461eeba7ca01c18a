using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>The statement of one slice: its lines in reading order, each with its accounts and margins.</summary>
internal sealed class StatementTable
{
    /// <summary>The key column of a margin or a memo line, where the data has no column of lines.</summary>
    public const string MeasureColumn = "Measure";

    private const string OtherLabel = "Not in the actuals";

    // A variance matters if it is this much of its own line or of the bottom line, and is not dwarfed by the largest.
    private const double MinShareOfLine = 0.005;
    private const double MinShareOfBottomLine = 0.02;
    private const double MinShareOfLargest = 0.03;

    private readonly Hierarchy _hierarchy;
    private readonly Func<Series, bool> _isOpen;
    private readonly List<StatementRow> _rows = [];
    private readonly Dictionary<Series, StatementRow> _rowOfLine = [];

    public StatementTable(StatementSource source, SeriesKey slice, Func<Series, bool> isOpen)
    {
        Source = source;
        Slice = slice;
        _hierarchy = source.Hierarchy;
        _isOpen = isOpen;
        var lines = _hierarchy.Lines.Where(IsInSlice).OrderByDescending(source.LeadsTree).ToList();
        foreach (var line in lines)
            _rowOfLine[line] = RowOf(line, depth: 0, source.Sense.SignOf(_hierarchy.Find(line, slice) ?? line));
        foreach (var line in lines)
            Add(line);
        AddMemos(under: null);
    }

    public StatementSource Source { get; }

    public SeriesKey Slice { get; }

    public IReadOnlyList<StatementRow> Rows => _rows;

    public StatementSpan LeadSpan => Source.LeadSpan;

    /// <summary>The lines and accounts that have amounts this year, and for which a loaded version has none.</summary>
    public IReadOnlyList<StatementRow> Unbudgeted =>
        field ??=
            Source.Against is LoadedFigures loaded && Source.HasAgainst(LeadSpan)
                ?
                [
                    .. _hierarchy
                        .Lines.Where(line => !_hierarchy.IsSubtotal(line))
                        .SelectMany(line => LeftOut(loaded, line)),
                ]
                : [];

    /// <summary>The <see cref="Unbudgeted"/> in a sentence; null where there are none.</summary>
    public string? UnbudgetedNote =>
        Unbudgeted.Count == 0
            ? null
            : $"These have nothing in {Source.Against.Name}, and are set against 0: "
                + $"{StatementNotes.Listed([.. Unbudgeted.Select(row => row.Label)])}.";

    /// <summary>Why some figures are missing, or do not add up.</summary>
    public IReadOnlyList<string> Notes => field ??= [.. StatementNotes.Of(Source)];

    /// <summary>
    /// The lines with the largest variances over the <see cref="LeadSpan"/>, less any that do not matter.
    /// </summary>
    public IReadOnlyList<StatementRow> LargestVariances(int most = 5)
    {
        var span = LeadSpan;
        double SizeOf(StatementRow row) => Math.Abs(row[span].Variance);
        var varying = _rows.FindAll(row => row.Kind == RowKind.Line && SizeOf(row) > 0);
        var largest = varying.Select(SizeOf).DefaultIfEmpty().Max();
        var bottomLine = Source.BottomLine(Slice) is { } bottom ? Source.Current.In(bottom, Source.Periods[span]) : 0;
        bool Matters(StatementRow row) =>
            SizeOf(row) >= MinShareOfLargest * largest
            && (
                SizeOf(row) >= MinShareOfLine * Math.Abs(row[span].Against)
                || SizeOf(row) >= MinShareOfBottomLine * Math.Abs(bottomLine)
            );
        return [.. varying.Where(Matters).OrderByDescending(SizeOf).Take(most)];
    }

    private bool IsInSlice(Series line) =>
        _hierarchy.Find(line, Slice) is not null || Source.Against.HasUnposted(line, Slice);

    private void Add(Series line)
    {
        var row = _rowOfLine[line];
        var isSubtotal = _hierarchy.IsSubtotal(line);
        var showsParts = isSubtotal || (row.HasAccounts && _isOpen(line));
        var parts = showsParts ? _hierarchy.PartsOfLine(line).Where(part => IsInSlice(part.Series)).ToList() : [];
        foreach (var part in parts)
            _rowOfLine.TryAdd(part.Series, RowOf(part.Series, row.Depth + 1, row.Sign));

        var terms = parts.ConvertAll(part => (Row: _rowOfLine[part.Series], part.Sign));
        var rest = showsParts && _hierarchy.FormulasOf(line).Count == 0 ? RestOf(line, terms) : null;
        if (rest is not null)
            terms.Add((rest, 1));
        row.Terms = terms.ConvertAll(term => (term.Row.Key, term.Sign * term.Row.Sign * row.Sign));

        if (!isSubtotal)
        {
            _rows.Add(row);
            parts.ForEach(part => Add(part.Series));
        }

        if (rest is not null)
            _rows.Add(rest);
        if (isSubtotal)
            _rows.Add(row);
        var hasOwnMargin = AddMemos(under: line);
        if (isSubtotal && !hasOwnMargin && MarginOf(line) is { } margin)
            _rows.Add(margin);
    }

    /// <summary>An account is given its line's sign, so that the two add up as shown.</summary>
    private StatementRow RowOf(Series line, int depth, int sign)
    {
        var series = _hierarchy.Find(line, Slice);
        double Read(VersionFigures version, PeriodSpan span) =>
            sign * (series is null ? version.In(line, Slice, span) : version.In(series, span));
        return new StatementRow(Source, Read)
        {
            Key = series?.Key ?? line.Key.Within(Slice),
            Label = _hierarchy.RowLabelOf(line),
            Kind = KindOf(line, depth),
            Depth = depth,
            Series = series,
            IsCost = Source.Sense.IsCost(series ?? line),
            Sign = sign,
            Favour = sign * Source.Sense.DirectionOf(series ?? line),
            IsBalance = _hierarchy.KindOf(line) == SeriesKind.Balance,
            HasAccounts = !_hierarchy.IsSubtotal(line) && HasAccountsToShow(line),
        };
    }

    private bool HasAccountsToShow(Series line) => _hierarchy.AccountsOf(line).Any(part => IsInSlice(part.Series));

    private RowKind KindOf(Series line, int depth)
    {
        if (_hierarchy.IsMeasure(line))
            return RowKind.Measure;
        if (_hierarchy.IsSubtotal(line))
            return RowKind.Subtotal;
        return depth == 0 ? RowKind.Line : RowKind.Account;
    }

    /// <summary>What another version has in a line beyond today's parts; null if none has anything.</summary>
    private StatementRow? RestOf(Series line, List<(StatementRow Row, int Sign)> terms)
    {
        var whole = _rowOfLine[line];
        var parts = terms.ToList();
        double Read(VersionFigures version, PeriodSpan span)
        {
            var amounts = parts.ConvertAll(part => part.Sign * part.Row.Sign * whole.Sign * part.Row.In(version, span));
            var rest = whole.In(version, span) - amounts.Sum();
            return Math.Abs(rest) <= Rounding.Tolerance * amounts.Sum(Math.Abs) ? 0 : rest;
        }

        bool HasRest(VersionFigures? version) =>
            version is not null
            && Source.Periods.Distinct.Any(span => Math.Abs(Read(version, Source.Periods[span])) > 0);
        if (!HasRest(Source.Against) && !HasRest(Source.LastForecast) && !HasRest(Source.Current))
            return null;

        var isSubtotal = _hierarchy.IsSubtotal(line);
        var column = _hierarchy.Structure.LineColumns.First(name => line.Key.LabelIn(name) is null);
        return new StatementRow(Source, Read)
        {
            Key = line.Key.Within(SeriesKey.Of((column, OtherLabel))).Within(Slice),
            Label = OtherLabel,
            Kind = isSubtotal ? RowKind.Line : KindOf(line, whole.Depth + 1),
            Depth = isSubtotal ? whole.Depth : whole.Depth + 1,
            IsCost = whole.IsCost,
            Sign = whole.Sign,
            Favour = whole.Favour,
            IsBalance = whole.IsBalance,
        };
    }

    /// <summary>A profit's share of revenue. A subtotal that takes nothing off revenue has no margin.</summary>
    private StatementRow? MarginOf(Series line)
    {
        if (Source.Sense.Revenue is not { } revenue || !_rowOfLine.TryGetValue(revenue, out var bottom))
            return null;
        var top = _rowOfLine[line];
        if (top.IsCost || LineWeights.Of(_hierarchy, line, revenue) == 0 || !TakesOffCosts(line))
            return null;

        double Read(VersionFigures version, PeriodSpan span)
        {
            var sales = bottom.In(version, span);
            return sales > 0 ? top.In(version, span) / sales : double.NaN;
        }

        var label = $"{top.Label} %";
        return new StatementRow(Source, Read)
        {
            Key = KeyOfMemo(label),
            Label = line.Key.Parts.Count == 0 ? $"{top.Label} as % of {bottom.Label}" : label,
            Kind = RowKind.Margin,
            Ratio = (top.Key, bottom.Key),
        };
    }

    private bool TakesOffCosts(Series line)
    {
        bool IsTakenOff(Series part) =>
            Source.Sense.IsCost(part) && Source.Sense.DirectionOf(part) == Source.Sense.DirectionOf(line);
        return _hierarchy
            .PartsOfLine(line)
            .Any(part =>
                part.Sign < 0
                || IsTakenOff(part.Series)
                || (_hierarchy.IsSubtotal(part.Series) && TakesOffCosts(part.Series))
            );
    }

    /// <summary>Adds those that have a value in this slice, and tells whether any was a share.</summary>
    private bool AddMemos(Series? under)
    {
        var above = under is null ? null : _rowOfLine[under];
        var hasShare = false;
        foreach (var memo in Source.Memos.Where(memo => memo.Under == under))
        {
            var turn = IsShareOfNegativeCost(memo) ? -1 : 1;
            var row = new StatementRow(Source, (version, span) => turn * memo.ValueIn(version, Slice, span))
            {
                Key = KeyOfMemo(memo.Name),
                Label = memo.Name,
                Kind = memo.IsShare ? RowKind.Margin : RowKind.Memo,
                Depth = above?.Depth ?? 0,
                Sign = turn * memo.Sign,
                Favour = above?.Favour ?? 1,
            };
            if (Source.Periods.Distinct.All(span => double.IsNaN(row.In(Source.Current, Source.Periods[span]))))
                continue;
            _rows.Add(row);
            hasShare |= memo.IsShare;
        }

        return hasShare;
    }

    /// <summary>"Materials / Sales" is negative where costs are stored so, unless her formula turns it.</summary>
    private bool IsShareOfNegativeCost(MemoRow memo)
    {
        if (!memo.IsShare || memo.Under is not { } line || Source.Sense.SignOf(line) > 0)
            return false;
        var longestFirst = Source.Periods.Distinct.Reverse().Select(span => Source.Periods[span]);
        var shares = longestFirst.Select(span => memo.ValueIn(Source.Current, SeriesKey.Total, span));
        return shares.FirstOrDefault(double.IsFinite) < 0;
    }

    private SeriesKey KeyOfMemo(string label)
    {
        var column = _hierarchy.Structure.HasLines ? _hierarchy.Structure.LineColumns[0] : MeasureColumn;
        return SeriesKey.Of((column, label)).Within(Slice);
    }

    /// <summary>The line itself where the version has nothing in it, or else those of its accounts.</summary>
    private IEnumerable<StatementRow> LeftOut(LoadedFigures loaded, Series line)
    {
        if (_hierarchy.IsMeasure(line) || _hierarchy.Find(line, Slice) is not { } series)
            return [];
        if (loaded.Mentions(series))
            return _hierarchy.AccountsOf(line).SelectMany(part => LeftOut(loaded, part.Series));

        var row = _rowOfLine.GetValueOrDefault(line) ?? RowOf(line, depth: 1, Source.Sense.SignOf(series));
        return Source.Periods.Distinct.Any(span => Math.Abs(row[span].Value) > 0) ? [row] : [];
    }
}
