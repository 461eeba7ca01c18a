using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Sheets;

/// <summary>Finds a statement that one sheet repeats for each entity, in blocks one under another.</summary>
internal static class EntityBlocks
{
    /// <summary>The key that the blocks add.</summary>
    public const string Column = "Entity";

    private const int MinLines = 3;

    /// <summary>The share of a block's lines that the first block must have too.</summary>
    private const double MinShareInCommon = 0.7;

    /// <summary>
    /// The same lines as one statement with a key of entities, or as they are where there are no blocks.
    /// </summary>
    public static StatedLines Join(StatedLines stated, FindingList findings)
    {
        if (!stated.Layout.IsOutline || stated.Table.JoinedOutline is not null || BlocksOf(stated) is not { } blocks)
            return stated;

        var rows = new JoinedRows();
        foreach (var (name, own) in blocks)
        {
            foreach (var (row, joined) in rows.Place(own))
            {
                row.Lines.ForEach(line => line.Labels = [row.Label, name]);
                joined.Lines.AddRange(row.Lines);
            }
        }

        var names = Words.List(blocks.Select(block => block.Name), 6);
        findings.Note(FindingKind.Assumption, blocks[1].Rows[0].Cell, $"the statement is repeated for {names}.");
        var table = stated.Table with
        {
            Columns = Labels.Distinguish([stated.Table.Columns[0], Column]),
            Lines = [.. rows.All.SelectMany(row => row.Lines)],
            JoinedOutline = [.. rows.All],
        };
        return stated with { Table = table, IsByEntity = true };
    }

    /// <summary>A block starts where the first line follows the last, and is named by its own caption.</summary>
    private static List<Block>? BlocksOf(StatedLines stated)
    {
        var rows = Outline.Rows(stated.Table, stated.Layout);
        var lines = rows.FindAll(row => row.Lines.Count > 0);
        var groups = SplitAtFirstLabel(lines);
        if (groups.Count < 2 || !groups.TrueForAll(group => IsLike(group, groups[0])) || !IsStatement(groups[0]))
            return null;

        var tops = groups.Select((_, i) => i == 0 ? 0 : groups[i - 1][^1].Cell.Row + 1);
        var captions = groups.Zip(tops, (group, top) => CaptionOver(group[0], top, stated.Layout)).ToList();
        bool IsOwn((int Row, string Text) line) =>
            !captions.TrueForAll(all => all.Exists(one => one.Text == line.Text));
        var names = captions.ConvertAll(caption => caption.Find(IsOwn));
        var entities = WithoutSharedWords(names.ConvertAll(name => name.Text ?? ""));
        if (
            entities.Distinct().Count() < groups.Count
            || !entities.TrueForAll(name => SheetFamily.CouldBeEntity(Labels.Plain(name)))
        )
            return null;

        // A total that names an entity makes the blocks sections of one statement.
        if (lines.Exists(line => Lexicon.IsTotal(line.Label) && entities.Exists(line.Label.Contains)))
            return null;

        bool IsHeader(OutlineRow row) =>
            row.Lines.Count == 0
            && stated.Layout.Values.Exists(value => !stated.Layout.Grid.IsEmpty(row.Cell.Row, value.Column));
        List<OutlineRow> RowsOf(int block) =>
            rows.FindAll(row =>
                row.Cell.Row > names[block].Row && row.Cell.Row <= groups[block][^1].Cell.Row && !IsHeader(row)
            );
        return [.. entities.Select((entity, block) => new Block(entity, RowsOf(block)))];
    }

    private static List<List<OutlineRow>> SplitAtFirstLabel(List<OutlineRow> lines)
    {
        var ends = Enumerable
            .Range(1, Math.Max(0, lines.Count - 1))
            .Where(i => lines[i].Label == lines[0].Label && lines[i - 1].Label == lines[^1].Label);
        List<int> cuts = [0, .. ends, lines.Count];
        return [.. cuts.Zip(cuts.Skip(1), (from, to) => lines[from..to])];
    }

    private static bool IsLike(List<OutlineRow> block, List<OutlineRow> first)
    {
        var labels = first.Select(row => row.Label).ToHashSet();
        return block.Count >= MinLines
            && block.Count(row => labels.Contains(row.Label)) >= MinShareInCommon * block.Count;
    }

    private static bool IsStatement(List<OutlineRow> block) =>
        block.Exists(row => Lexicon.SideOf(row.Label) is Side.Result or Side.Assets or Side.Liabilities);

    /// <summary>The first text of each row above a block's first line, the nearest first.</summary>
    private static List<(int Row, string Text)> CaptionOver(OutlineRow first, int top, Layout layout)
    {
        var rows = Enumerable.Range(top, first.Cell.Row - top).Reverse();
        var texts = rows.Select(row =>
            (row, Text: layout.Grid.LabelsIn(row, layout.Values[0].Column).FirstOrDefault("").TrimEnd(':'))
        );
        return [.. texts.Where(line => line.Text != "")];
    }

    /// <summary>"Income statement - North" and "Income statement - South" give North and South.</summary>
    private static List<string> WithoutSharedWords(List<string> names)
    {
        var words = names.ConvertAll(name => name.Split(' '));
        var shared = words[0]
            .TakeWhile((word, i) => words.TrueForAll(other => other.Length > i + 1 && other[i] == word))
            .ToList();
        var isTitle =
            shared is [.., [.., ':' or '-' or '–' or ',']] || Lexicon.IsIncomeStatement(string.Join(' ', shared));
        return isTitle ? words.ConvertAll(own => string.Join(' ', own[shared.Count..])) : names;
    }

    private sealed record Block(string Name, List<OutlineRow> Rows);
}
