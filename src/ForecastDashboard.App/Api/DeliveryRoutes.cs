using System.Net.Mime;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.OpenApi;

namespace ForecastDashboard.App.Api;

/// <summary>Adding actuals.</summary>
internal static class DeliveryRoutes
{
    private const string FilePart = "file";

    /// <summary>The form's other parts, named as the command's options are.</summary>
    private static readonly (string Name, FileRole Role, string Description)[] SideParts =
    [
        ("map", FileRole.Map, "A newer map of one key column."),
        ("rates", FileRole.Rates, "Newer exchange rates."),
        ("with", FileRole.Measures, "Newer further measures, such as heads."),
    ];

    private static readonly QueryOption DryRun = QueryOption.Switch(
        "DryRun",
        "Say what would change, and save nothing."
    );
    private static readonly QueryOption Follows = new("Follows", "Save only if this is still the latest delivery.");

    public static void Map(RouteGroupBuilder changing) =>
        changing
            .MapPost("deliveries", AddAsync)
            .Described(
                "addDelivery",
                "Add a file of new actuals, say what it changes, and start its forecast.",
                [DryRun, Follows, .. DeliveryOptions.All]
            )
            .AddOpenApiOperationTransformer(
                (operation, _, _) =>
                {
                    operation.RequestBody = Form();
                    return Task.CompletedTask;
                }
            );

    private static async Task<Results<Ok<DeliveryOutcome>, Accepted<DeliveryOutcome>>> AddAsync(
        Guid id,
        HttpRequest request,
        UserWorkspace workspace,
        Previews previews,
        Deliveries deliveries,
        CancellationToken cancellation
    )
    {
        var choices = DeliveryOptions.Of(request);
        var isDryRun = DryRun.IsOn(request);
        var follows = Follows.Id(request);
        await using var posted = new PostedFiles(workspace);
        await posted.ReceiveAsync(request, [FilePart, .. SideParts.Select(part => part.Name)]);
        var sideFiles =
            from part in SideParts
            from upload in posted.In(part.Name)
            select new CompanyFile(upload.Id, upload.FileName, part.Role);
        choices = DeliveryOptions.WithSideFiles(choices, sideFiles);

        var basis = await previews.BasisAsync(id);
        if (follows is not null && follows != basis.Info.Latest.Id)
            throw new StaleException("The actuals have changed since that delivery, so nothing was saved. Look again.");
        await using var file = await UploadedFile.OpenAsync(workspace, posted.OnlyIn(FilePart).Id);
        var preview = await Previews.OfDeliveryAsync(basis, file, choices, cancellation);
        var saved = isDryRun ? null : await deliveries.SaveAsync(preview, cancellation);

        var outcome = DeliveryOutcome.Of(preview, saved, request.HttpContext);
        if (saved?.Run is { IsActive: true } run)
            return TypedResults.Accepted(RunRoutes.AddressOf(run, request), outcome);
        return TypedResults.Ok(outcome);
    }

    private static OpenApiRequestBody Form()
    {
        static OpenApiSchema File(string description) =>
            new()
            {
                Type = JsonSchemaType.String,
                Format = "binary",
                Description = description,
            };

        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Required = new HashSet<string> { FilePart },
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                [FilePart] = File("The new actuals: one period, or any part of the history."),
            },
        };
        foreach (var (name, _, description) in SideParts)
            form.Properties[name] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = File(description) };
        return new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [MediaTypeNames.Multipart.FormData] = new() { Schema = form },
            },
        };
    }
}
