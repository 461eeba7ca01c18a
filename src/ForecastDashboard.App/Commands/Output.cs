using System.CommandLine;
using System.Text;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Commands;

/// <summary>
/// The <c>--out</c> option: a table goes to standard output, or to a CSV or Excel file that appears only once it is
/// whole.
/// </summary>
internal sealed class Output
{
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE",
        Description = "Write to a .csv or .xlsx file instead of standard output.",
    };

    public Output() =>
        _out.Validators.Add(result =>
        {
            if (result.Tokens is not [{ Value: var path }])
                return;
            if (!Has(path, ".csv") && !Has(path, ".xlsx"))
                result.AddError($"--out cannot write \"{path}\". End the name with .csv or .xlsx.");
            else if (WholeFile.WhyNot(path) is { } reason)
                result.AddError(reason);
        });

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_out) is not null;

    public void AddTo(Command command) => command.Options.Add(_out);

    /// <param name="parsed">The command line.</param>
    /// <param name="table">The result.</param>
    /// <param name="workbook">Writes a fuller workbook than the plain table, if the command has one.</param>
    public void Write(ParseResult parsed, OutputTable table, Action<Stream>? workbook = null)
    {
        if (parsed.GetValue(_out) is not { } path)
        {
            // The console's own writer flushes every line.
            if (ReferenceEquals(parsed.InvocationConfiguration.Output, Console.Out))
                WriteCsv(Console.OpenStandardOutput(), table);
            else
                CsvOutput.Write(parsed.InvocationConfiguration.Output, table);
            return;
        }

        WholeFile.Save(path, stream =>
        {
            if (!Has(path, ".xlsx"))
                WriteCsv(stream, table);
            else if (workbook is not null)
                workbook(stream);
            else
                ExcelOutput.Write(stream, table);
        });
    }

    private static bool Has(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static void WriteCsv(Stream stream, OutputTable table)
    {
        using var writer = new StreamWriter(
            stream,
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            1 << 16,
            leaveOpen: true
        );
        CsvOutput.Write(writer, table);
    }
}
