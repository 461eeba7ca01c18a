using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Reads the period and the labels of each column under a header of one or more rows.</summary>
internal sealed class AcrossHeadings
{
    private static readonly SharedCause Derived = new("A column sums or compares periods", "column");
    private static readonly SharedCause NoPeriod = new("A column of numbers has no period", "column");

    private readonly Grid _grid;
    private readonly List<int> _headerRows;
    private readonly ReadContext _context;
    private readonly List<int> _body;

    public AcrossHeadings(Grid grid, List<int> headerRows, int firstColumn, ReadContext context)
    {
        _grid = grid;
        _headerRows = headerRows;
        _context = context;
        _body = [.. grid.FilledRows(headerRows[^1] + 1)];

        var all = ReadColumns(firstColumn);
        Values = OfUsualPeriods(all);
        ReportOthers(all);
        SetAsideSecondBlock();
    }

    /// <summary>The columns that are read.</summary>
    public List<ValueColumn> Values { get; }

    /// <summary>One for each header row.</summary>
    public List<HeaderLevel> Levels { get; } = [];

    public DateOrder? Order { get; private set; }

    public bool IsYearToDate => Values.TrueForAll(value => value.Labels.Any(Lexicon.IsYearToDate));

    /// <summary>The length that the headings give every period, as "3 Months Ended" does.</summary>
    public Frequency? PeriodLength { get; private set; }

    private static bool IsDerived(ValueColumn value) => value.Labels.Any(Lexicon.IsDerived);

    /// <summary>
    /// The other words of a heading as it writes them, with the letters of 2024A and 2025E spelled out.
    /// </summary>
    private static string Spell(string words, string heading)
    {
        var start = heading.IndexOf(words, StringComparison.OrdinalIgnoreCase);
        return words switch
        {
            "a" => "Actual",
            "e" => "Estimate",
            "f" => "Forecast",
            "b" => "Budget",
            _ when start >= 0 => heading.Substring(start, Math.Min(words.Length, heading.Length - start)),
            _ => words,
        };
    }

    /// <summary>Gives "Feb" the year of the "Jan 2024" before it.</summary>
    private static void CarryYears(Stamp[] stamps)
    {
        var year = default(Stamp);
        for (var i = 0; i < stamps.Length; i++)
        {
            if (stamps[i].IsPartOfYear)
                year = stamps[i].YearOnly;
            else if (stamps[i] != default)
                stamps[i] = stamps[i].With(year);
        }
    }

    private List<ValueColumn> ReadColumns(int firstColumn)
    {
        var columns = Enumerable.Range(firstColumn, _grid.Columns - firstColumn).ToList();
        var texts = HeaderKeys.Spread(_grid, _headerRows, columns);
        var stamps = new Stamp[columns.Count];
        var labels = columns.ConvertAll(_ => new string[_headerRows.Count]);
        foreach (var (level, row) in _headerRows.Index())
        {
            var headings = ToDateHeadings.Spell([.. texts.Select(text => text[level])]);
            if (level > 0 && AcrossHeader.PartMarker(_grid, row, firstColumn) is { } marker)
                headings = headings.ConvertAll(text =>
                    text is [>= '0' and <= '9'] or ['1', _] or ['0', _] ? marker + text : text
                );
            var style = StyleOf(headings, row, firstColumn);
            Levels.Add(new("", IsMeasure: style is not null));
            foreach (var (i, heading) in headings.Index())
            {
                var words = "";
                var stamp = style is null ? null : StampParser.Parse(heading, style.Value, out words);
                stamps[i] = (stamp ?? default).With(stamps[i]);
                labels[i][level] = stamp is null ? heading : Spell(words, heading);
            }
        }

        CarryYears(stamps);
        var values = columns.Select((column, i) => new ValueColumn(column, labels[i], stamps[i])).ToList();
        var lengths = values
            .Where(value => value.Stamp != default && !IsDerived(value))
            .Select(value => Lexicon.PeriodLength(string.Join(' ', texts[value.Column - firstColumn])));
        PeriodLength = lengths.Distinct().ToList() is [var only] ? only : null;
        return values;
    }

    /// <summary>How a row's periods are written; null unless a third of its headings are periods.</summary>
    private StampStyle? StyleOf(List<string> headings, int row, int firstColumn)
    {
        var cells = headings.Select((text, i) => (Text: text, Cell: _grid.At(row, firstColumn + i)));
        var dated = cells.Where(cell => PeriodHeader.Read(cell.Text).Stamp is not null).ToList();
        if (dated.Count == 0 || dated.Count * 3 < headings.Count(text => text != ""))
            return null;
        var (style, decided) = StampStyles.Choose([.. dated.DistinctBy(cell => cell.Text)], _context.Options.DateOrder);
        Order ??= decided;
        return style with { CountsFrom1904 = _grid.Markup.CountsFrom1904 };
    }

    private bool HasNumbers(int column) => _body.Exists(row => _grid.IsNumber(row, column));

    /// <summary>The columns whose periods have the commonest length, and that neither sum nor compare others.</summary>
    private List<ValueColumn> OfUsualPeriods(List<ValueColumn> all)
    {
        var dated = all.FindAll(value => value.Stamp != default);
        if (dated.Count == 0)
            throw new ReadException(
                "these headings are not periods. Write them like 2024-03, Mar-24 or 2024-Q1.",
                _grid.At(_headerRows[^1], all[0].Column)
            );
        var grain = dated.DistinctBy(value => value.Stamp).Select(value => value.Stamp.Grain).Commonest();
        var usual = dated.FindAll(value => value.Stamp.Grain == grain);
        if (!usual.TrueForAll(IsDerived))
            usual.RemoveAll(IsDerived);

        // A heading may stand over a currency sign, with the numbers in the next column.
        bool IsOverSign(int column) =>
            !HasNumbers(column)
            && _headerRows.TrueForAll(row => _grid.IsEmpty(row, column + 1))
            && HasNumbers(column + 1);
        return usual.ConvertAll(value => IsOverSign(value.Column) ? value with { Column = value.Column + 1 } : value);
    }

    private void ReportOthers(List<ValueColumn> all)
    {
        var used = Values.Select(value => value.Column).ToHashSet();
        foreach (var value in all.Where(value => !used.Contains(value.Column) && HasNumbers(value.Column)))
        {
            var heading = string.Join(' ', _headerRows.Select(row => _grid.Label(row, value.Column))).Trim();
            if (heading == "")
                RequireNoSplitField(value.Column);
            if (ColumnProfile.Of(_grid, value.Column, heading, _body).IsText)
                continue;
            _context.ExplainedColumns.Add(value.Column);
            Report(value, heading);
        }
    }

    private void Report(ValueColumn value, string heading)
    {
        var cell = _grid.At(_headerRows[^1], value.Column);
        var isLonger = value.Stamp != default && value.Stamp.Grain.IsLongerThan(Values[0].Stamp.Grain);
        if (IsDerived(value) || isLonger || Labels.Plain(heading) is "fy" or "year")
        {
            Phrase derived = $"the column {Words.Quote(heading)} sums or compares other periods, and was set aside.";
            _context.Findings.Add(Derived, heading, stake: 0, () =>
                new(FindingKind.SetAside, derived, cell, IsWarning: false)
            );
            return;
        }

        var stake = _grid.SizeOf(_body, [value.Column]);
        var reason =
            heading == ""
                ? "this column has no heading"
                : $"the heading {Words.Quote(heading)} is not a period like the others";
        Phrase cause = $"{reason}, so its numbers were set aside.";
        var isExpected =
            Lexicon.IsCode(heading) || Lexicon.IsOpeningBalance(heading) || Lexicon.IsClosingBalance(heading);
        if (isExpected || stake == 0)
            _context.Findings.Note(FindingKind.SetAside, cell, cause);
        else
            _context.Findings.Add(NoPeriod, heading, stake, () => new(FindingKind.SetAside, cause, cell));
    }

    /// <summary>An unquoted 1,234 makes its row longer than the header and than the other rows.</summary>
    private void RequireNoSplitField(int column)
    {
        var isBeyondHeader = _grid.Separator == ',' && column >= _headerRows.Max(_grid.Width);
        if (isBeyondHeader && _body.Exists(row => _grid.Width(row) == column))
            throw DownLayout.TooManyFields(_grid, _body.Find(row => !_grid.IsEmpty(row, column)), column);
    }

    /// <summary>
    /// A run of columns that only repeats earlier headings is another version, such as a budget beside the actuals.
    /// </summary>
    private void SetAsideSecondBlock()
    {
        var seen = new HashSet<(Stamp, string)>();
        var repeats = Values.ConvertAll(value => !seen.Add((value.Stamp, Labels.Key(value.Labels))));
        var start = repeats.IndexOf(true);
        var isBlock = start > 1 && start < Values.Count - 1 && !repeats[start..].Contains(false);
        if (!isBlock || Values[0].Stamp.Year == 0 || _context.Options.Duplicates is not null)
            return;

        _context.Findings.Warn(
            FindingKind.Duplicate,
            _grid.At(_headerRows[^1], Values[start].Column),
            "the same periods start again here, so these columns were set aside.",
            Advice.ToSet("To read them instead, or add them, say so", nameof(ReadOptions.Duplicates)),
            Answer.KeepLast
        );
        _context.ExplainedColumns.UnionWith(Values[start..].Select(value => value.Column));
        Values.RemoveRange(start, Values.Count - start);
    }
}
