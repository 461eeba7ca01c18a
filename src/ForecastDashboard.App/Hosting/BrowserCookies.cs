namespace ForecastDashboard.App.Hosting;

/// <summary>What a browser remembers from one sign-in to the next. Neither cookie opens anything.</summary>
internal static class BrowserCookies
{
    private const string IdCookie = "forecast-dashboard-browser";
    private const string SignedOutCookie = "forecast-dashboard-signed-out";

    /// <summary>The longest that browsers keep a cookie.</summary>
    private static readonly TimeSpan Life = TimeSpan.FromDays(400);

    /// <summary>What ties together the tabs of one browser that signed in separately.</summary>
    public static Guid? IdOf(HttpContext context) =>
        Guid.TryParse(context.Request.Cookies[IdCookie], out var id) ? id : null;

    public static Guid EnsureId(HttpContext context)
    {
        if (IdOf(context) is { } known)
            return known;
        var id = Guid.NewGuid();
        context.Response.Cookies.Append(IdCookie, id.ToString(), OptionsFor(context.Request));
        return id;
    }

    /// <summary>Whether the last thing that this browser did was to sign out.</summary>
    public static bool HasSignedOut(HttpContext context) =>
        context.Request.Cookies.ContainsKey(SignedOutCookie) || context.Items.ContainsKey(SignedOutCookie);

    public static void MarkSignedOut(HttpContext context)
    {
        if (context.Items.TryAdd(SignedOutCookie, true))
            context.Response.Cookies.Append(SignedOutCookie, "1", OptionsFor(context.Request));
    }

    public static void MarkSignedIn(HttpContext context) =>
        context.Response.Cookies.Delete(SignedOutCookie, OptionsFor(context.Request, life: null));

    private static CookieOptions OptionsFor(HttpRequest request) => OptionsFor(request, Life);

    private static CookieOptions OptionsFor(HttpRequest request, TimeSpan? life) =>
        new()
        {
            Path = request.PathBase.HasValue ? request.PathBase.ToUriComponent() : "/",
            HttpOnly = true,
            Secure = request.IsHttps,
            SameSite = SameSiteMode.Lax,
            MaxAge = life,
        };
}
