using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Jobs;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace ForecastDashboard.Workspace;

internal static class WorkspaceServices
{
    /// <summary>
    /// Adds <see cref="UserWorkspace"/> and what runs behind it. Without sign-in, every scope acts for
    /// <see cref="Person.Local"/>. Call <see cref="Schema.PrepareAsync"/> before the host starts.
    /// </summary>
    public static IServiceCollection AddWorkspace(
        this IServiceCollection services,
        WorkspaceOptions options,
        bool signIn = false
    )
    {
        services.AddLogging().AddSingleton(options).TryAddSingleton(TimeProvider.System);
        services
            .AddSingleton<ChangeFeed>()
            .AddSingleton<Database>()
            .AddSingleton<Blobs>()
            .AddSingleton<LoadedCache>()
            .AddSingleton<Loader>();
        services.AddSingleton<ChangePoller>().AddSingleton<JobStore>().AddSingleton<JobQueue>();
        services.AddSingleton<BatchTasks>().AddSingleton<RunPlans>().AddSingleton<FitJob>();
        services
            .AddScoped(_ => new CurrentUser { Person = signIn ? null : Person.Local })
            .AddScoped<AccessControl>()
            .AddScoped<UserWorkspace>();

        services.AddSingleton<People>().AddSingleton<Sessions>();
        services.AddUseCases().AddSingleton<Operator>();

        services.AddHostedService<Housekeeping>();
        if (options.UsesPostgres)
            services.AddHostedService<ChangeListener>();
        if (options.RunJobs)
            services.AddHostedService<JobHost>();
        return services;
    }

    /// <summary>Adds the use cases, each of which acts through the scope's <see cref="UserWorkspace"/>.</summary>
    public static IServiceCollection AddUseCases(this IServiceCollection services) =>
        services
            .AddScoped<Importing>()
            .AddScoped<Previews>()
            .AddScoped<Deliveries>()
            .AddScoped<Running>()
            .AddScoped<Forecasts>()
            .AddScoped<Plans>()
            .AddScoped<Vintages>()
            .AddScoped<Versions>()
            .AddScoped<VersionLoading>()
            .AddScoped<Statements>()
            .AddScoped<Commentary>()
            .AddScoped<Exporting>()
            .AddScoped<Facts>()
            .AddScoped<Packs>()
            .AddScoped<DataSetSettings>();
}
