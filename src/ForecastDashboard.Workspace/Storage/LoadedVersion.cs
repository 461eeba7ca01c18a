namespace ForecastDashboard.Workspace.Storage;

/// <summary>A version's actuals. They are shared between tabs, so their arrays are not to be written to.</summary>
internal sealed record LoadedVersion(Actuals Actuals, Structure Structure, Hierarchy Hierarchy);

/// <summary>What a version's blob holds.</summary>
internal sealed record StoredActuals(Actuals Actuals, Structure Structure);
