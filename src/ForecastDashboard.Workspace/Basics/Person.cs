namespace ForecastDashboard.Workspace.Basics;

/// <summary>What someone may do with a data set. Each role includes those before it.</summary>
internal enum Role
{
    Viewer = 1,
    Editor = 2,
    Owner = 3,
}

internal sealed record Person(Guid Id, string Name, string Email)
{
    public static Guid LocalId { get; } = new("00000000-0000-0000-0000-000000000001");

    /// <summary>The one user of a dashboard that has no sign-in.</summary>
    public static Person Local { get; } =
        new(LocalId, string.IsNullOrEmpty(Environment.UserName) ? "Local user" : Environment.UserName, "");
}
