using System.Net;
using System.Net.Sockets;
using ForecastDashboard.App.Api;
using ForecastDashboard.App.Components;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace ForecastDashboard.App.Hosting;

/// <summary>The web server.</summary>
internal static class DashboardHost
{
    public const string DefaultUrl = "http://127.0.0.1:5180";

    /// <summary>
    /// Opens the workspace and starts listening. The arguments are settings, each as --Section:Name=VALUE.
    /// </summary>
    public static async Task<WebApplication> StartAsync(
        string[] arguments,
        Action<IServiceCollection>? addServices = null
    )
    {
        var app = Build(arguments, addServices);
        try
        {
            await HostSettings.PrepareAsync(app);
            await app.StartAsync();
            return app;
        }
        catch (Exception failure)
        {
            // Background work may have started, and would report being cut off as a failure of its own.
            await app.StopAsync();
            await app.DisposeAsync();
            if (ExplainListening(failure) is { } explained)
                throw explained;
            throw;
        }
    }

    /// <summary>Words for a failure to listen; null for any other failure.</summary>
    private static Exception? ExplainListening(Exception failure)
    {
        const string InUse =
            "The dashboard may be running there already. Open that address, or choose another with --urls.";
        const string Unusable = $"The server cannot listen as asked. Give --urls an address such as {DefaultUrl}.";
        if (failure is IOException { InnerException: AddressInUseException })
            return new IOException($"{failure.Message} {InUse}", failure);
        if (failure is FormatException or SocketException or InvalidOperationException or ArgumentOutOfRangeException)
            return new UsageException($"{Unusable} {failure.Message}");
        return null;
    }

    private static WebApplication Build(string[] arguments, Action<IServiceCollection>? addServices)
    {
        var options = new WebApplicationOptions
        {
            Args = HostSettings.WithoutReload(arguments),
            ApplicationName = typeof(DashboardHost).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
        };
        var builder = WebApplication.CreateBuilder(options);
        HostSettings.AddSources(builder, arguments);
        var signIn = SignInOptions.From(builder.Configuration);
        var pathBase = SubPath.From(builder.Configuration);
        var workspace = HostSettings.AddCommon(builder, signIn.IsOn);
        ConfigureListening(builder, loopbackOnly: !signIn.IsOn);

        var services = builder.Services;
        services.AddDashboard();
        services.AddOpenTabs(builder.Configuration.Read<TabLimits>("Limits"));
        services.AddSignIn(signIn);
        services.AddWorkspaceEndpoints();
        services.AddApi(builder.Configuration.Read<ApiLimits>("Limits"), needsToken: signIn.IsOn);
        var keys = new DirectoryInfo(Path.Combine(workspace.Folder, "keys"));
        services.AddDataProtection().SetApplicationName("forecast-dashboard").PersistKeysToFileSystem(keys);
        addServices?.Invoke(services);

        var app = builder.Build();
        AddPipeline(app, signIn, pathBase);
        return app;
    }

    private static void ConfigureListening(WebApplicationBuilder builder, bool loopbackOnly)
    {
        var settings = builder.Configuration;
        var hasAddress = !string.IsNullOrEmpty(settings["urls"]) || settings.GetSection("Kestrel:Endpoints").Exists();
        if (!hasAddress)
            builder.WebHost.UseUrls(DefaultUrl);

        builder.WebHost.UseStaticWebAssets();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            if (loopbackOnly)
                kestrel.ConfigureEndpointDefaults(RequireLoopback);
        });
    }

    private static void AddPipeline(WebApplication app, SignInOptions signIn, PathString pathBase)
    {
        app.UseSubPath(pathBase);
        app.UseRequestGuard(loopbackOnly: !signIn.IsOn);
        app.UseStatusCodePagesWithReExecute("/not-found", createScopeForStatusCodePages: true);
        app.UseApiProblems();
        app.UseRouting();
        if (signIn.IsOn)
            app.UseIdentity();
        app.UseRateLimiter();
        if (signIn.IsOn)
            app.UseSignIn();
        app.UseTabLimit();
        app.UseAntiforgery();
        app.MapStaticAssets().AllowAnonymous();
        app.MapWorkspaceEndpoints();
        app.MapApi();
        app.MapRazorComponents<Components.App>()
            .AddInteractiveServerRenderMode(blazor => blazor.ContentSecurityFrameAncestorsPolicy = "'none'");
    }

    /// <summary>
    /// Kestrel calls this for every address before it binds, whichever setting the address came from.
    /// </summary>
    private static void RequireLoopback(ListenOptions listen)
    {
        if (listen.IPEndPoint is { } endPoint && !IPAddress.IsLoopback(endPoint.Address))
        {
            throw new UsageException(
                $"Without sign-in, anyone who can reach {endPoint} could see every data set, "
                    + "so the dashboard will not listen there. "
                    + $"Use a loopback address such as {DefaultUrl}, "
                    + "or set SignIn:Authority and SignIn:ClientId as docs/team.md describes."
            );
        }
    }
}
