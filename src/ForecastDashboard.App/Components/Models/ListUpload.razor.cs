using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Models;

public sealed partial class ListUpload
{
    private const int MostMegabytes = 8;

    private byte[] _content = [];
    private string _name = "";
    private ReadOptions _options = new();
    private IReadOnlyList<Answer> _answers = [];
    private string? _problem;

    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    [Parameter]
    public bool Disabled { get; set; }

    /// <summary>
    /// Reads the file, or throws <see cref="InputException"/>. As an event callback, its refusal would end the session.
    /// </summary>
    [Parameter, EditorRequired]
    public Func<ListFile, Task> Read { get; set; } = null!;

    private async Task TakeAsync(IBrowserFile file)
    {
        _name = file.Name;
        _answers = [];
        try
        {
            if (file.Size > MostMegabytes << 20)
            {
                _problem = $"the file is larger than {MostMegabytes} MB. Keep only the columns that you need.";
                return;
            }

            await using var stream = file.OpenReadStream(MostMegabytes << 20);
            using var content = new MemoryStream();
            await stream.CopyToAsync(content);
            _content = content.ToArray();
            await ReadAsync(new ReadOptions());
        }
        catch (Exception failure)
            when (failure is IOException or TimeoutException or JSException or InvalidOperationException)
        {
            _problem =
                "the file could not be uploaded. If it is open in another program, close it there and try again.";
        }
    }

    private async Task ReadAsync(ReadOptions options)
    {
        _options = options;
        _problem = null;
        _answers = [];
        try
        {
            using var content = new MemoryStream(_content);
            await Read(new ListFile(_name, content) { Options = options });
        }
        catch (InputException refused)
        {
            (_problem, _answers) = refused is ReadException { Answers.Count: > 0 } question
                ? (question.Cause, question.Answers)
                : (refused.Message, []);
        }
    }
}
