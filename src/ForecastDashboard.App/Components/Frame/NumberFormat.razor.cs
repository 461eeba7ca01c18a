using ForecastDashboard.Engine;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Frame;

public sealed partial class NumberFormat
{
    private static readonly (double, string)[] Sizes =
    [
        .. Numbers.Scales.Select(scale => (scale.Size, TitleOf(scale.Word, scale.Suffix))),
    ];

    private Task _saving = Task.CompletedTask;
    private string? _refusal;

    [Inject]
    private DataSetSettings DataSetSettings { get; set; } = null!;

    private DisplaySettings Settings { get; set; } = new();

    private string Example => View.Numbers.Amount(View.Outlook.Headline.Point.Mean);

    private bool Locked => !View.Info.CanEdit;

    protected override void Build()
    {
        if (_saving.IsCompleted)
            Settings = View.Numbers.Settings;
    }

    private static string TitleOf(string word, string suffix) =>
        word == "" ? "Ones" : $"{char.ToUpperInvariant(word[0])}{word[1..]} ({suffix})";

    // Changes made in quick succession are saved in order, each on top of the last.
    private Task SaveAsync(DisplaySettings settings)
    {
        Settings = settings;
        _saving = SaveAfterAsync(_saving, settings);
        return _saving;
    }

    private async Task SaveAfterAsync(Task earlier, DisplaySettings settings)
    {
        await earlier;
        try
        {
            await DataSetSettings.SaveDisplayAsync(View.Info.Id, settings);
            _refusal = null;
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
            Settings = View.Numbers.Settings;
        }
    }
}
