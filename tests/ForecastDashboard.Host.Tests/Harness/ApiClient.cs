using System.Net;
using System.Text.Json.Nodes;

namespace ForecastDashboard.App.Hosting.Tests;

/// <summary>A script that calls the API. Its paths are relative to the list of data sets.</summary>
internal sealed class ApiClient(string url, string authorization = null) : IDisposable
{
    public const string Root = "/api/v1/data-sets";

    private readonly HttpClient _client = new(new HttpClientHandler { AllowAutoRedirect = false })
    {
        BaseAddress = new Uri(url),
        Timeout = Patience.Limit,
    };

    public static MultipartFormDataContent Form(string file, string name = "actuals.csv") =>
        new() { { new StringContent(file), "file", name } };

    /// <summary>
    /// Every method and path that the OpenAPI document lists, with the path's parameters still in it.
    /// </summary>
    public async Task<List<(HttpMethod Method, string Path, JsonNode Operation)>> RoutesAsync()
    {
        var document = JsonNode.Parse(await _client.GetStringAsync("/openapi/v1.json"));
        var routes =
            from path in document["paths"].AsObject()
            from operation in path.Value.AsObject()
            select (HttpMethod.Parse(operation.Key), path.Key[Root.Length..], operation.Value);
        return [.. routes];
    }

    public async Task<ApiAnswer> SendAsync(
        HttpMethod method,
        string path,
        HttpContent content = null,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(method, Root + path) { Content = content };
        if (authorization is not null)
            request.Headers.TryAddWithoutValidation("Authorization", authorization);
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);

        // As curl does with a large file, so that a refusal comes before the body is sent.
        request.Headers.ExpectContinue = content is not null;
        var answer = await _client.SendAsync(request);
        return new ApiAnswer(answer, await answer.Content.ReadAsStringAsync());
    }

    public Task<ApiAnswer> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public Task<ApiAnswer> PostAsync(string path, HttpContent content = null) =>
        SendAsync(HttpMethod.Post, path, content);

    /// <summary>Follows a data set's newest run until it is done.</summary>
    public Task FinishAsync(Guid id) =>
        Patience.UntilAsync(async () => (string)(await GetAsync($"/{id}/runs/latest?wait=50")).Json["state"] == "done");

    public void Dispose() => _client.Dispose();
}

internal sealed record ApiAnswer(HttpResponseMessage Message, string Text)
{
    public HttpStatusCode Status => Message.StatusCode;

    public JsonNode Json => JsonNode.Parse(Text);

    /// <summary>Requires problem details with this status, and gives their words.</summary>
    public string Problem(HttpStatusCode status)
    {
        Assert.True(
            Status == status,
            $"{Message.RequestMessage.Method} {Message.RequestMessage.RequestUri}: {Status} {Text}"
        );
        Assert.Equal("application/problem+json", Message.Content.Headers.ContentType.MediaType);
        Assert.Equal((int)status, (int)Json["status"]);
        return (string)Json["detail"];
    }

    public ApiAnswer Success()
    {
        Assert.True(Message.IsSuccessStatusCode, $"{Message.RequestMessage.RequestUri}: {Status} {Text}");
        return this;
    }
}
