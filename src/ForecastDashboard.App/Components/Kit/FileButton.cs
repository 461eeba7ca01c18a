using Microsoft.AspNetCore.Components.Forms;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>Picks one file.</summary>
public sealed class FileButton : FilePicker<IBrowserFile>;
