using System.Globalization;
using CsvHelper;
using ForecastDashboard.App.Commands;

namespace ForecastDashboard.App.Tests;

/// <summary>Runs commands in this process, on files in a folder of its own.</summary>
internal sealed class Cli : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("forecast-cli-");

    public static async Task<CliResult> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        var status = await CommandLine.RunAsync(arguments, output, error);
        return new CliResult(status, output.ToString(), error.ToString());
    }

    /// <summary>The table that a command prints. It must succeed.</summary>
    public static async Task<List<CsvRow>> TableAsync(params string[] arguments)
    {
        var result = await RunAsync(arguments);
        Assert.True(result.Status == 0, result.Error);
        return CsvRow.Parse(result.Output);
    }

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public string Write(string name, params IEnumerable<string> lines)
    {
        File.WriteAllLines(PathOf(name), lines);
        return PathOf(name);
    }

    /// <summary>A copy of a CSV file with its rows in another order.</summary>
    public string Shuffled(string path)
    {
        var lines = File.ReadAllLines(path);
        new Random(7).Shuffle(lines.AsSpan(1));
        return Write($"shuffled-{Path.GetFileName(path)}", lines);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}

internal sealed record CliResult(int Status, string Output, string Error);

internal sealed record CsvRow(string[] Header, string[] Cells)
{
    public string this[string column] => Cells[Array.IndexOf(Header, column)];

    public static List<CsvRow> Read(string path) => Parse(File.ReadAllText(path));

    public static List<CsvRow> Parse(string text)
    {
        using var parser = new CsvParser(new StringReader(text), CultureInfo.InvariantCulture);
        var records = new List<string[]>();
        while (parser.Read())
            records.Add(parser.Record);
        return [.. records.Skip(1).Select(cells => new CsvRow(records[0], cells))];
    }

    public double Number(string column) => double.Parse(this[column], CultureInfo.InvariantCulture);

    public string Join(params IEnumerable<string> columns) => string.Join('|', columns.Select(column => this[column]));
}
