using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.App.Hosting;

/// <summary>
/// What the server, a worker, backup and restore set up alike: settings, logs, telemetry and the workspace.
/// </summary>
internal static class HostSettings
{
    /// <summary>A host with no web server.</summary>
    public static HostApplicationBuilder Headless(string[] arguments, out WorkspaceOptions workspace)
    {
        var builder = Host.CreateApplicationBuilder(
            new HostApplicationBuilderSettings
            {
                Args = WithoutReload(arguments),
                ContentRootPath = AppContext.BaseDirectory,
            }
        );
        AddSources(builder, arguments);
        workspace = AddCommon(builder, signIn: false);
        return builder;
    }

    /// <summary>Settings are read once. Watching their files would use up inotify instances for nothing.</summary>
    public static string[] WithoutReload(string[] arguments) =>
        ["--hostBuilder:reloadConfigOnChange=false", .. arguments];

    /// <summary>
    /// From weakest to strongest: appsettings.json, the --settings file, the environment, the command line.
    /// </summary>
    public static void AddSources(IHostApplicationBuilder builder, string[] arguments)
    {
        var file = new ConfigurationBuilder().AddCommandLine(arguments).Build()["Settings"];
        if (string.IsNullOrEmpty(file))
            return;
        try
        {
            builder.Configuration.AddJsonFile(Path.GetFullPath(file));
            builder.Configuration.AddEnvironmentVariables();
            builder.Configuration.AddCommandLine(arguments);
        }
        catch (InvalidDataException)
        {
            throw new UsageException($"{file} is not valid JSON. Write it like appsettings.json.");
        }
    }

    public static WorkspaceOptions AddCommon(IHostApplicationBuilder builder, bool signIn)
    {
        var settings = builder.Configuration;
        var limits = settings.Read<WorkspaceLimits>("Limits");
        limits = limits with { UploadBytes = settings.GetValue("Limits:Files:Bytes", limits.UploadBytes) };
        var workspace = settings.Read<WorkspaceOptions>("Workspace") with { Limits = limits };
        if (string.IsNullOrWhiteSpace(workspace.Folder))
            workspace = workspace with { Folder = new WorkspaceOptions().Folder };

        builder.Services.AddWorkspace(workspace, signIn);
        builder.Logging.AddPrivateConsole(showMessages: builder.Environment.IsDevelopment());
        builder.AddTelemetry();
        return workspace;
    }

    public static Task PrepareAsync(IHost host) => Schema.PrepareAsync(host.Services.GetRequiredService<Database>());

    public static T Read<T>(this IConfiguration settings, string section)
        where T : new()
    {
        try
        {
            return settings.GetSection(section).Get<T>() ?? new T();
        }
        catch (InvalidOperationException failure)
        {
            throw new UsageException($"A setting in the section {section} cannot be used. {failure.Message}");
        }
    }
}
