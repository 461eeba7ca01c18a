using System.Runtime.InteropServices;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// A column's different labels, and for each row of a table which one it has. Label 0 is the empty one.
/// </summary>
internal sealed record CodedColumn(int Column, string Name, List<string> Labels, int[] Codes)
{
    /// <summary>How many labels there are besides the empty one.</summary>
    public int Count => Labels.Count - 1;

    /// <summary>The labels besides the empty one.</summary>
    public List<string> StatedLabels => Labels[1..];

    public static CodedColumn Of(Grid grid, int column, string name, List<int> rows)
    {
        List<string> labels = [""];
        var codeOfText = new Dictionary<string, int> { [""] = 0 };
        var codeOfSpan = codeOfText.GetAlternateLookup<ReadOnlySpan<char>>();
        var codes = new int[rows.Count];
        var previousId = 0u;
        var code = 0;
        for (var i = 0; i < codes.Length; i++)
        {
            var id = grid.Id(rows[i], column);
            if (id != previousId && !codeOfSpan.TryGetValue(grid[rows[i], column], out code))
            {
                var label = grid.Label(rows[i], column);
                if (codeOfText.TryAdd(label, labels.Count))
                    labels.Add(label);
                code = codeOfText[label];
                codeOfSpan[grid[rows[i], column]] = code;
            }

            previousId = id;
            codes[i] = code;
        }

        return new CodedColumn(column, name, labels, codes);
    }

    /// <summary>
    /// Numbers the different combinations of labels in order of appearance, and gives the first row of each.
    /// </summary>
    public static (int[] GroupOfRow, List<int> FirstRows) Group(IEnumerable<int[]> columns, int rows)
    {
        var groups = new int[rows];
        List<int> firstRows = rows > 0 ? [0] : [];
        foreach (var codes in columns)
        {
            var numbers = new Dictionary<(int Group, int Code), int>();
            firstRows = [];
            for (var row = 0; row < rows; row++)
            {
                var pair = (groups[row], codes[row]);
                ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, pair, out var isKnown);
                if (!isKnown)
                {
                    number = firstRows.Count;
                    firstRows.Add(row);
                }

                groups[row] = number;
            }
        }

        return (groups, firstRows);
    }

    public string LabelAt(int place) => Labels[Codes[place]];

    /// <summary>The same column over some of its rows, without the labels that only the others have.</summary>
    public CodedColumn Only(int[] places)
    {
        var newCodes = new OrderedDictionary<int, int> { [0] = 0 };
        var codes = new int[places.Length];
        foreach (var (i, place) in places.Index())
        {
            newCodes.TryAdd(Codes[place], newCodes.Count);
            codes[i] = newCodes[Codes[place]];
        }

        return this with
        {
            Labels = [.. newCodes.Keys.Select(code => Labels[code])],
            Codes = codes,
        };
    }

    /// <summary>Whether each label is written once, at the top of its rows, as in a pivot table.</summary>
    public bool IsGivenOnce()
    {
        if (Codes.Length == 0 || Codes[0] == 0 || !Codes.Contains(0))
            return false;
        for (var i = 1; i < Codes.Length; i++)
        {
            if (Codes[i] != 0 && Codes[i] == Codes[i - 1])
                return false;
        }

        return true;
    }
}
