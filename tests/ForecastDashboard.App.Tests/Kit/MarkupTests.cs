using System.Text.RegularExpressions;

namespace ForecastDashboard.App.Tests.Kit;

public sealed partial class MarkupTests
{
    private static string[] Files =>
        Directory.GetFiles(
            Path.Combine(Repository.Root, "src", "ForecastDashboard.App", "Components"),
            "*.razor",
            SearchOption.AllDirectories
        );

    [Fact]
    public void Every_control_is_MudBlazors_but_for_our_own_grids_and_tables()
    {
        string[] ours =
        [
            "OverrideGrid.razor: input", // the cells of the grid
            "PastePage.razor: textarea", // a pasted grid, which is too large to bind
            "StatementView.razor: button", // the arrow that opens a row
        ];

        var found =
            from file in Files
            from control in RawControl().Matches(File.ReadAllText(file))
            select $"{Path.GetFileName(file)}: {control.Groups[1].Value}";

        Assert.Equal(ours, found.Order(StringComparer.Ordinal));
    }

    [GeneratedRegex(@"<(button|input|select|textarea|dialog|Input[A-Z]\w*)\b")]
    private static partial Regex RawControl();
}
