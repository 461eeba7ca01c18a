using System.Globalization;
using MudBlazor;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>A compact text field. The browser checks <c>Required</c> and the limits when its form is sent.</summary>
public class TextField<T> : MudTextField<T>
{
    public TextField()
    {
        Variant = Variant.Outlined;
        ShrinkLabel = true;
        Culture = CultureInfo.InvariantCulture;
    }

    // MudBlazor's own check would mark a required field as wrong whenever a form is emptied after saving.
    protected override Task ValidateValue() => Task.CompletedTask;
}

/// <summary>
/// A number, which the browser reads in its user's locale and holds to <c>min</c> and <c>max</c>.
/// <see cref="MudNumericField{T}"/> would move a number that is out of range to the limit without a word.
/// </summary>
public sealed class NumberField<T> : TextField<T>
{
    public NumberField() => InputType = InputType.Number;
}

/// <summary>A day, which the browser shows in its user's locale.</summary>
public sealed class DateField : TextField<DateOnly?>
{
    public DateField()
    {
        InputType = InputType.Date;
        Format = "yyyy-MM-dd";
    }
}

/// <summary>A compact checkbox. The content is its label.</summary>
public sealed class CheckBox : MudCheckBox<bool>
{
    public CheckBox()
    {
        Color = Color.Primary;
        UncheckedColor = Color.Secondary;
        Size = Size.Small;
        Dense = true;
        Ripple = false;
    }
}
