using System.Globalization;
using System.Threading.RateLimiting;
using ForecastDashboard.Workspace.Access;
using Microsoft.AspNetCore.RateLimiting;

namespace ForecastDashboard.App.Api;

/// <summary>
/// The part of the "Limits" section of the settings that bounds one person's use of the API on one server.
/// </summary>
internal sealed record ApiLimits
{
    /// <summary>A refresh asks for all its tables together, so those beyond the limit wait their turn.</summary>
    private const int Waiting = 32;

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    public int ApiRequestsPerMinute { get; init; } = 300;

    public int ApiRequestsAtOnce { get; init; } = 4;

    public void Apply(RateLimiterOptions options)
    {
        var perMinute = new FixedWindowRateLimiterOptions
        {
            PermitLimit = ApiRequestsPerMinute,
            Window = Minute,
            AutoReplenishment = false,
        };
        var atOnce = new ConcurrencyLimiterOptions { PermitLimit = ApiRequestsAtOnce, QueueLimit = Waiting };

        // A request that has to wait is put to the chain twice, so the limit that counts requests comes last.
        options.GlobalLimiter = PartitionedRateLimiter.CreateChained(
            ForEachCaller(caller => RateLimitPartition.GetConcurrencyLimiter(caller, _ => atOnce)),
            ForEachCaller(caller => RateLimitPartition.GetFixedWindowLimiter(caller, _ => perMinute))
        );
        options.OnRejected = (refused, _) => new ValueTask(RefuseAsync(refused.HttpContext));
    }

    private static PartitionedRateLimiter<HttpContext> ForEachCaller(Func<string, RateLimitPartition<string>> limit) =>
        PartitionedRateLimiter.Create<HttpContext, string>(context =>
            IsLimited(context.Request) ? limit(CallerOf(context)) : RateLimitPartition.GetNoLimiter("")
        );

    /// <summary>The description is open to all, and is made afresh for each request.</summary>
    private static bool IsLimited(HttpRequest request) =>
        request.IsForApi() || request.Path.StartsWithSegments("/openapi");

    /// <summary>Those with no valid token are counted by address, and so use up nobody's allowance.</summary>
    private static string CallerOf(HttpContext context) =>
        context.RequestServices.GetRequiredService<CurrentUser>().Person is { } person
            ? $"person {person.Id}"
            : $"address {context.Connection.RemoteIpAddress}";

    private Task RefuseAsync(HttpContext context)
    {
        context.Response.Headers.RetryAfter = Minute.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        return ApiProblems.WriteAsync(
            context,
            StatusCodes.Status429TooManyRequests,
            $"The limit for one person is {ApiRequestsPerMinute} requests a minute, {ApiRequestsAtOnce} at once. "
                + "Try again in a minute, or raise Limits:ApiRequestsPerMinute or Limits:ApiRequestsAtOnce."
        );
    }
}
