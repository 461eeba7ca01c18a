using System.Globalization;
using System.IO.Compression;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Hosting.Tests;

/// <summary>Runs the two scripts of docs/api.md as they are written, on a team server.</summary>
public sealed class MonthEndScriptTests(Team team) : IClassFixture<Team>
{
    private static readonly string July = TestCompany.Ledger(TestCompany.Months, 1);

    [Fact]
    public async Task The_month_end_by_commands_and_by_curl_gives_the_same_statement_and_publishes()
    {
        Team.Require();
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The scripts need a POSIX shell.");
        var manual = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs", "api.md"));
        var scripts = manual.Split("```sh\n").Skip(1).Select(text => text.Split("```")[0]).ToList();
        Assert.Equal(2, scripts.Count);
        var ann = await team.Backstage.SignInAsync("Ann");
        Guid[] companies = [await CompanyAsync(ann, "Company"), await CompanyAsync(ann, "Its twin")];
        var token = await ann.Tokens.CreateAsync("Month-end", isReadOnly: false, days: 1);

        var byCommands = await RunAsync(scripts[0], ("Workspace__Postgres", team.Backstage.Options.Postgres));
        var byCurl = await RunAsync(
            scripts[1],
            ("DATA_SET", $"{team.Url}{ApiClient.Root}/{companies[1]}"),
            ("TOKEN", token.Secret)
        );

        Assert.Equal(byCommands, byCurl);
        var header = byCurl[0].Split(',');
        var rows = byCurl.Select(row => header.Zip(row.Split(',')).ToDictionary());
        var revenue = rows.First(row => row["Line"] == "Revenue" && row["span"] == "period");
        Assert.Equal(RevenueIn(July, dollar: 0.8), Number(revenue["value"]), 0.01);
        Assert.Equal(RevenueIn(July, TestCompany.DollarRate), Number(revenue["against"]), 0.01);
        foreach (var company in companies)
        {
            var published = Assert.Single(await new Vintages(ann).ListAsync(company));
            Assert.Equal(("July forecast", "2025-08"), (published.Name, published.Summary.First.ToString()));
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Accounts from 4000 are sales, which are credits.</summary>
    private static double RevenueIn(string ledger, double dollar)
    {
        var postings = ledger.TrimEnd().Split('\n').Skip(1).Select(row => row.Split(','));
        var sales = postings.Where(cells => cells[4].StartsWith('4'));
        return -sales.Sum(cells => Number(cells[5]) * (cells[2] == "USD" ? dollar : 1));
    }

    /// <summary>A company to June, whose budget is what its ledger for the year will be.</summary>
    private static async Task<Guid> CompanyAsync(UserWorkspace owner, string name)
    {
        var saved = await owner.ImportCompanyAsync(name);
        await new Running(owner).FinishAsync(saved.Run).WaitAsync(Patience.Limit);
        var id = saved.Version.DataSetId;
        var budget = await owner.UploadAsync(TestCompany.Ledger(24, 12), "budget.csv");
        var loading = new VersionLoading(owner);
        var preview = await loading.PreviewAsync(await new Forecasts(owner).RequireAsync(id), budget.Id, new());
        await loading.SaveAsync(id, preview, "Budget");
        return id;
    }

    /// <summary>Runs a script in a folder with July's files, checks its pack, and gives its statement's rows.</summary>
    private async Task<string[]> RunAsync(string script, params (string, string)[] environment)
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder.Path);
        string In(string name) => Path.Combine(folder.Path, name);
        await File.WriteAllTextAsync(In("ledger.csv"), July);
        await File.WriteAllTextAsync(In("rates.csv"), "Period,USD\n2025-07,0.8\n");
        await File.WriteAllTextAsync(In("headcount.csv"), TestCompany.Headcount(TestCompany.Months, 1));

        // A function stands in for the installed command.
        const string Preamble = """cd "$FOLDER"; forecast-dashboard() { dotnet "$PRODUCT" "$@"; }""";
        await using var shell = new ChildProcess(
            ["bash", "-c", $"{Preamble}\n{script}"],
            [
                ("FOLDER", folder.Path),
                ("PRODUCT", ChildProcess.Product[1]),
                ("Workspace__Folder", team.Backstage.Options.Folder),
                ("no_proxy", "127.0.0.1"),
                .. environment,
            ]
        );
        Assert.True(await shell.FinishAsync() == 0, shell.Text);

        await using var pack = await ZipFile.OpenReadAsync(In("pack.pptx"));
        Assert.Contains(pack.Entries, entry => entry.FullName.StartsWith("ppt/slides/", StringComparison.Ordinal));
        return await File.ReadAllLinesAsync(In("statement.csv"));
    }
}
