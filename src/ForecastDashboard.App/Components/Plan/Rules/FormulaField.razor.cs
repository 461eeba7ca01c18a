using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.App.Components.Kit;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Plan.Rules;

public sealed partial class FormulaField
{
    private const int MaxOptions = 8;
    private const int MaxLength = 2000;
    private const string Example = "\"Social charges\" = 22% * Salaries";

    private TextField<string> _field = null!;
    private Completion? _completion;
    private RuleError? _error;
    private string _typed = "";
    private int _caret;

    [Parameter]
    public string Text { get; set; } = "";

    [Parameter]
    public EventCallback<string> TextChanged { get; set; }

    protected override void OnParametersSet()
    {
        if (Text != _typed)
            _caret = Text.Length;
        _typed = Text;

        var rules = View.RulesOnShow();
        _completion = RuleEditor.Complete(Text, _caret, View.Hierarchy, rules);
        _error = string.IsNullOrWhiteSpace(Text) ? null : RuleEditor.Check(Text, View.Hierarchy, rules);
    }

    /// <summary>
    /// After any keystroke, the caret stands before the ending that the old text and the new one share.
    /// </summary>
    private static int CaretAfter(string before, string after)
    {
        var start = before.AsSpan().CommonPrefixLength(after);
        var sharedEnding = before[start..]
            .Reverse()
            .Zip(after[start..].Reverse())
            .TakeWhile(pair => pair.First == pair.Second);
        return after.Length - sharedEnding.Count();
    }

    private Task TypeAsync(string? text) => ChangeAsync(text ?? "", CaretAfter(_typed, text ?? ""));

    private Task ChangeAsync(string text, int caret)
    {
        _typed = text;
        _caret = caret;
        return TextChanged.InvokeAsync(text);
    }

    private async Task CompleteAsync(string option)
    {
        var (start, length, _) = _completion!;
        await ChangeAsync(Text[..start] + option + Text[(start + length)..], start + option.Length);
        await _field.SelectRangeAsync(_caret, _caret);
    }
}
