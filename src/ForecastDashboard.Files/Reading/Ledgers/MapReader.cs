using System.Text;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>Reads a map: a row of headings, the first of which names a key column, and a row for each label.</summary>
internal sealed class MapReader
{
    private const string Becomes = "becomes";
    private const string Sign = "sign";
    private const string Kind = "kind";
    private const string Sense = "sense";

    private readonly Grid _grid;
    private readonly CompanyFile _file;
    private readonly int _header;
    private readonly int _keyColumn;
    private readonly List<(int Column, string Name)> _headings;
    private readonly Dictionary<(int Column, string Spelling), string> _spellings = [];

    private MapReader(Grid grid, CompanyFile file)
    {
        _grid = grid;
        _file = file;
        _header = HeaderOf(grid);
        _keyColumn = grid.FilledColumns(_header).First();
        _headings = [.. grid.FilledColumns(_header, _keyColumn + 1).Select(at => (at, grid.Label(_header, at)))];
    }

    /// <summary>The maps of a set-up, with the later files for one column laid on the earlier.</summary>
    /// <exception cref="InputException">A map cannot be used.</exception>
    public static List<LabelMap> ReadAll(CompanySetup setup, ReadLimits limits, FindingList findings)
    {
        var maps = setup.FilesOf(FileRole.Map).Select(file => Read(file, limits, findings));
        var byKey = maps.GroupBy(map => Spelling.Of(map.Key));
        return [.. byKey.Select(same => same.Aggregate((earlier, later) => earlier.Under(later)))];
    }

    public static LabelMap Read(CompanyFile file, ReadLimits limits, FindingList findings)
    {
        var (reader, entries) = file.Read(limits, data =>
        {
            var reader = new MapReader(data.LoadCells(file.Sheet), file);
            return (reader, reader.Entries(findings));
        });
        var grid = reader._grid;
        foreach (var finding in file.Own(grid.Findings))
            findings.Add(finding);

        var made = reader._headings.Select(heading => heading.Name).Where(name => !IsSpecial(name));
        var place = file.PlaceOf(grid.At(reader._header, reader._keyColumn));
        return new LabelMap(grid.Label(reader._header, reader._keyColumn), place, [.. made], entries);
    }

    /// <summary>The first row with two cells or more. A title above it has one.</summary>
    public static int HeaderOf(Grid grid) =>
        grid.FilledRows().Cast<int?>().FirstOrDefault(row => grid.FilledColumns(row!.Value).Skip(1).Any())
        ?? throw new ReadException(
            "a map needs two columns or more. Head the first with the name of a key column, such as Account, "
                + "and the others with what its labels stand under."
        );

    private static bool IsSpecial(string heading) => Labels.Plain(heading) is Becomes or Sign or Kind or Sense;

    private List<MapEntry> Entries(FindingList findings)
    {
        RequireDistinctHeadings();
        var key = _grid.Label(_header, _keyColumn);
        OrderedDictionary<string, (MapEntry Entry, int Row)> entries = [];
        foreach (var row in _grid.FilledRows(_header + 1).Where(row => _grid.Label(row, _keyColumn) != key))
        {
            var entry = EntryIn(row);
            if (entries.TryAdd(Spelling.Of(entry.Label), (entry, row)))
                continue;

            var (earlier, earlierRow) = entries[Spelling.Of(entry.Label)];
            var cause = $"{Words.Quote(entry.Label)} is mapped twice, here and in row {earlierRow + 1}";
            if (!entry.SaysTheSameAs(earlier))
                throw new ReadException($"{cause}. Keep one row for each label.", _grid.At(row, _keyColumn));
            findings.Add(
                new(FindingKind.Duplicate, $"{cause}, to the same effect.", null) { Place = entry.Place, Stake = 0 }
            );
        }

        return entries.Count > 0
            ? [.. entries.Values.Select(stated => stated.Entry)]
            : throw new ReadException("the map lists no label. Add a row for each.", _grid.At(_header, _keyColumn));
    }

    private void RequireDistinctHeadings()
    {
        HashSet<string> seen = [Spelling.Of(_grid.Label(_header, _keyColumn))];
        foreach (var (column, name) in _headings.Where(heading => !seen.Add(Spelling.Of(heading.Name))))
            throw new ReadException($"{Words.Quote(name)} heads two columns. Rename one.", _grid.At(_header, column));
    }

    private MapEntry EntryIn(int row)
    {
        RequireHeadings(row);
        var label = _grid.Label(row, _keyColumn);
        if (label == "")
            throw new ReadException(
                "this row has no label to map. Give one, or remove the row.",
                _grid.At(row, _keyColumn)
            );

        Dictionary<string, string> values = [];
        var entry = new MapEntry(label, _file.PlaceOf(_grid.At(row, _keyColumn)), values);
        foreach (var (column, name) in _headings.Where(heading => _grid.Label(row, heading.Column) != ""))
        {
            var text = _grid.Label(row, column);
            var cell = _grid.At(row, column);
            if (text == Series.All)
                throw new ReadException(
                    $"{Series.All} stands for a total, and cannot be a label. Choose another.",
                    cell
                );
            if (!IsSpecial(name))
                values[name] = FirstSpelling(column, text);
            entry = Labels.Plain(name) switch
            {
                Becomes when text != label => entry with { Becomes = text },
                Sign => entry with { Sign = SignIn(text, cell) },
                Kind => entry with { Kind = KindIn(text, cell) },
                Sense => entry with { Sense = SenseIn(text, cell) },
                _ => entry,
            };
        }

        return entry;
    }

    /// <summary>"Overheads" and "OVERHEADS." are one group, or the formulas would take in only one of them.</summary>
    private string FirstSpelling(int column, string label)
    {
        var key = (column, Spelling.Of(label).TrimEnd('.').Normalize(NormalizationForm.FormKC));
        _spellings.TryAdd(key, label);
        return _spellings[key];
    }

    /// <summary>An unquoted comma in a name would push each later field into the next column.</summary>
    private void RequireHeadings(int row)
    {
        var width = _grid.Width(_header);
        if (_grid.Separator is not null && _grid.Width(row) > width)
            throw Layouts.DownLayout.TooManyFields(_grid, row, width);
    }

    private static int SignIn(string text, CellAddress cell)
    {
        var mark = text.Contains(',') ? DecimalMark.Comma : DecimalMark.Point;
        if (NumberText.Parse(text, mark, out var value) == NumberKind.Number && Math.Abs(value) == 1)
            return Math.Sign(value);
        return text switch
        {
            "+" => 1,
            "-" or "−" => -1,
            _ => throw new ReadException($"{Words.Quote(text)} is not a sign. Write 1 or -1.", cell),
        };
    }

    private static SeriesKind KindIn(string text, CellAddress cell) =>
        Labels.Plain(text) switch
        {
            "flow" => SeriesKind.Flow,
            "balance" => SeriesKind.Balance,
            _ => throw new ReadException($"{Words.Quote(text)} is not a kind. Write flow or balance.", cell),
        };

    private static Engine.Sense SenseIn(string text, CellAddress cell) =>
        Labels.Plain(text) switch
        {
            "income" => Engine.Sense.Income,
            "cost" => Engine.Sense.Cost,
            _ => throw new ReadException($"{Words.Quote(text)} is not a sense. Write income or cost.", cell),
        };
}
