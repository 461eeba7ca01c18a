using System.Globalization;
using Microsoft.AspNetCore.Components;
using MudBlazor.Utilities;

namespace ForecastDashboard.App.Components.Kit.Tables;

public sealed partial class DataTable
{
    private const int Page = 200;

    private int _shown = Page;

    [Parameter, EditorRequired]
    public TableView Table { get; set; } = null!;

    /// <summary>Leaves out the card, the title and the CSV button, for a table inside another card.</summary>
    [Parameter]
    public bool Bare { get; set; }

    [Parameter]
    public RenderFragment? Controls { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [Inject]
    private Downloads Downloads { get; set; } = null!;

    private static string ClassOf(TableCell cell, TableColumn column, string text) =>
        new CssBuilder()
            .AddClass("number", column.Format is not null)
            .AddClass("negative", column.Format is not null && text.EndsWith(')'))
            .AddClass("strong", cell.IsStrong)
            .AddClass("forecast", column.IsForecast)
            .Build();

    private string TextOf(TableRow row, int i) =>
        row.Cells[i].Text ?? (Table.Columns[i].Format ?? Numbers.Invariant.Exact)(row.Cells[i].Number);

    private static string SizeOf(double bar) => Math.Abs(bar).ToString("0.###", CultureInfo.InvariantCulture);
}
