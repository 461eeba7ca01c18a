using System.Net;
using System.Text.Json.Nodes;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.App.Hosting.Tests;

/// <summary>
/// The routes on a dashboard without sign-in. Its data set ends in 2021-12, at 7,654,850 and 7,654,851.
/// </summary>
public sealed class ApiTests : IAsyncLifetime
{
    private const string January =
        $"Month,Project,Cost\n2022-01,{Team.Secret} 0,7654897\n2022-01,{Team.Secret} 1,7654898\n";
    private const string Restated = $"{January}2021-12,{Team.Secret} 0,7654000\n2021-12,{Team.Secret} 1,7654851\n";

    private DashboardServer _server;
    private ApiClient _api;
    private DataSetInfo _dataSet;

    private string One => $"/{_dataSet.Id}";

    public async ValueTask InitializeAsync()
    {
        _server = await DashboardServer.StartAsync("--Limits:Files:Bytes=1048576");
        _api = new ApiClient(_server.Url);
        _dataSet = await Team.SecretDataSetAsync(_server.Workspace, "costs");
    }

    public async ValueTask DisposeAsync()
    {
        _api.Dispose();
        await _server.DisposeAsync();
    }

    [Fact]
    public async Task A_delivery_is_added_followed_published_and_read_back()
    {
        var listed = Assert.Single((await _api.GetAsync($"?name={Team.Secret}%20COSTS")).Json.AsArray());
        Assert.Equal([$"{_dataSet.Id}", "2020-01", "2021-12"], Texts(listed, "id", "first", "last"));

        var added = await _api.PostAsync($"{One}/deliveries?follows={listed["delivery"]}", ApiClient.Form(Restated));

        Assert.Equal(HttpStatusCode.Accepted, added.Status);
        Assert.Equal(["true", "2022-01"], [$"{added.Json["isSaved"]}", $"{added.Json["newPeriods"][0]}"]);
        Assert.Equal(
            [$"{Team.Secret} 0", "2021-12", "7654850", "7654000"],
            Texts(added.Json["changes"][0], "series", "period", "was", "now")
        );
        var run = added.Message.Headers.Location.OriginalString[ApiClient.Root.Length..];
        await Patience.UntilAsync(async () => (string)(await _api.GetAsync($"{run}?wait=50")).Json["state"] == "done");

        var published = await _api.PostAsync($"{One}/vintages?as=Jan%20%26%20on&run={added.Json["run"]["id"]}");
        Assert.Equal(HttpStatusCode.Created, published.Status);
        Assert.Equal(["Jan & on", "2022-02"], Texts((await _api.GetAsync($"{One}/vintages")).Json[0], "name", "first"));
        var shown = (await _api.GetAsync($"{One}/forecast.csv")).Success();
        var frozen = await _api.GetAsync(published.Message.Headers.Location.OriginalString[ApiClient.Root.Length..]);
        Assert.StartsWith(
            "Project,level,period,forecast,lo80,hi80,lo95,hi95,base,model\n(All),Total,2022-02,",
            shown.Text
        );
        Assert.Equal(shown.Text, frozen.Text);
        Assert.True(shown.Message.Headers.TransferEncodingChunked);

        var again = await _api.PostAsync($"{One}/deliveries", ApiClient.Form(Restated));
        Assert.Equal((HttpStatusCode.OK, false), (again.Status, (bool)again.Json["isSaved"]));
    }

    [Fact]
    public async Task A_dry_run_and_a_question_save_nothing_and_the_question_names_its_answer()
    {
        var march = January.Replace("2022-01", "2022-03");
        var before = await StoredAsync();

        var dry = (await _api.PostAsync($"{One}/deliveries?dry-run", ApiClient.Form(Restated))).Success();
        var asked = await _api.PostAsync($"{One}/deliveries", ApiClient.Form(march));

        Assert.Equal(["false", $"{_dataSet.Latest.Id}"], Texts(dry.Json, "isSaved", "delivery"));
        Assert.Equal(2, dry.Json["changes"].AsArray().Count);
        Assert.DoesNotContain("--", asked.Problem(HttpStatusCode.UnprocessableEntity));
        Assert.True((bool)asked.Json["isQuestion"]);
        Assert.StartsWith("skipped", (string)asked.Json["parameters"][0]);
        Assert.Equal(before, await StoredAsync());

        (await _api.PostAsync($"{One}/deliveries?skipped=missing", ApiClient.Form(march))).Success();
        Assert.Equal("2022-03", (string)(await _api.GetAsync(One)).Json["last"]);
    }

    [Fact]
    public async Task A_ledger_comes_with_newer_maps_rates_and_heads()
    {
        var id = (await _server.Workspace.ImportCompanyAsync()).Version.DataSetId;
        var ledger = $"{TestCompany.Ledger(TestCompany.Months, 1)}2025-07,South,USD,Sales,6400,1000\n";
        MultipartFormDataContent Form(params (string Part, string Name, string Text)[] more)
        {
            var form = ApiClient.Form(ledger, "ledger.csv");
            form.Add(new StringContent("Period,USD\n2025-07,0.8\n"), "rates", "rates.csv");
            form.Add(
                new StringContent("Period,Entity,Cost centre,FTE\n2025-07,South,Sales,11\n"),
                "with",
                "headcount.csv"
            );
            foreach (var (part, name, text) in more)
                form.Add(new StringContent(text), part, name);
            return form;
        }

        var asked = await _api.PostAsync($"/{id}/deliveries", Form());
        Assert.Contains("6400", asked.Problem(HttpStatusCode.UnprocessableEntity));
        Assert.Contains("unmapped", asked.Json["parameters"].AsArray().Select(name => (string)name));
        var map = ("map", "accounts.csv", $"{TestCompany.Accounts}\n6400,Training,Overheads,1\n");
        (await _api.PostAsync($"/{id}/deliveries", Form(map))).Success();

        var facts = (await _api.GetAsync($"/{id}/facts.csv?version=actual")).Text;
        Assert.Matches(
            @"\nOverheads,Training,.*South.*,2025-07,2025-07-01,actual,800,-1,-800,\d+,\d+,EUR,flow,2025\n",
            facts
        );
        Assert.Matches(@"\nFTE,.*South.*Sales.*,2025-07,2025-07-01,actual,11,0,,\d+,\d+,FTE,balance,2025\n", facts);
    }

    [Fact]
    public async Task A_stale_write_is_a_conflict_and_saves_nothing()
    {
        var firstRun = (await _api.GetAsync($"{One}/runs/latest")).Json["id"];
        (await _api.PostAsync($"{One}/deliveries", ApiClient.Form(January))).Success();
        await _api.FinishAsync(_dataSet.Id);
        (await _api.PostAsync($"{One}/vintages?as=January")).Success();
        var before = await StoredAsync();

        var late = await _api.PostAsync($"{One}/deliveries?follows={_dataSet.Latest.Id}", ApiClient.Form(Restated));
        late.Problem(HttpStatusCode.Conflict);
        (await _api.PostAsync($"{One}/vintages?as=Other&run={firstRun}")).Problem(HttpStatusCode.Conflict);
        (await _api.PostAsync($"{One}/vintages?as=January")).Problem(HttpStatusCode.Conflict);
        Assert.Equal(before, await StoredAsync());

        await _server.Workspace.DataSets.AddVersionAsync(_dataSet.Id, TestWorkspace.Generated());
        Assert.Contains(
            "newer actuals",
            (await _api.PostAsync($"{One}/vintages?as=Old")).Problem(HttpStatusCode.Conflict)
        );
        Assert.Equal(
            ["out-of-date"],
            (await _api.GetAsync($"{One}/forecast.csv")).Message.Headers.GetValues("Forecast-Warning")
        );
    }

    [Fact]
    public async Task Every_mistake_gets_problem_details_and_saves_nothing()
    {
        var other = await Team.SecretDataSetAsync(_server.Workspace, "other");
        var othersRun = (await _api.GetAsync($"/{other.Id}/runs/latest")).Json["id"];
        var cutShort = new StringContent(
            "--b\r\nContent-Disposition: form-data; name=file; filename=a.csv\r\n\r\nMonth"
        );
        cutShort.Headers.ContentType = new("multipart/form-data") { Parameters = { new("boundary", "b") } };
        var withField = ApiClient.Form(January);
        withField.Add(new StringContent("true"), "dry-run");
        var twoFiles = ApiClient.Form(January);
        twoFiles.Add(new StringContent(January), "file", "again.csv");
        (string Path, HttpContent Body, int Status, string Words)[] posts =
        [
            ("deliveries?dryrun=true", ApiClient.Form(January), 400, "no parameter \"dryrun\""),
            ("deliveries?dry-run=yes", ApiClient.Form(January), 400, "true or false"),
            ("deliveries?late=both", ApiClient.Form(January), 400, "one of"),
            ("deliveries?scale=1,5", ApiClient.Form(January), 400, "a number"),
            ("deliveries?renamed=Old", ApiClient.Form(January), 400, "two names"),
            ("deliveries", withField, 400, "Parameters go in the address"),
            ("deliveries", twoFiles, 400, "one file"),
            ("deliveries", cutShort, 400, "cut short"),
            ("deliveries", new StringContent(January), 415, "multipart/form-data"),
            ("deliveries", ApiClient.Form(new string('1', 1 << 20)), 413, "1 MB"),
            ("deliveries", ApiClient.Form("Dear all,\nplease find attached\n"), 422, "no period column"),
            ("vintages", null, 400, "Give the parameter as"),
            ("vintages?as=%20", null, 422, "a name"),
            ("forecast.csv", null, 405, "/openapi/v1.json"),
        ];
        (string Path, int Status, string Words)[] gets =
        [
            ("forecast.csv?scenario=Boom", 422, "Boom"),
            ("forecast.csv?vintage=Never", 422, "Never"),
            ("forecast.csv?roll-up=decade", 400, "quarter"),
            ("facts.csv?version=Never", 422, "Never"),
            ("statement.csv?against=Never", 422, "Never"),
            ("statement.csv?slice=Entity%3DNowhere", 400, "COLUMN=LABEL"),
            ("pack.html?period=soon", 400, "such as 2021-12"),
            ("runs/latest?wait=600", 400, "0 to 50"),
            ($"runs/{othersRun}", 404, "run"),
            ("nothing", 404, "/openapi/v1.json"),
        ];
        var before = await StoredAsync();

        foreach (var (path, body, status, words) in posts)
            Assert.Contains(words, (await _api.PostAsync($"{One}/{path}", body)).Problem((HttpStatusCode)status));
        foreach (var (path, status, words) in gets)
            Assert.Contains(words, (await _api.GetAsync($"{One}/{path}")).Problem((HttpStatusCode)status));

        Assert.Equal(before, await StoredAsync());
    }

    private static string[] Texts(JsonNode node, params string[] names) => [.. names.Select(name => $"{node[name]}")];

    private async Task<List<string>> StoredAsync() =>
        [.. (await _server.Services.GetRequiredService<Database>().RowsAsync()).SelectMany(table => table.Value)];
}
