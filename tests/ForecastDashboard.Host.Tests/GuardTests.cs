using System.Net;
using System.Reflection;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed class GuardTests
{
    [Fact]
    public async Task Alone_a_foreign_Host_or_Origin_is_refused()
    {
        await using var server = await DashboardServer.StartAsync();
        using var client = new HttpClient { BaseAddress = new Uri(server.Url), Timeout = Patience.Limit };
        async Task<HttpStatusCode> StatusAsync(string path, string header, string value) =>
            (
                await client.SendAsync(
                    new HttpRequestMessage(
                        path.StartsWith("/_blazor", StringComparison.Ordinal) ? HttpMethod.Post : HttpMethod.Get,
                        path
                    )
                    {
                        Headers = { { header, value } },
                    }
                )
            ).StatusCode;

        foreach (var path in new[] { "/", "/backup/file", "/_blazor/negotiate?negotiateVersion=1" })
        {
            Assert.Equal(HttpStatusCode.OK, await StatusAsync(path, "Host", "localhost"));
            Assert.Equal(HttpStatusCode.OK, await StatusAsync(path, "Origin", server.Url));
            foreach (var host in new[] { "other.test", "localhost.other.test", "127.0.0.1.other.test" })
                Assert.Equal(HttpStatusCode.BadRequest, await StatusAsync(path, "Host", host));
            foreach (var origin in new[] { "http://other.test", "http://127.0.0.1:1", "null" })
                Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(path, "Origin", origin));
        }
    }

    [Fact]
    public async Task Every_answer_carries_the_policy_and_a_stored_file_is_only_ever_a_download()
    {
        await using var server = await DashboardServer.StartAsync();
        using var client = new HttpClient { BaseAddress = new Uri(server.Url), Timeout = Patience.Limit };
        var upload = await server.Workspace.Uploads.StoreAsync(
            "page\r\nX-Added: 1.html",
            new MemoryStream("<h1>Sales</h1>"u8.ToArray())
        );

        foreach (
            var path in new[]
            {
                "/",
                "/nowhere",
                "/css/kit.css",
                "/_framework/blazor.web.js",
                "/health",
                $"/uploads/{upload.Id}",
                $"/uploads/{Guid.NewGuid()}",
            }
        )
        {
            var answer = await client.GetAsync(path);
            var policy = Assert.Single(answer.Headers.GetValues("Content-Security-Policy"));
            Assert.StartsWith("default-src 'self';", policy);
            Assert.DoesNotMatch("script-src|unsafe-eval|\\*", policy);
            Assert.Equal("nosniff", Assert.Single(answer.Headers.GetValues("X-Content-Type-Options")));
            Assert.NotEmpty(await answer.Content.ReadAsByteArrayAsync());
        }

        var file = await client.GetAsync($"/uploads/{upload.Id}");
        Assert.Equal(
            ("attachment", "application/octet-stream", true),
            (
                file.Content.Headers.ContentDisposition.DispositionType,
                file.Content.Headers.ContentType.MediaType,
                file.Headers.CacheControl.NoStore
            )
        );
        Assert.False(file.Headers.Contains("X-Added"));
    }

    [Theory]
    [InlineData("--urls=http://0.0.0.0:5180")]
    [InlineData("--urls=http://*:5180")]
    [InlineData("--urls=http://[::]:5180")]
    [InlineData("--urls=http://127.0.0.1:5180;http://dashboard.test:5181")]
    [InlineData("--Kestrel:Endpoints:Http:Url=http://0.0.0.0:5180")]
    public async Task It_listens_beyond_loopback_only_with_sign_in(string address)
    {
        using var folder = new ScratchFolder();
        var transport = new NoSockets();
        Task StartAsync(params string[] more) =>
            DashboardHost.StartAsync(
                [address, $"--Workspace:Folder={folder.Path}", "--Workspace:RunJobs=false", .. more],
                services =>
                    services.RemoveAll<IConnectionListenerFactory>().AddSingleton<IConnectionListenerFactory>(transport)
            );

        var refusal = await Assert.ThrowsAsync<UsageException>(() => StartAsync());
        Assert.StartsWith("Without sign-in", refusal.Message);
        Assert.Empty(transport.Asked);

        await Assert.ThrowsAsync<UsageException>(() => StartAsync("--SignIn:ClientId=dashboard"));
        Assert.Empty(transport.Asked);

        await Assert.ThrowsAsync<NotSupportedException>(() =>
            StartAsync("--SignIn:ClientId=dashboard", "--SignIn:Authority=https://provider.test")
        );
        Assert.NotEmpty(transport.Asked);
    }

    [Fact]
    public async Task Health_follows_the_database_and_telemetry_is_off()
    {
        await using var server = await DashboardServer.StartAsync();
        using var client = new HttpClient { BaseAddress = new Uri(server.Url), Timeout = Patience.Limit };
        var folder = server.Services.GetRequiredService<WorkspaceOptions>().Folder;

        Directory.Move(folder, $"{folder}-unplugged");
        var (health, file) = (await client.GetAsync("/health"), await client.GetAsync($"/uploads/{Guid.NewGuid()}"));
        Directory.Move($"{folder}-unplugged", folder);

        Assert.Equal(
            (HttpStatusCode.ServiceUnavailable, "Unhealthy"),
            (health.StatusCode, await health.Content.ReadAsStringAsync())
        );
        Assert.Contains("is missing", await file.Content.ReadAsStringAsync());
        Assert.Equal("Healthy", await client.GetStringAsync("/health"));
        Assert.Null(server.Services.GetService<OpenTelemetry.Trace.TracerProvider>());
        Assert.Null(server.Services.GetService<OpenTelemetry.Metrics.MeterProvider>());
    }

    [Fact]
    public void The_log_gives_an_exceptions_type_but_not_its_message()
    {
        var failure = new AggregateException(
            new KeyNotFoundException("No series Nightjar.", new FormatException("7654321 is not a date."))
        );
        using var log = new StringWriter();

        new PrivateConsole(showMessages: false).Write(
            new LogEntry<string>(LogLevel.Error, "Pages", default, "", failure, (_, cause) =>
                $"Unhandled: {cause.Message}"
            ),
            null,
            log
        );

        Assert.Contains(nameof(FormatException), log.ToString());
        Assert.DoesNotMatch("Nightjar|7654321", log.ToString());
    }

    [Fact]
    public void Screens_reach_storage_only_through_the_workspace_that_checks_access()
    {
        const BindingFlags Members =
            BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

        // What is given nothing but that workspace and a clock can reach no further than it does.
        static bool IsUseCase(Type type) =>
            type.GetConstructors() is [var only]
            && only.GetParameters()
                .Select(parameter => parameter.ParameterType)
                .Except([typeof(TimeProvider)])
                .SequenceEqual([typeof(UserWorkspace)]);

        var unguarded = new ServiceCollection()
            .AddWorkspace(new WorkspaceOptions())
            .Select(service => service.ServiceType)
            .Where(type =>
                type.Assembly == typeof(Database).Assembly && type != typeof(UserWorkspace) && !IsUseCase(type)
            )
            .ToHashSet();
        var screens = typeof(DashboardHost)
            .Assembly.GetTypes()
            .Where(type =>
                type.Namespace?.StartsWith("ForecastDashboard.App.Components", StringComparison.Ordinal) == true
            );

        var fields = screens.SelectMany(type => type.GetFields(Members)).ToList();

        Assert.Contains(typeof(Database), unguarded);
        Assert.Contains(typeof(Operator), unguarded);
        Assert.Contains(fields, field => field.FieldType == typeof(UserWorkspace));
        Assert.Empty(
            fields
                .Where(field => unguarded.Contains(field.FieldType))
                .Select(field => $"{field.DeclaringType}.{field.Name}")
        );
    }

    [Fact]
    public async Task Behind_a_proxy_that_ends_TLS_the_provider_is_given_the_public_address()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var server = await DashboardServer.StartAsync([
            .. provider.Settings,
            "--ForwardedHeaders_Enabled=true",
        ]);
        using var proxy = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false })
        {
            BaseAddress = new Uri(server.Url),
            Timeout = Patience.Limit,
        };

        var answer = await proxy.SendAsync(
            new HttpRequestMessage(HttpMethod.Get, "/")
            {
                Headers = { { "Host", "forecasts.example.test" }, { "X-Forwarded-Proto", "https" } },
            }
        );

        Assert.Contains(
            $"redirect_uri={Uri.EscapeDataString("https://forecasts.example.test/signin-oidc")}",
            answer.Headers.Location.OriginalString
        );
        Assert.All(answer.Headers.GetValues("Set-Cookie"), cookie => Assert.Contains("; secure", cookie));
        Assert.True(answer.Headers.Contains("Strict-Transport-Security"));
    }

    [Fact]
    public void The_settings_file_states_the_defaults()
    {
        var settings = new ConfigurationBuilder()
            .AddJsonFile(Path.Combine(Repository.Root, "appsettings.json"))
            .Build();

        Assert.Equivalent(
            new WorkspaceOptions { Folder = "" },
            settings.Read<WorkspaceOptions>("Workspace"),
            strict: true
        );
        Assert.Equivalent(new WorkspaceLimits(), settings.Read<WorkspaceLimits>("Limits"), strict: true);
        Assert.Equal(new TabLimits(), settings.Read<TabLimits>("Limits"));
        Assert.Equal(new Api.ApiLimits(), settings.Read<Api.ApiLimits>("Limits"));
        Assert.Equivalent(new SignInOptions(), settings.Read<SignInOptions>("SignIn"));
        Assert.Equivalent(
            Files.Reading.ReadLimits.Default,
            settings.Read<Files.Reading.ReadLimits>(Files.Reading.ReadLimits.Section)
        );
    }

    /// <summary>Stands in for the network, so that even a broken guard would open no port.</summary>
    private sealed class NoSockets : IConnectionListenerFactory
    {
        /// <summary>The addresses beyond loopback that it was asked to bind.</summary>
        public List<EndPoint> Asked { get; } = [];

        public ValueTask<IConnectionListener> BindAsync(
            EndPoint endpoint,
            CancellationToken cancellationToken = default
        )
        {
            if (endpoint is IPEndPoint { Address: var address } && IPAddress.IsLoopback(address))
                return new(new Deaf(endpoint));
            Asked.Add(endpoint);
            throw new NotSupportedException();
        }

        private sealed record Deaf(EndPoint EndPoint) : IConnectionListener
        {
            public ValueTask<ConnectionContext> AcceptAsync(CancellationToken cancellationToken = default) => default;

            public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => default;

            public ValueTask DisposeAsync() => default;
        }
    }
}
