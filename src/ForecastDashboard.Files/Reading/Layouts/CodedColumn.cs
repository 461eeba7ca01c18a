using System.Runtime.InteropServices;
using ForecastDashboard.Files.Reading.Cells;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>A column's different labels, and for each row of a table which one it has. Label 0 is the empty one.</summary>
internal sealed record CodedColumn(int Column, string Name, List<string> Labels, int[] Codes)
{
    /// <summary>How many labels there are besides the empty one.</summary>
    public int Count => Labels.Count - 1;

    public static CodedColumn Of(Grid grid, int column, string name, List<int> rows)
    {
        List<string> labels = [""];
        var byText = new Dictionary<string, int> { [""] = 0 };
        var lookup = byText.GetAlternateLookup<ReadOnlySpan<char>>();
        var codes = new int[rows.Count];
        var (lastId, code) = (0u, 0);
        for (var i = 0; i < codes.Length; i++)
        {
            var id = grid.Id(rows[i], column);
            if (id != lastId && !lookup.TryGetValue(grid[rows[i], column], out code))
            {
                var label = Files.Reading.Values.Labels.Tidy(grid[rows[i], column]);
                if (byText.TryAdd(label, labels.Count))
                    labels.Add(label);
                lookup[grid[rows[i], column]] = code = byText[label];
            }

            (lastId, codes[i]) = (id, code);
        }

        return new CodedColumn(column, name, labels, codes);
    }

    /// <summary>Numbers the different combinations of labels in order of appearance, and gives the first row of each.</summary>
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
                ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    numbers,
                    (groups[row], codes[row]),
                    out var seen
                );
                if (!seen)
                {
                    number = firstRows.Count;
                    firstRows.Add(row);
                }

                groups[row] = number;
            }
        }

        return (groups, firstRows);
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
