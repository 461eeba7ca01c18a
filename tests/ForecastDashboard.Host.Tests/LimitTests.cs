using ForecastDashboard.App.Commands;

namespace ForecastDashboard.App.Hosting.Tests;

/// <summary>The limits on the shape of a request. Those on uploads, queues, memory and tabs are tested with the workspace and the server.</summary>
public sealed class LimitTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public Task The_horizon_is_limited() =>
        AssertRefusedAsync("--horizon.*1,?000", "forecast", FileOf(keys: 1), "--horizon", "1001");

    [Fact]
    public Task Origins_are_limited() =>
        AssertRefusedAsync("--origins.*200", "backtest", FileOf(keys: 1), "--horizon", "1", "--origins", "201");

    [Fact]
    public Task Depth_is_limited() =>
        AssertRefusedAsync(
            "limit on the depth of a tree is 16",
            "read",
            FileOf(keys: 17),
            "--structure",
            string.Join('/', Keys(17))
        );

    [Fact]
    public Task Crossed_dimensions_are_limited() =>
        AssertRefusedAsync(
            "limit on crossed dimensions is 6",
            "read",
            FileOf(keys: 7),
            "--structure",
            string.Join('*', Keys(7))
        );

    /// <summary>Six trees of depth four put every line under 15,625 totals.</summary>
    [Fact]
    public Task Crossed_series_are_limited_before_they_are_formed() =>
        AssertRefusedAsync(
            "limit on leaves times the totals that each one feeds is 40,000,000",
            "read",
            FileOf(keys: 24, lines: 3000),
            "--structure",
            string.Join('*', Keys(24).Chunk(4).Select(tree => string.Join('/', tree)))
        );

    [Theory]
    [InlineData(1, 5001, "limit on terms in one formula is 5,000")]
    [InlineData(20_001, 2, "limit on formulas is 20,000")]
    public async Task Formulas_are_limited(int formulas, int terms, string message)
    {
        await File.WriteAllLinesAsync(
            _folder["formulas.txt"],
            Enumerable
                .Range(0, formulas)
                .Select(k =>
                    $"Sum{k} = {string.Join(" + ", Enumerable.Range(0, terms).Select(term => $"Line{term % 3}"))}"
                )
        );
        await AssertRefusedAsync(message, "read", FileOf(keys: 1), "--formulas", _folder["formulas.txt"]);
    }

    private static IEnumerable<string> Keys(int count) =>
        Enumerable.Range(0, count).Select(key => $"Key{(char)('A' + key)}");

    private static async Task AssertRefusedAsync(string pattern, params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();

        Assert.NotEqual(CommandLine.Done, await CommandLine.RunAsync(arguments, output, error));

        Assert.Matches(pattern, error.ToString());
        Assert.Empty(output.ToString());
    }

    /// <summary>Each four keys hold one base-4 digit of the line's number.</summary>
    private string FileOf(int keys, int lines = 3)
    {
        var rows = Enumerable
            .Range(0, lines)
            .SelectMany(
                _ => Enumerable.Range(1, 4),
                (line, month) =>
                    $"2024-{month:00},{string.Join(',', Enumerable.Range(0, keys).Select(key => $"Line{(line >> (key / 4 * 2)) % 4}"))},{(line * line) + (7 * month)}"
            );
        File.WriteAllLines(_folder["sales.csv"], rows.Prepend($"Month,{string.Join(',', Keys(keys))},Sales"));
        return _folder["sales.csv"];
    }
}
