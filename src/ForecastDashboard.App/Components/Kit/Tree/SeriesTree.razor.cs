using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using MudBlazor.Utilities;

namespace ForecastDashboard.App.Components.Kit.Tree;

/// <summary>
/// A searchable tree that follows the WAI-ARIA tree pattern. Only the rows in sight reach the browser.
/// </summary>
public sealed partial class SeriesTree
{
    private const int TreeRowHeight = 28;
    private const int FoundRowHeight = 42;
    private const int PageRows = 15;

    private readonly string _id = $"tree-{Guid.NewGuid():N}";
    private (Hierarchy? Hierarchy, SeriesKey? Slice) _built;
    private Outline _tree = new([]);
    private Outline? _found;
    private Outline.Node? _active;
    private int _activeRow;
    private Trail? _selected;
    private string? _revealed;
    private string _search = "";

    [Parameter, EditorRequired]
    public Hierarchy Hierarchy { get; set; } = null!;

    /// <summary>The series to mark and to bring into sight; the first top line where null.</summary>
    [Parameter]
    public SeriesKey? Selected { get; set; }

    /// <summary>The name of the split by which the selected series opens.</summary>
    [Parameter]
    public string? By { get; set; }

    [Parameter]
    public EventCallback<SeriesKey> OnSelect { get; set; }

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    private bool Searching => _found is not null;

    private Outline Shown => _found ?? _tree;

    private string? SearchStatus =>
        _found?.Rows.Count switch
        {
            null => null,
            0 => "No series matches. Try fewer letters.",
            int count => $"{count.ToString("N0", Preferences.Locale)} found",
        };

    private bool HasLines => Hierarchy.Structure.HasLines;

    private int RowHeight => Searching ? FoundRowHeight : TreeRowHeight;

    protected override void OnParametersSet()
    {
        if (_built.Hierarchy != Hierarchy)
        {
            _found = null;
            _search = "";
            _revealed = null;
        }

        if (_revealed == $"{Selected} by {By}")
            return;
        _revealed = $"{Selected} by {By}";
        _selected = Trail.To(Hierarchy, Selected);
        var slice = HasLines && _selected is not null ? Hierarchy.SliceOf(_selected.Series) : SeriesKey.Total;
        if (_built != (Hierarchy, slice))
            Build(slice);
        if (!Searching)
            Reveal();
    }

    /// <summary>Outer labels tell results apart least, so they come last, where a narrow pane cuts them off.</summary>
    private static string PlaceOf(Series found) =>
        string.Join(", ", found.Key.Parts.SkipLast(1).Reverse().Select(part => part.Label));

    private static string NameOf(Series found) => found.Key.Parts is [.., var last] ? last.Label : found.Name;

    /// <summary>A statement opens by its accounts and formulas. Its slices are picked, and not opened.</summary>
    private void Build(SeriesKey slice)
    {
        _built = (Hierarchy, slice);
        var sliceColumns = HasLines ? Hierarchy.Structure.Slices.SelectMany(columns => columns).ToHashSet() : [];
        _tree = new Outline(Trail.Tops(Hierarchy, slice), split => !sliceColumns.Contains(split.Name));
    }

    private void Reveal()
    {
        if (_selected is null)
        {
            MoveTo(0);
            return;
        }

        // A line also stands under each formula that has it, and stays at the place that was chosen.
        var isChosenHere = HasLines && _active?.Trail.Series == _selected.Series && _tree.Rows.Contains(_active);
        var chosen = isChosenHere ? _active!.Trail : _selected;
        MoveTo(_tree.Reveal(chosen, SplitToOpen(chosen.Series)));
    }

    /// <summary>A subtotal stays closed, since its parts stand above it already.</summary>
    private Split? SplitToOpen(Series series)
    {
        if (HasLines)
            return series.Splits.FirstOrDefault(split => Hierarchy.Structure.LineColumns.Contains(split.Name));
        return series.Splits.FirstOrDefault(split => split.Name == By) ?? series.Splits.ElementAtOrDefault(0);
    }

    private string ClassOf(Outline.Node node) =>
        new CssBuilder()
            .AddClass("active", node == _active)
            .AddClass("subtotal", node.Depth == 0 && !Searching && Hierarchy.FormulasOf(node.Trail.Series).Count > 0)
            .AddClass("measure", node.Depth == 0 && !Searching && Hierarchy.IsMeasure(node.Trail.Series))
            .Build();

    private bool CanOpen(Outline.Node node) => !Searching && node.Split is not null;

    private void MoveTo(Outline.Node? node)
    {
        _active = node;
        _activeRow = node is null ? 0 : Shown.Rows.IndexOf(node);
    }

    private void MoveTo(int row) =>
        MoveTo(Shown.Rows.Count == 0 ? null : Shown.Rows[Math.Clamp(row, 0, Shown.Rows.Count - 1)]);

    private void Search(string? text)
    {
        _search = text ?? "";
        _found = string.IsNullOrWhiteSpace(text) ? null : Outline.Search(Hierarchy, text);
        if (Searching)
            MoveTo(0);
        else
            Reveal();
    }

    private void Toggle(Outline.Node node)
    {
        _tree.SetOpen(node, !node.IsOpen);
        MoveTo(node);
    }

    private Task SelectAsync(Outline.Node node)
    {
        MoveTo(node);
        return OnSelect.InvokeAsync(node.Trail.Key);
    }

    private Task OnSearchKeyAsync(KeyboardEventArgs press) =>
        press.Key == "Enter" && Searching && _active is not null ? SelectAsync(_active) : Task.CompletedTask;

    private async Task OnKeyAsync(KeyboardEventArgs press)
    {
        if (_active is not { } node || press.CtrlKey || press.AltKey || press.MetaKey)
            return;
        switch (press.Key)
        {
            case "ArrowDown":
                MoveTo(_activeRow + 1);
                break;
            case "ArrowUp":
                MoveTo(_activeRow - 1);
                break;
            case "PageDown":
                MoveTo(_activeRow + PageRows);
                break;
            case "PageUp":
                MoveTo(_activeRow - PageRows);
                break;
            case "Home":
                MoveTo(0);
                break;
            case "End":
                MoveTo(int.MaxValue);
                break;
            case "ArrowRight" when CanOpen(node) && node.IsOpen:
                MoveTo(_activeRow + 1);
                break;
            case "ArrowRight" when CanOpen(node):
                Toggle(node);
                break;
            case "ArrowLeft" when node.IsOpen:
                Toggle(node);
                break;
            case "ArrowLeft" when node.Parent is not null:
                MoveTo(node.Parent);
                break;
            case "Enter" or " ":
                await SelectAsync(node);
                break;
            case "Escape":
                Search("");
                break;
            case { Length: 1 }:
                MoveTo(NextStartingWith(press.Key) ?? node);
                break;
        }
    }

    private Outline.Node? NextStartingWith(string letter) =>
        Shown
            .Rows.Skip(_activeRow + 1)
            .Concat(Shown.Rows.Take(_activeRow))
            .FirstOrDefault(node => node.Trail.Label.StartsWith(letter, StringComparison.OrdinalIgnoreCase));
}
