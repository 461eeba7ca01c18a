using System.Globalization;
using System.Text;

namespace ForecastDashboard.Files.Tests;

/// <summary>A random tree of actuals, written in a random layout and spelling. The seed decides everything.</summary>
internal sealed class RandomFile
{
    private static readonly string[] Names =
        "Alder|Birch, silver|Cèdre|Dogwood|Elm & ash|Föhre|Gum \"blue\"|Hazel|Ilex|Juniper|Kauri|Larch|Maple|Nogal|Oak|Pine/fir|Quince|Rowan|Spruce|Teak|Upas|Vine|Willow|Yew".Split(
            '|'
        );

    private static readonly string[] Languages = ["en-US", "de-DE", "fr-FR", "es-ES", "it-IT", "nl-NL", "pt-BR"];

    private readonly Random _random;
    private readonly int _depth;
    private readonly Func<Period, string> _period;
    private readonly Func<decimal, string> _number;
    private readonly List<Period> _periods;
    private readonly Branch _root;
    private readonly bool _isWorkbook;

    public RandomFile(int seed)
    {
        _random = new Random(seed);
        (_depth, _isWorkbook) = (_random.Next(1, 4), _random.Next(8) == 0);
        First = Pick(
            Period.Month(_random.Next(1995, 2030), _random.Next(1, 13)),
            Period.Quarter(_random.Next(1995, 2030), _random.Next(1, 5)),
            Period.Year(_random.Next(1980, 2010)),
            Period.Week(2019, _random.Next(1, 53))
        );
        _periods = [.. Enumerable.Range(0, _random.Next(14, 30)).Select(t => First + t)];
        var count = 0;
        _root = Grow([], ref count);
        (_period, _number) = (PeriodSpelling(), NumberSpelling());
        if (_random.Next(3) == 0)
            _periods.Reverse();

        var layout = _random.Next(6);
        var rows = layout switch
        {
            0 => Long(),
            1 => KeysAcross(),
            2 => SeriesInColumns(),
            3 => ParentAndChild(),
            _ => Outline(),
        };
        if (_random.Next(2) == 0)
            rows.InsertRange(
                0,
                [
                    ["Actuals by line"],
                    ["Unaudited"],
                    [],
                ]
            );
        if (_random.Next(2) == 0)
            rows.AddRange([
                [],
                ["Source: the ledger."],
            ]);
        Text = Join(rows, _isWorkbook ? ',' : Pick(',', ';', '\t', '|'));
        Bytes = _isWorkbook
            ? Spreadsheet.From(("Data", Text))
            : Encode(Text.ReplaceLineEndings(Pick("\n", "\r\n", "\r")));
    }

    public Period First { get; }

    public string Text { get; }

    public byte[] Bytes { get; }

    private string[] KeyNames => ((string[])["Division", "Unit", "Team"])[.._depth];

    /// <summary>
    /// How a reading differs from what was written; null where every period, total and leaf is the same.
    /// </summary>
    public string Difference(Hierarchy read)
    {
        if (read.First != First || read.Periods != _periods.Count)
            return $"{read.Periods} periods from {read.First}, not {_periods.Count} from {First}";
        var branches = Walk(_root, totalsFirst: true)
            .ToDictionary(branch => string.Join(" / ", branch.Path.DefaultIfEmpty("Total")));
        if (
            branches.Keys.Except(read.Series.Select(series => series.Name)).Any()
            || read.Series.Count != branches.Count
        )
            return $"the series are {string.Join("; ", read.Series)}";
        return
            read.Series.FirstOrDefault(series =>
                read.ActualsOf(series)
                    .ToArray()
                    .Zip(branches[series.Name].Values)
                    .Any(pair => !(Math.Abs(pair.First - (double)pair.Second) <= (series.IsLeaf ? 0 : 1e-6)))
            )
                is { } wrong
            ? $"{wrong} has other values"
            : null;
    }

    private static IEnumerable<Branch> Walk(Branch branch, bool totalsFirst)
    {
        var below = branch.Parts.SelectMany(part => Walk(part, totalsFirst));
        return totalsFirst ? below.Prepend(branch) : below.Append(branch);
    }

    private static string Join(List<string[]> rows, char separator) =>
        string.Concat(
            rows.Select(row =>
                string.Join(
                    separator,
                    row.Select(cell =>
                        cell.Contains(separator) || cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell
                    )
                ) + "\n"
            )
        );

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private Branch Grow(string[] path, ref int count)
    {
        var parts = new List<Branch>();
        var isFirst = count == path.Length;
        var width = path.Length == _depth || (!isFirst && _random.Next(4) == 0) ? 0 : _random.Next(2, 5);
        for (; width > 0; width--)
            parts.Add(
                Grow([.. path, Names[count % Names.Length] + new string('x', count++ / Names.Length)], ref count)
            );

        var (size, floor) = (Math.Pow(10, _random.Next(3, 7)), _random.Next(6) == 0 ? -0.3 : 0.5);
        return new(
            path,
            parts,
            [
                .. _periods.Select(
                    (_, t) =>
                        parts.Count > 0
                            ? parts.Sum(part => part.Values[t])
                            : Math.Round((decimal)(size * (floor + _random.NextDouble())), 2)
                ),
            ]
        );
    }

    private Func<Period, string> PeriodSpelling()
    {
        var format = First.Frequency switch
        {
            Frequency.Month => Pick(
                "yyyy-MM",
                "yyyyMM",
                "MMM-yy",
                "MMMM yyyy",
                "MMM yyyy",
                "yyyy-MM-dd",
                "dd.MM.yyyy",
                "M/d/yyyy",
                "d MMM yyyy",
                "serial",
                @"yyyy\MMM"
            ),
            Frequency.Quarter => Pick(
                @"yyyy-\Qq",
                @"yyyy\Qq",
                @"\Qq-yy",
                @"\Qq yyyy",
                @"q\Qyy",
                "yyyy-MM-dd",
                "serial"
            ),
            Frequency.Year => Pick("yyyy", "yyyy-MM-dd", @"\C\Yyy"),
            _ => Pick("own", "yyyy-MM-dd", "dd/MM/yyyy", "serial"),
        };
        var (atEnd, culture) = (
            _random.Next(2) == 0,
            CultureInfo.GetCultureInfo(format.Contains("MMM", StringComparison.Ordinal) ? Pick(Languages) : "")
        );
        return period =>
            (atEnd ? period.End : period.Start) is var date && format == "own" ? period.ToString()
            : format == "serial" ? date.ToDateTime(default).ToOADate().ToString(CultureInfo.InvariantCulture)
            : date.ToString(format.Replace("q", $"{(date.Month + 2) / 3}"), culture);
    }

    private Func<decimal, string> NumberSpelling()
    {
        var (mark, group) = _isWorkbook ? (".", ",") : Pick((".", ","), (",", "."), (",", "\u00A0"), (".", "'"));
        var format = Pick(
            "0.##",
            "#,0.00",
            "#,0.00;(#,0.00)",
            "0.00;0.00-",
            "$#,0.00;-$#,0.00",
            "#,0.00 €",
            "£#,0.00;(£#,0.00)"
        );
        return value =>
            value.ToString(
                format,
                new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = group }
            );
    }

    private byte[] Encode(string text)
    {
        var encoding = Pick(
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            CodePagesEncodingProvider.Instance.GetEncoding(1252)
        );
        return [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
    }

    private string Value(Branch branch, Period period) => _number(branch.Values[period - First]);

    private string[] Values(Branch branch) => [.. _periods.Select(period => Value(branch, period))];

    /// <summary>The leaves with a label for each level, and perhaps the totals, marked as such.</summary>
    private List<(string[] Keys, Branch Branch)> Keyed()
    {
        var total = Pick(null, "Total", "(All)");
        return
        [
            .. Walk(_root, totalsFirst: _random.Next(2) == 0)
                .Where(branch => total is not null || branch.Parts.Count == 0)
                .Select(branch =>
                    (
                        (string[])
                            [
                                .. branch.Path,
                                .. Enumerable.Repeat(branch.Parts.Count > 0 ? total : "", _depth - branch.Path.Length),
                            ],
                        branch
                    )
                ),
        ];
    }

    private List<string[]> Long()
    {
        var keyed = Keyed();
        string[][] rows =
        [
            .. _periods.SelectMany(period =>
                keyed.Select(line => (string[])[_period(period), .. line.Keys, Value(line.Branch, period)])
            ),
        ];
        if (_random.Next(2) == 0)
            _random.Shuffle(rows);
        return
        [
            [Pick("Date", "Period"), .. KeyNames, "Amount"],
            .. rows,
        ];
    }

    private List<string[]> KeysAcross() =>
        [
            [.. KeyNames, .. _periods.Select(_period), "Total"],
            .. Keyed()
                .Select(line => (string[])[.. line.Keys, .. Values(line.Branch), _number(line.Branch.Values.Sum())]),
        ];

    private List<string[]> SeriesInColumns()
    {
        var columns = Walk(_root, totalsFirst: _random.Next(2) == 0).ToList();
        return
        [
            ["Date", .. columns.Select(branch => branch.Path.LastOrDefault("Total"))],
            .. _periods.Select(period =>
                (string[])[_period(period), .. columns.Select(branch => Value(branch, period))]
            ),
        ];
    }

    private List<string[]> ParentAndChild()
    {
        string[][] rows =
        [
            .. Walk(_root, totalsFirst: true)
                .Skip(1)
                .SelectMany(branch =>
                    _periods.Select(period =>
                        (string[])
                            [
                                branch.Path[^1],
                                branch.Path.SkipLast(1).LastOrDefault(""),
                                _period(period),
                                Value(branch, period),
                            ]
                    )
                ),
        ];
        _random.Shuffle(rows);
        return
        [
            ["Line", "Parent", "Period", "Value"],
            .. rows,
        ];
    }

    private List<string[]> Outline()
    {
        var (totalsFirst, mark) = Pick((true, "  "), (true, "- "), (true, ""), (false, ""), (false, "  "));
        var saysTotal = !totalsFirst && _random.Next(2) == 0;
        string Label(Branch branch) =>
            string.Concat(Enumerable.Repeat(mark, Math.Max(0, branch.Path.Length - 1)))
            + (branch == _root ? "Total" : (saysTotal && branch.Parts.Count > 0 ? "Total " : "") + branch.Path[^1]);
        var hasRoot = _random.Next(2) == 0;
        return
        [
            [Pick("", "Line"), .. _periods.Select(_period)],
            .. Walk(_root, totalsFirst)
                .Where(branch => hasRoot || branch != _root)
                .Select(branch => (string[])[Label(branch), .. Values(branch)]),
        ];
    }

    private sealed record Branch(string[] Path, List<Branch> Parts, decimal[] Values);
}
