using MudBlazor;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>
/// MudBlazor's share of the theme. The same colours stand in wwwroot/css/theme.css for everything else.
/// </summary>
internal static class Theme
{
    public static MudTheme Mud { get; } =
        new()
        {
            PaletteLight = new PaletteLight
            {
                Primary = "#1d5fc2",
                Secondary = "#566173",
                Info = "#1d5fc2",
                Success = "#0b6e52",
                Warning = "#8a5200",
                Error = "#b3261e",
                TextPrimary = "#182130",
                TextSecondary = "#566173",
                TextDisabled = "#6b7686",
                ActionDefault = "#566173",
                ActionDisabled = "#8b95a5",
                Background = "#f4f6f9",
                Surface = "#ffffff",
                LinesDefault = "#e1e6ed",
                LinesInputs = "#c3cbd7",
            },
            PaletteDark = new PaletteDark
            {
                Primary = "#7db1ff",
                PrimaryContrastText = "#0b1626",
                Secondary = "#a2adbf",
                Info = "#7db1ff",
                InfoContrastText = "#0b1626",
                Success = "#5fd0ab",
                SuccessContrastText = "#0b1626",
                Warning = "#f0bd66",
                WarningContrastText = "#0b1626",
                Error = "#ff9a90",
                ErrorContrastText = "#0b1626",
                TextPrimary = "#e7ecf4",
                TextSecondary = "#a2adbf",
                TextDisabled = "#8591a4",
                ActionDefault = "#a2adbf",
                ActionDisabled = "#6b788c",
                Background = "#0f141c",
                Surface = "#181f2a",
                LinesDefault = "#2a3442",
                LinesInputs = "#445164",
            },
            LayoutProperties = new LayoutProperties { DefaultBorderRadius = "7px" },
            Typography = new Typography
            {
                Default = new DefaultTypography
                {
                    FontFamily = ["Inter", "system-ui", "sans-serif"],
                    FontSize = ".875rem",
                    LetterSpacing = "normal",
                },
                Body1 = new Body1Typography { FontSize = ".875rem", LetterSpacing = "normal" },
                H6 = new H6Typography
                {
                    FontSize = "1.0625rem",
                    FontWeight = "600",
                    LetterSpacing = "normal",
                },
                Button = new ButtonTypography
                {
                    FontSize = ".8125rem",
                    FontWeight = "550",
                    LetterSpacing = "normal",
                    TextTransform = "none",
                },
            },
        };
}
