using System.CommandLine;
using ForecastDashboard.Files.Reading.Ledgers;

namespace ForecastDashboard.App.Commands;

/// <summary>The options that make a company of a ledger: its maps, slices, rates and further measures.</summary>
internal sealed class CompanyOptionSet
{
    private readonly Option<string[]> _maps = Flags.Many(
        "--map",
        "FILE",
        "A map of one key column, which its first column names"
    );
    private readonly Option<string> _slices = Flags.Text(
        "--slices",
        "TEXT",
        "Dimensions crossed with the lines: \"Entity * Division/Cost centre\"."
    );
    private readonly Option<string[]> _rates = Flags.Many(
        "--rates",
        "FILE",
        "What one unit of each currency is worth in the reporting currency"
    );
    private readonly Option<string> _currency = Flags.Text(
        "--currency",
        "CODE",
        "The reporting currency, such as EUR."
    );
    private readonly Option<string[]> _with = Flags.Many(
        "--with",
        "FILE",
        "Further measures, such as heads: each column of values becomes a line"
    );
    private readonly Option<string[]> _also = Flags.Many(
        "--also",
        "COLUMN",
        "Another column of values, or another sheet, of the file itself, as a further measure"
    );

    public IEnumerable<Option> Options => [_maps, _slices, _rates, _currency, _with, _also];

    /// <summary>Null where none of the options is given.</summary>
    public CompanySetup? Setup(ParseResult parsed)
    {
        IEnumerable<CompanyFile> Files(Option<string[]> option, FileRole role) =>
            (parsed.GetValue(option) ?? []).Select(path => CompanyFile.FromPath(path, role, ReadOptionSet.Limits));
        var setup = new CompanySetup
        {
            Files =
            [
                .. Files(_maps, FileRole.Map),
                .. Files(_rates, FileRole.Rates),
                .. Files(_with, FileRole.Measures),
            ],
            Slices = parsed.GetValue(_slices),
            Currency = parsed.GetValue(_currency),
            Also = [.. (parsed.GetValue(_also) ?? []).Distinct()],
        };
        return setup.IsEmpty ? null : setup;
    }
}
