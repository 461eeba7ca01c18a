using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// Where the same lines come again in another version or another unit, one under the other, keeps one block of them.
/// </summary>
internal sealed class Versions(Layout layout, int firstColumn, ReadContext context)
{
    private const int MaxCaptionRows = 8;

    private readonly Grid _grid = layout.Grid;

    public void KeepOne(List<int> repeatedHeaders)
    {
        var blocks = UnderCaptions(repeatedHeaders) ?? UnderHeadings();
        if (blocks.Count < 2 || blocks.DistinctBy(block => block.Name).Count() < blocks.Count)
            return;

        var names = blocks.ConvertAll(block => block.Name);
        var asked = Labels.Find(names, context.Options.Measure);
        var kept =
            asked >= 0 ? blocks[asked] : blocks.MaxBy(block => (context.PlanRank(block.Name), Preference(block.Name)))!;
        var labels = kept.Rows.Select(LabelOf).ToHashSet();
        bool IsAnotherVersion(Block block) =>
            block != kept
            && (block.IsCaptioned || block.Rows.Count(row => labels.Contains(LabelOf(row))) * 2 > block.Rows.Count);
        var others = blocks.FindAll(IsAnotherVersion);
        if (others.Count == 0)
            return;

        Report(kept, others, isAsked: asked >= 0);
        foreach (var other in others)
        {
            layout.Rows.RemoveAll(row => row >= other.Rows[0] && row <= other.Rows[^1]);
            layout.HeadingRows.RemoveAll(row => (row >= other.Start && row <= other.Rows[^1]) || row == kept.Start);
            context.ExplainedRows.UnionWith(other.Rows);
        }

        layout.Offer = layout.Offer with { Measures = names.FindAll(name => name != "") };
        if (!kept.IsCaptioned)
            return;

        // The captions and legends between the blocks head nothing.
        layout.HeadingRows.RemoveAll(row => row <= kept.Start);
        layout.ChosenBlock = kept.Name;
        layout.Captions.Add(kept.Name);
    }

    private static (bool IsActual, (bool, bool, bool, bool) Others) Preference(string name) =>
        (Lexicon.IsActual(name), Lexicon.Preference(name));

    private static bool IsVersion(string text) =>
        Lexicon.IsScenario(text) || Lexicon.IsCount(text) || Lexicon.IsVersion(text);

    private string LabelOf(int row) => string.Join(' ', _grid.LabelsIn(row, firstColumn));

    /// <summary>The blocks that headings such as Budget or Seasonally adjusted start.</summary>
    private List<Block> UnderHeadings()
    {
        var starts = layout.HeadingRows.FindAll(row => IsVersion(LabelOf(row)) || IsUnit(LabelOf(row)));
        if (starts.Count == 0)
            return [];
        var groups = layout.Rows.GroupBy(row => starts.LastOrDefault(start => start < row, -1));
        return [.. groups.Select(rows => new Block(rows.Key, rows.Key < 0 ? "" : LabelOf(rows.Key), [.. rows]))];
    }

    private static bool IsUnit(string heading) =>
        Lexicon.Unit(heading) is { } unit && unit.Length * 2 >= heading.Length;

    /// <summary>
    /// The blocks that repeat the header, where the text above each gives it a unit or a version of its own.
    /// </summary>
    private List<Block>? UnderCaptions(List<int> repeatedHeaders)
    {
        if (repeatedHeaders.Count == 0 || context.IsFirstEdition)
            return null;
        List<int> starts = [layout.HeaderRows[0], .. repeatedHeaders];
        var groups = layout.Rows.GroupBy(row => starts.Last(start => start < row)).ToList();
        var captions = groups.ConvertAll(rows => CaptionAbove(rows.Key));
        bool IsOwn(string text) => !captions.TrueForAll(caption => caption.Contains(text));
        bool IsTelling(string text) =>
            Lexicon.NamesUnit(text) || IsVersion(text) || Lexicon.MentionsPlan(text) || Lexicon.MentionsActual(text);

        var names = captions.ConvertAll(caption => caption.Find(text => IsOwn(text) && IsTelling(text)) ?? "");
        if (names.TrueForAll(name => name == ""))
            return null;
        return [.. groups.Zip(names, (rows, name) => new Block(rows.Key, name, [.. rows], IsCaptioned: true))];
    }

    /// <summary>The text between a header and the last row of values above it, nearest first.</summary>
    private List<string> CaptionAbove(int header)
    {
        var caption = new List<string>();
        for (
            var row = header - 1;
            row >= Math.Max(0, header - MaxCaptionRows) && layout.Rows.BinarySearch(row) < 0;
            row--
        )
            caption.AddRange(_grid.LabelsIn(row));
        return caption;
    }

    private void Report(Block kept, List<Block> others, bool isAsked)
    {
        var named = others.ConvertAll(block => block.Name).FindAll(name => name != "");
        var under = named.Count == 0 ? "" : $" under {Words.List(named)}";
        var read = kept.Name == "" ? "" : $" {Words.Quote(kept.Name)} was read.";
        var next = others[0].Name;
        context.Findings.Add(
            new(
                FindingKind.Assumption,
                $"the same lines come again{under}, and were set aside.{read}",
                _grid.At(others[0].Rows[0], 0),
                !isAsked
            )
            {
                Remedy = Advice.ToSet("To read them instead, name their heading", nameof(ReadOptions.Measure)),
                Fix = new("Read these instead", options => options with { Measure = next == "" ? null : next }),
            }
        );
    }

    private sealed record Block(int Start, string Name, List<int> Rows, bool IsCaptioned = false);
}
