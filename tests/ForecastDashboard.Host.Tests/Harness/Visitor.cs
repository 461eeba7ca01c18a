using System.Net;
using System.Text.Json.Nodes;

namespace ForecastDashboard.App.Hosting.Tests;

/// <summary>A browser that runs no script: it keeps cookies and follows redirects.</summary>
internal sealed class Visitor(string url) : IDisposable
{
    public HttpClient Client { get; } =
        new(new HttpClientHandler { CookieContainer = new CookieContainer() })
        {
            BaseAddress = new Uri($"{url}/"),
            Timeout = Patience.Limit,
        };

    public static async Task<Visitor> SignInAsync(string url, string person)
    {
        var visitor = new Visitor(url);
        var home = await visitor.AnswerAsync(await visitor.AskAsync(), person);
        Assert.Equal(visitor.Client.BaseAddress, home.RequestMessage.RequestUri);
        return visitor;
    }

    /// <summary>Opens Home, and gives the address of the provider's page that it leads to.</summary>
    public async Task<Uri> AskAsync()
    {
        var page = await Client.GetAsync("");
        Assert.Contains("Who are you?", await page.Content.ReadAsStringAsync());
        return page.RequestMessage.RequestUri;
    }

    public Task<HttpResponseMessage> AnswerAsync(Uri question, string person) =>
        Client.GetAsync($"{question.AbsoluteUri}&person={person}");

    /// <summary>Tries to sign in, and gives the page on which that ends.</summary>
    public async Task<string> TryAsync(string person) =>
        await (await AnswerAsync(await AskAsync(), person)).Content.ReadAsStringAsync();

    public async Task SignOutAsync()
    {
        var origin = Client.BaseAddress.GetLeftPart(UriPartial.Authority);
        var answer = await Client.SendAsync(new(HttpMethod.Post, "sign-out") { Headers = { { "Origin", origin } } });
        answer.EnsureSuccessStatusCode();
    }

    /// <summary>Each data set that this person can open, as "name: role".</summary>
    public async Task<string[]> DataSetsAsync()
    {
        var list = JsonNode.Parse(await Client.GetStringAsync("api/v1/data-sets")).AsArray();
        return [.. list.Select(dataSet => $"{dataSet["name"]}: {dataSet["role"]}")];
    }

    public async Task<bool> IsSignedInAsync() => (await Client.GetAsync("api/v1/data-sets")).IsSuccessStatusCode;

    public void Dispose() => Client.Dispose();
}
