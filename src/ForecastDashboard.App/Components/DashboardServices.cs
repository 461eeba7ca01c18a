using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Plan.Editing;
using MudBlazor;
using MudBlazor.Services;

namespace ForecastDashboard.App.Components;

internal static class DashboardServices
{
    /// <summary>Adds what the screens need, apart from the workspace.</summary>
    public static IServiceCollection AddDashboard(this IServiceCollection services)
    {
        services.AddRazorComponents().AddInteractiveServerComponents();
        return services.AddDashboardServices();
    }

    /// <summary>Adds what components inject, which tests need without a server.</summary>
    public static IServiceCollection AddDashboardServices(this IServiceCollection services)
    {
        services.AddMudServices(mud =>
        {
            mud.SnackbarConfiguration.PositionClass = Defaults.Classes.Position.BottomCenter;
            mud.SnackbarConfiguration.ShowTransitionDuration = 100;
            mud.SnackbarConfiguration.HideTransitionDuration = 100;
            mud.SnackbarConfiguration.MaximumOpacity = 100;
            mud.PopoverOptions.Duration = TimeSpan.Zero;
            mud.PopoverOptions.OverflowPadding = 8;
        });
        services.AddScoped<Preferences>();
        services.AddScoped<Downloads>();
        services.AddScoped<OverrideDrafts>();
        services.AddScoped<Frame.CommentDrafts>();
        services.AddScoped<Frame.IExports, Report.Exports>();
        services.AddSingleton(provider =>
            provider
                .GetService<IConfiguration>()
                ?.GetSection(Files.Reading.ReadLimits.Section)
                .Get<Files.Reading.ReadLimits>()
            ?? Files.Reading.ReadLimits.Default
        );
        return services;
    }
}
