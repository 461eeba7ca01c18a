namespace ForecastDashboard.App.Tests;

/// <summary>A small statement by quarter, to 2024-Q2, whose naive forecast repeats its last quarter.</summary>
public sealed class VersionCommandTests : IAsyncLifetime
{
    private const string Header = "Account,Year,Budget";

    private readonly Cli _cli = new();

    public async ValueTask InitializeAsync()
    {
        (string Account, int Amount)[] lines = [("Revenue", 9000), ("Wages", 5000), ("Rent", 1000)];
        var quarters = Enumerable.Range(0, 10).Select(t => Period.Quarter(2022, 1) + t);
        var rows = quarters.SelectMany(_ => lines, (quarter, line) => $"{quarter},{line.Account},{line.Amount}");
        var actuals = _cli.Write("actuals.csv", ["Quarter,Account,Amount", .. rows]);
        var formulas = _cli.Write("formulas.txt", "Profit = Revenue - Wages - Rent");
        await SucceedAsync("import", actuals, "--name", "Firm", "--formulas", formulas, "--model", "naive");
    }

    public ValueTask DisposeAsync()
    {
        _cli.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task The_statement_has_three_spans_for_each_line_in_reading_order()
    {
        var quarters = Enumerable
            .Range(1, 4)
            .SelectMany(k => new[] { $"Revenue,2024-Q{k},8000", $"Wages,2024-Q{k},4500" });
        var loaded = await LoadAsync(["Account,Quarter,Budget", .. quarters]);

        var rows = await StatementAsync("--against", "Budget");

        Assert.Contains("nothing for \"Rent\"", loaded.Error);
        Assert.Equal(["Account", "span", "value", "against", "variance", "last_year"], rows[0].Header[..6]);
        Assert.Equal(["Revenue", "Wages", "Rent", "Profit"], rows.Select(row => row["Account"]).Distinct());
        Assert.Equal(
            ["period|5000|4500|-500|5000", "ytd|10000|9000|-1000|10000", "year|20000|18000|-2000|20000"],
            rows[3..6].Select(row => row.Join("span", "value", "against", "variance", "last_year"))
        );
        Assert.Equal("Rent|0|-1000", rows[6].Join("Account", "against", "variance"));
        Assert.Equal("ytd|9000", (await StatementAsync("--period", "2024-Q1"))[1].Join("span", "value"));
    }

    [Theory]
    [InlineData("Wages,2024,7000", "\"Wages\" has 12000 and 7000", 37_000 - 19_000 - 4000)]
    [InlineData("Profit,2024,20000", "\"Profit\" is 20000 in 2024, but its parts come to 21000", 21_000)]
    [InlineData("Contingency,2024,300", "left out: \"Contingency\" (300)", 21_000)]
    public async Task A_doubtful_row_is_named_and_the_rest_is_used(string row, string warning, double profit)
    {
        var loaded = await LoadAsync([Header, "Revenue,2024,37000", "Wages,2024,12000", "Rent,2024,4000", row]);

        Assert.Equal(0, loaded.Status);
        Assert.Contains(warning, loaded.Error);
        Assert.Equal(profit, (await StatementAsync())[^1].Number("against"));
    }

    [Theory]
    [InlineData("37000", "-19000", "-4000", "--flip costs")]
    [InlineData("-37000", "19000", "4000", "--flip income")]
    [InlineData("37", "19", "4", "--scale 1000")]
    public async Task Another_sign_or_unit_is_asked_about_and_then_put_right(
        string revenue,
        string wages,
        string rent,
        string answer
    )
    {
        string[] file = [Header, $"Revenue,2024,{revenue}", $"Wages,2024,{wages}", $"Rent,2024,{rent}"];

        var asked = await LoadAsync(file);
        var unsaved = await DataAsync("statement", "Firm", "--against", "Budget");
        var answered = await LoadAsync(file, answer.Split());

        Assert.Equal((2, 2, 0), (asked.Status, unsaved.Status, answered.Status));
        Assert.Contains(answer, asked.Error);
        Assert.Equal(14_000, (await StatementAsync())[^1].Number("against"));
    }

    [Fact]
    public async Task Months_are_gathered_into_the_data_s_quarters()
    {
        await LoadAsync([
            "Account,Month,Budget",
            .. Enumerable.Range(1, 12).Select(k => $"Revenue,2024-{k:00},{3000 + k}"),
        ]);

        Assert.Equal([9015, 18_021, 36_078], (await StatementAsync())[..3].Select(row => row.Number("against")));
    }

    [Fact]
    public async Task A_withdrawn_version_leaves_every_list_and_frees_its_name()
    {
        await SucceedAsync("publish", "Firm", "--as", "July");
        var before = await SucceedAsync("forecast", "Firm", "--vintage", "July");

        await SucceedAsync("withdraw", "Firm", "July", "--reason", "Too soon");
        var gone = await DataAsync("statement", "Firm", "--against", "July");
        await SucceedAsync("publish", "Firm", "--as", "July");
        var again = await DataAsync("publish", "Firm", "--as", "July");

        Assert.Contains("no version \"July\"", gone.Error);
        Assert.Contains("already published", again.Error);
        Assert.Equal(before, await SucceedAsync("forecast", "Firm", "--vintage", "July"));
    }

    private Task<CliResult> LoadAsync(string[] lines, params string[] options) =>
        DataAsync(["version", "Firm", _cli.Write("plan.csv", lines), "--as", "Budget", .. options]);

    private async Task<List<CsvRow>> StatementAsync(params string[] options) =>
        CsvRow.Parse(await SucceedAsync(["statement", "Firm", .. options]));

    private Task<CliResult> DataAsync(params string[] arguments) =>
        Cli.RunAsync(["data", .. arguments, "--data", _cli.PathOf("workspace")]);

    private async Task<string> SucceedAsync(params string[] arguments)
    {
        var result = await DataAsync(arguments);
        Assert.True(result.Status == 0, result.Error);
        return result.Output;
    }
}
