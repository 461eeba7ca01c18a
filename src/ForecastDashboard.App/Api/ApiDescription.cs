using System.Net.Mime;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace ForecastDashboard.App.Api;

/// <summary>What the OpenAPI document says beyond what the routes' signatures do.</summary>
internal static class ApiDescription
{
    private static readonly string[] TokenSchemes = ["bearer", "basic"];

    public static void Configure(OpenApiOptions options, bool needsToken)
    {
        options.ShouldInclude = route => $"/{route.RelativePath}".StartsWith(ApiRoutes.Root, StringComparison.Ordinal);
        options.AddOperationTransformer(DescribeOperationAsync);
        options.AddDocumentTransformer(
            (document, _, _) =>
            {
                document.Info = new OpenApiInfo { Title = "Forecast Dashboard", Version = "1" };
                if (needsToken)
                    RequireToken(document);
                return Task.CompletedTask;
            }
        );
    }

    /// <summary>
    /// Names a route for generated clients, says what it does, and lists the parameters that it takes.
    /// </summary>
    public static RouteHandlerBuilder Described(
        this RouteHandlerBuilder route,
        string name,
        string summary,
        params QueryOption[] options
    ) => route.WithName(name).WithSummary(summary).WithMetadata(options);

    private static async Task DescribeOperationAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        var options = context.Description.ActionDescriptor.EndpointMetadata.OfType<QueryOption>();
        operation.Parameters = [.. operation.Parameters ?? [], .. options.Select(ParameterOf)];

        var problem = await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancellation);
        context.Document!.AddComponent(nameof(ProblemDetails), problem);
        var schema = new OpenApiSchemaReference(nameof(ProblemDetails), context.Document);
        operation.Responses ??= [];
        operation.Responses["default"] = new OpenApiResponse
        {
            Description =
                "400: a parameter cannot be used. 401: no valid token. 403: it may be viewed and not changed. "
                + "404: it is not there, or not shared. 409: something else was saved first. 413: too large. "
                + "422: the data cannot be used, or raises a question. 429: too many requests. 503: no database.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [MediaTypeNames.Application.ProblemJson] = new() { Schema = schema },
            },
        };
    }

    private static OpenApiParameter ParameterOf(QueryOption option)
    {
        var value = new OpenApiSchema { Type = option.Type };
        if (option.Choices.Count > 0)
            value.Enum = [.. option.Choices.Select(choice => (JsonNode)choice)];
        return new OpenApiParameter
        {
            Name = option.Name,
            In = ParameterLocation.Query,
            Description = option.Description,
            Required = option.IsRequired,
            Schema = option.IsRepeatable ? new OpenApiSchema { Type = JsonSchemaType.Array, Items = value } : value,
        };
    }

    private static void RequireToken(OpenApiDocument document)
    {
        document.Security = [];
        foreach (var name in TokenSchemes)
        {
            var scheme = new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = name,
                Description = "A personal token. With Basic it is the password, and the user name can be anything.",
            };
            document.AddComponent(name, scheme);
            document.Security.Add(new() { [new OpenApiSecuritySchemeReference(name, document)] = [] });
        }
    }
}
