namespace ForecastDashboard.App.Components.Frame;

/// <summary>
/// Hands a view's files to the browser. The deck is drawn from the screens, which the frame does not know.
/// </summary>
internal interface IExports
{
    Task SaveWorkbookAsync(DataSetView view);

    Task SaveDeckAsync(DataSetView view);

    Task SaveCsvAsync(DataSetView view);
}
