using MudBlazor;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>The one button that a form or a screen leads to.</summary>
public sealed class PrimaryButton : MudButton
{
    public PrimaryButton()
    {
        Variant = Variant.Filled;
        Color = Color.Primary;
        DropShadow = false;
    }
}

/// <summary>An ordinary button. A plain <see cref="MudButton"/> is the quiet one, for toolbars and tables.</summary>
public sealed class OutlinedButton : MudButton
{
    public OutlinedButton() => Variant = Variant.Outlined;
}
