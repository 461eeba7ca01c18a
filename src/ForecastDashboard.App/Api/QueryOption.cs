using System.Globalization;
using System.Numerics;
using System.Text.Json;
using Microsoft.OpenApi;

namespace ForecastDashboard.App.Api;

/// <summary>
/// A parameter in a route's query, named as the command's option is. This one declaration reads it, describes it in
/// OpenAPI, and names it in a remedy.
/// </summary>
/// <param name="Setting">Its name as a remedy gives it: <c>DryRun</c>.</param>
/// <param name="Description">What the OpenAPI document says of it.</param>
internal sealed record QueryOption(string Setting, string Description)
{
    public string Name { get; init; } = Spell(Setting);

    public JsonSchemaType Type { get; init; } = JsonSchemaType.String;

    /// <summary>Empty where any value of the type will do.</summary>
    public IReadOnlyList<string> Choices { get; private init; } = [];

    public bool IsRepeatable { get; init; }

    public bool IsRequired { get; init; }

    public static QueryOption Switch(string setting, string description) =>
        new(setting, description) { Type = JsonSchemaType.Boolean };

    public static QueryOption Many(string setting, string description) =>
        new(setting, description) { IsRepeatable = true };

    public static QueryOption Choice<T>(string setting, string description)
        where T : struct, Enum => new(setting, description) { Choices = [.. Enum.GetNames<T>().Select(Spell)] };

    public static string Spell(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    /// <summary>The options of the route that a request has reached.</summary>
    public static IReadOnlyList<QueryOption> Of(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetOrderedMetadata<QueryOption>() ?? [];

    /// <summary>A mistyped "dry-run" would otherwise save, and a mistyped "scenario" give other numbers.</summary>
    public static ValueTask<object?> RefuseUnknownAsync(
        EndpointFilterInvocationContext invocation,
        EndpointFilterDelegate next
    )
    {
        var context = invocation.HttpContext;
        var known = Of(context).Select(option => option.Name).ToList();
        var unknown = context.Request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault();
        if (unknown is null)
            return next(invocation);
        var names = string.Join(", ", known.DefaultIfEmpty("none"));
        throw new BadHttpRequestException($"This route has no parameter \"{unknown}\". It takes: {names}.");
    }

    public string? Text(HttpRequest request) =>
        Texts(request) switch
        {
            [] when IsRequired => throw new BadHttpRequestException($"Give the parameter {Name}. {Description}"),
            [] => null,
            [var only] => only,
            _ => throw new BadHttpRequestException($"Give the parameter {Name} once."),
        };

    public IReadOnlyList<string> Texts(HttpRequest request) => [.. request.Query[Name].OfType<string>()];

    /// <summary>The name alone turns it on.</summary>
    public bool IsOn(HttpRequest request) =>
        Text(request)?.ToLowerInvariant() switch
        {
            null or "false" => false,
            "" or "true" => true,
            var text => throw Unusable(text, "true or false"),
        };

    public T? Chosen<T>(HttpRequest request)
        where T : struct, Enum
    {
        if (Text(request) is not { } text)
            return null;
        var name = Array.Find(Enum.GetNames<T>(), name => Spell(name) == text);
        return name is null ? throw Unusable(text, $"one of {string.Join(", ", Choices)}") : Enum.Parse<T>(name);
    }

    public T? Number<T>(HttpRequest request, T least, T most)
        where T : struct, INumber<T>
    {
        if (Text(request) is not { } text)
            return null;
        var isNumber = T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && number >= least && number <= most
            ? number
            : throw Unusable(text, FormattableString.Invariant($"a number from {least} to {most}"));
    }

    public Guid? Id(HttpRequest request)
    {
        if (Text(request) is not { } text)
            return null;
        return Guid.TryParse(text, out var id) ? id : throw Unusable(text, "an id");
    }

    public IEnumerable<(string Left, string Right)> Pairs(HttpRequest request) =>
        Texts(request)
            .Select(text =>
                text.Split('=', 2, StringSplitOptions.TrimEntries) is [not "" and var left, not "" and var right]
                    ? (left, right)
                    : throw Unusable(text, "two names with = between them")
            );

    public BadHttpRequestException Unusable(string text, string wanted) =>
        new($"The parameter {Name} cannot be \"{text}\". Give {wanted}.");
}
