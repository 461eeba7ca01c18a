using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Kit;

public sealed partial class Choice<T>
{
    /// <summary>Letters that follow each other faster than this are searched for as one word.</summary>
    private static readonly TimeSpan TypingPause = TimeSpan.FromSeconds(1);

    private List<T> _values = [];
    private List<Entry> _entries = [];

    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    [Parameter, EditorRequired]
    public IEnumerable<(T Value, string Text)> Choices { get; set; } = [];

    [Parameter]
    public T? Value { get; set; }

    [Parameter]
    public EventCallback<T> ValueChanged { get; set; }

    /// <summary>Which choices are listed but cannot be taken.</summary>
    [Parameter]
    public Func<T, bool>? Unavailable { get; set; }

    [Parameter]
    public string? Hint { get; set; }

    /// <summary>Puts the label beside the list instead of above it.</summary>
    [Parameter]
    public bool Inline { get; set; }

    [Parameter]
    public bool Disabled { get; set; }

    protected override object? Look => (Label, Hint, Inline, Disabled, Chosen, _entries);

    private Entry? Chosen => _entries.ElementAtOrDefault(_values.FindIndex(value => Equals(value, Value)));

    /// <summary>Tells the style sheet how many letters to make room for.</summary>
    private string Width => $"--letters: {_entries.Max(entry => (int?)entry.Text.Length) ?? 0}";

    protected override void OnParametersSet()
    {
        var choices = Choices.ToList();
        _values = choices.ConvertAll(choice => choice.Value);
        List<Entry> entries =
        [
            .. choices.Select((choice, i) => new Entry(i, choice.Text, Unavailable?.Invoke(choice.Value) ?? false)),
        ];
        if (!entries.SequenceEqual(_entries))
            _entries = entries;
    }

    private Task ChooseAsync(Entry? entry)
    {
        if (entry is null || !_entries.Contains(entry))
            return Task.CompletedTask;

        // MudSelect keeps its own choice until its Value changes. Passing this one on lets a refusal undo it.
        Value = _values[entry.Index];
        StateHasChanged();
        return ValueChanged.InvokeAsync(Value);
    }

    /// <summary>What the list holds in place of a value, so that null and default values can be chosen too.</summary>
    private sealed record Entry(int Index, string Text, bool IsUnavailable);
}
