using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;

namespace ForecastDashboard.App.Components.Kit.Tree;

/// <summary>
/// A searchable tree that follows the WAI-ARIA tree pattern. Only the rows in sight reach the browser.
/// </summary>
public sealed partial class SeriesTree
{
    private const int RowHeight = 28;
    private const int PageRows = 15;

    private readonly string _id = $"tree-{Guid.NewGuid():N}";
    private Hierarchy? _built;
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

    protected override void OnParametersSet()
    {
        if (_built != Hierarchy)
        {
            _built = Hierarchy;
            _tree = new Outline([.. Hierarchy.Roots.Select(Trail.Top)]);
            _found = null;
            _search = "";
            _revealed = null;
            if (!Hierarchy.Structure.HasTotal)
                _tree.OpenWhileShort();
        }

        if (_revealed == $"{Selected} by {By}")
            return;
        _revealed = $"{Selected} by {By}";
        _selected = Trail.To(Hierarchy, Selected);
        if (!Searching)
            Reveal();
    }

    private void Reveal()
    {
        // A line that several formulas share stands in several places, and stays at the one that was chosen.
        var chosen =
            Hierarchy.Structure.HasTotal || _active?.Trail.Series != _selected?.Series || !_tree.Rows.Contains(_active!)
                ? _selected
                : _active!.Trail;
        MoveTo(
            chosen is null
                ? _tree.Rows[0]
                : _tree.Reveal(
                    chosen,
                    chosen.Series.Splits.FirstOrDefault(split => split.Name == By)
                        ?? chosen.Series.Splits.ElementAtOrDefault(0)
                )
        );
    }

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
