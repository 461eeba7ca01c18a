using ForecastDashboard.Workspace.Reporting;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>
/// Hands a view's files to the browser. They word a plan as the Plan screen does, which the frame does not know.
/// </summary>
internal interface IExports
{
    Task SaveWorkbookAsync(DataSetView view);

    /// <summary>The pack as it is saved, as a deck.</summary>
    Task SaveDeckAsync(DataSetView view);

    Task SavePackAsync(DataSetView view, PackFormat format, PackSettings? settings = null);

    Task SaveCsvAsync(DataSetView view);
}
