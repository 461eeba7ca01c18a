using System.Text.Json.Serialization;

namespace ForecastDashboard.Files.Reading.Ledgers;

internal enum EditKind
{
    /// <summary>The label becomes <see cref="LineEdit.To"/>, and is merged with a line of that name.</summary>
    Rename,

    /// <summary>The label goes under the labels of <see cref="LineEdit.Under"/>.</summary>
    Move,

    /// <summary>The label is a new subtotal of <see cref="LineEdit.Labels"/>.</summary>
    Subtotal,

    /// <summary>The new line <see cref="LineEdit.To"/> stands beside the label in every formula.</summary>
    Split,

    /// <summary>The labels of <see cref="LineEdit.Labels"/> stand in that order.</summary>
    Reorder,
    FlipSign,

    /// <summary>The label has the <see cref="LineEdit.Kind"/> or the <see cref="LineEdit.Sense"/> given.</summary>
    Describe,
}

/// <summary>One change to the lines and slices on show, in the labels that they had when it was made.</summary>
internal sealed record LineEdit(EditKind Does, string Column, string Label)
{
    /// <summary>The labels in other columns that tell it from its namesakes; null where it has none.</summary>
    public IReadOnlyDictionary<string, string>? Within { get; init; }

    public string? To { get; init; }

    /// <summary>Its new label in each column further out.</summary>
    public IReadOnlyDictionary<string, string>? Under { get; init; }

    /// <summary>Whether the one column of <see cref="Under"/> is new, and stands directly over this one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool MakesColumn { get; init; }

    public IReadOnlyList<string>? Labels { get; init; }

    public SeriesKind? Kind { get; init; }

    public Sense? Sense { get; init; }

    public override string ToString() =>
        Does switch
        {
            EditKind.Rename => $"{Words.Quote(Label)} becomes {Words.Quote(To)}",
            EditKind.Move => $"{Words.Quote(Label)} goes under {Words.Quote(string.Join(" / ", Under!.Values))}",
            EditKind.Subtotal => $"{Words.Quote(Label)} is the sum of {Words.List(Labels!, 4)}",
            EditKind.Split => $"{Words.Quote(To)} is a line beside {Words.Quote(Label)}",
            EditKind.Reorder => $"{Words.List(Labels!, 4)} stand in this order",
            EditKind.FlipSign => $"{Words.Quote(Label)} changes sign",
            _ when Kind is not null => $"{Words.Quote(Label)} is a {(Kind == SeriesKind.Flow ? "flow" : "balance")}",
            _ => $"{Words.Quote(Label)} is {(Sense == Engine.Sense.Cost ? "a cost" : "income")}",
        };
}
