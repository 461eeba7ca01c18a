using System.Net;
using System.Net.Sockets;
using ForecastDashboard.App.Components;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace ForecastDashboard.App.Hosting;

/// <summary>The web server.</summary>
internal static class DashboardHost
{
    public const string DefaultUrl = "http://127.0.0.1:5180";

    /// <summary>Opens the workspace and starts listening. The arguments are settings, each as --Section:Name=VALUE.</summary>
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
            if (failure is IOException { InnerException: AddressInUseException })
                throw new IOException(
                    $"{failure.Message} The dashboard may be running there already. Open that address, or choose another with --urls.",
                    failure
                );
            if (
                failure
                is FormatException
                    or SocketException
                    or InvalidOperationException
                    or ArgumentOutOfRangeException
            )
                throw new UsageException(
                    $"The server cannot listen as asked. Give --urls an address such as {DefaultUrl}. {failure.Message}"
                );
            throw;
        }
    }

    private static WebApplication Build(string[] arguments, Action<IServiceCollection>? addServices)
    {
        var builder = WebApplication.CreateBuilder(
            new WebApplicationOptions
            {
                Args = HostSettings.WithoutReload(arguments),
                ApplicationName = typeof(DashboardHost).Assembly.GetName().Name,
                ContentRootPath = AppContext.BaseDirectory,
            }
        );
        HostSettings.AddSources(builder, arguments);
        var signIn = builder.Configuration.Read<SignInOptions>("SignIn");
        var workspace = HostSettings.AddCommon(builder, signIn.IsOn);

        if (
            string.IsNullOrEmpty(builder.Configuration["urls"])
            && !builder.Configuration.GetSection("Kestrel:Endpoints").Exists()
        )
            builder.WebHost.UseUrls(DefaultUrl);
        builder
            .WebHost.UseStaticWebAssets()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                if (!signIn.IsOn)
                    kestrel.ConfigureEndpointDefaults(RequireLoopback);
            });

        builder
            .Services.AddDashboard()
            .AddOpenTabs(builder.Configuration.Read<TabLimits>("Limits"))
            .AddSignIn(signIn)
            .AddWorkspaceEndpoints();
        builder
            .Services.AddDataProtection()
            .SetApplicationName("forecast-dashboard")
            .PersistKeysToFileSystem(new DirectoryInfo(Path.Combine(workspace.Folder, "keys")));
        addServices?.Invoke(builder.Services);

        var app = builder.Build();
        app.UseRequestGuard(loopbackOnly: !signIn.IsOn);
        app.UseStatusCodePagesWithReExecute("/not-found", createScopeForStatusCodePages: true);
        app.UseRouting();
        if (signIn.IsOn)
            app.UseSignIn();
        app.UseTabLimit();
        app.UseAntiforgery();
        app.MapStaticAssets().AllowAnonymous();
        app.MapWorkspaceEndpoints();
        app.MapRazorComponents<Components.App>()
            .AddInteractiveServerRenderMode(blazor => blazor.ContentSecurityFrameAncestorsPolicy = "'none'");
        return app;
    }

    /// <summary>Kestrel calls this for every address before it binds, whichever setting the address came from.</summary>
    private static void RequireLoopback(ListenOptions listen)
    {
        if (listen.IPEndPoint is { } endPoint && !IPAddress.IsLoopback(endPoint.Address))
        {
            throw new UsageException(
                $"Without sign-in, anyone who can reach {endPoint} could see every data set, so the dashboard will not listen there. "
                    + $"Use a loopback address such as {DefaultUrl}, or set SignIn:Authority and SignIn:ClientId as docs/team.md describes."
            );
        }
    }
}
