using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Ledgers;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Import.Maps;

public sealed partial class MapActions
{
    private Question? _asked;
    private IReadOnlyList<MapRow> _askedOf = [];
    private string _name = "";
    private MapRow? _target;
    private string? _refusal;

    /// <summary>An edit that needs a name or a place before it can be made.</summary>
    private enum Question
    {
        Rename,
        Group,
        Move,
        Merge,
    }

    [CascadingParameter]
    private MapSelection Ticked { get; set; } = null!;

    private List<MapRow> TargetsOf(Question question) => question == Question.Move ? Ticked.Groups : Ticked.Peers;

    private void Ask(Question question)
    {
        _asked = question;
        _askedOf = Ticked.Rows;
        _name = question == Question.Rename ? Ticked.Rows[0].Label : "";
        _target = TargetsOf(question).FirstOrDefault();
    }

    private async Task AnswerAsync()
    {
        var name = _name.Trim();
        await (
            _asked switch
            {
                Question.Rename => EachAsync((edit, series) => edit.Rename(series, name)),
                Question.Move => EachAsync((edit, series) => edit.Move(series, _target!.Series)),
                Question.Merge => EachAsync((edit, series) => edit.Merge(series, _target!.Series)),
                _ => EditAsync(options => EditorOf(options).Group([.. Ticked.Rows.Select(row => row.Series)], name)),
            }
        );
        if (_refusal is null)
        {
            _asked = null;
            Ticked.Clear();
        }
    }

    private Task ShiftAsync(int places) => EditAsync(options => EditorOf(options).Reorder(Ticked.Shifted(places)!));

    private Task SetKindAsync(SeriesKind kind) => EachAsync((edit, line) => edit.SetKind(line, kind));

    private Task SetSenseAsync(Sense sense) => EachAsync((edit, line) => edit.SetSense(line, sense));

    private LineEditor EditorOf(ReadOptions options) => new(options, Ticked.Hierarchy);

    private Task EachAsync(Func<LineEditor, Series, ReadOptions> edit) =>
        EditAsync(options => Ticked.Rows.Aggregate(options, (edited, row) => edit(EditorOf(edited), row.Series)));

    private async Task EditAsync(Func<ReadOptions, ReadOptions> edit)
    {
        _refusal = null;
        try
        {
            await Set(edit);
        }
        catch (InputException refused)
        {
            _refusal = Sentence(refused.Problem);
        }
    }
}
