using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>What is done with key columns, whichever way a table's periods run.</summary>
internal static class KeyColumns
{
    private const int MaxScenarios = 12;
    private const int MaxMeasuresOfAnItem = 6;

    /// <summary>In a file that this product wrote, the keys are the columns before `level`.</summary>
    public static bool TakeOwnOutput(Layout layout, List<CodedColumn> columns)
    {
        var place = columns.FindIndex(column => column.Name.Equals("level", StringComparison.OrdinalIgnoreCase));
        if (place < 0)
            return false;
        var keys = columns[..place];
        bool IsLevel(string label) =>
            label is "" or "Total"
            || label.StartsWith("Level ", StringComparison.Ordinal)
            || keys.Exists(key => label.StartsWith(key.Name, StringComparison.Ordinal));
        if (!columns[place].Labels.TrueForAll(IsLevel))
            return false;

        layout.Keys = keys;
        layout.Level = columns[place];
        layout.Offer = layout.Offer with { Keys = keys.ConvertAll(key => key.Name) };
        return true;
    }

    /// <summary>
    /// Whether a column's labels are unlike things, such as scenarios or currencies, and must not be added.
    /// </summary>
    public static bool IsMeasure(CodedColumn key, Layout layout, ReadContext context)
    {
        if (key.Count < 2 || context.Names(key.Name))
            return false;
        if (Lexicon.IsCurrencyHeading(key.Name))
            return !Lexicon.IsInOneCurrency(layout.ChosenValue ?? "");
        if (Lexicon.IsMeasureHeading(key.Name))
            return true;
        if (key.Count > MaxScenarios)
            return false;

        var labels = key.StatedLabels;
        var areScenarios =
            labels.TrueForAll(Lexicon.IsScenario)
            && labels.Exists(label => label.Length > 3 || Lexicon.IsActual(label));
        var areUnits =
            Labels.Plain(key.Name) is "unit" or "units" && labels.Count(Lexicon.NamesUnit) * 2 > labels.Count;
        var areOfOneItem = Lexicon.IsAmountAndCounts(labels) || Lexicon.CreditMark(key.Name, labels) is not null;
        return areScenarios
            || areUnits
            || labels.TrueForAll(Lexicon.IsVersion)
            || (key.Count <= MaxMeasuresOfAnItem && areOfOneItem);
    }

    /// <summary>
    /// A column with one label throughout says nothing, unless it is the only name that the series has.
    /// </summary>
    public static List<CodedColumn> WithoutConstants(Layout layout, List<CodedColumn> keys, ReadContext context)
    {
        bool Varies(CodedColumn key) => key.Count > 1 || (key.Count == 1 && key.Codes.Contains(0));
        bool IsName(CodedColumn key) =>
            key.Count > 0
            && !Lexicon.IsMeasureHeading(key.Name)
            && !Lexicon.IsCurrencyHeading(key.Name)
            && !layout.Stamps.HasColumn(key.Column);

        var varied = keys.FindAll(key => context.Names(key.Name) || Varies(key));
        return varied.Count > 0 ? varied : keys.FindAll(IsName);
    }

    /// <summary>
    /// Repeats each outer label that is written once above its rows. A parent column is blank for another reason.
    /// </summary>
    public static void FillDown(Layout layout)
    {
        var hasOuterLabel = new bool[layout.Rows.Count];
        foreach (var key in layout.Keys)
        {
            var headings = layout.HeadingRows.FindAll(row =>
                row < layout.Rows[^1] && !layout.Grid.IsEmpty(row, key.Column)
            );
            var hasInner = key != layout.Keys[^1] || layout.Stamps.Columns.Any(period => period.Column > key.Column);
            var isGivenAbove = key.IsGivenOnce() || (headings.Count > 0 && key.Codes[0] == 0);
            if (!hasInner || !isGivenAbove || Lexicon.IsParent(key.Name))
                return;
            FillDown(layout, key, new Queue<int>(headings), hasOuterLabel);
        }
    }

    /// <summary>A label runs down until the next one, or until a column further out starts a new block.</summary>
    private static void FillDown(Layout layout, CodedColumn key, Queue<int> headings, bool[] hasOuterLabel)
    {
        var current = 0;
        for (var place = 0; place < key.Codes.Length; place++)
        {
            while (headings.TryPeek(out var heading) && heading < layout.Rows[place])
            {
                var label = layout.Grid.Label(headings.Dequeue(), key.Column).TrimEnd(':');
                if (!key.Labels.Contains(label))
                    key.Labels.Add(label);
                current = key.Labels.IndexOf(label);
            }

            hasOuterLabel[place] |= key.Codes[place] != 0;
            if (hasOuterLabel[place])
                current = key.Codes[place];
            key.Codes[place] = current;
        }
    }
}
