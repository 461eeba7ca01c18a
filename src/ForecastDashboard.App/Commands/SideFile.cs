using System.CommandLine;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.App.Commands;

/// <summary>Reads the files of a command that takes several, so that each message says which one it is about.</summary>
internal static class SideFile
{
    public static T Naming<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException refusal) when (File.Exists(path))
        {
            var place = string.Join(": ", new[] { Path.GetFileName(path), refusal.Problem.Place }.OfType<string>());
            throw new InputException(refusal.Problem with { Place = place });
        }
    }

    /// <summary>Every row as it stands, with no search for subtotals.</summary>
    public static Table Table(ParseResult parsed, string path, ReadOptions options)
    {
        var table = Naming(path, () => DataFile.ReadTable(path, options, ReadOptionSet.Limits));
        foreach (var finding in table.Findings.Where(finding => finding.IsWarning))
            parsed.Warn($"{Path.GetFileName(path)}: {finding.Problem.ForCommandLine()}");
        return table;
    }

    /// <summary>
    /// The options that carry over from a command's main file to the others: how its owner writes dates and numbers.
    /// </summary>
    public static ReadOptions Companion(this ReadOptions main, Actuals table) =>
        new()
        {
            Kind = main.Kind,
            FiscalYearEnd = main.FiscalYearEnd ?? (table.Calendar.IsFiscal ? table.Calendar.YearEndMonth : null),
            DateOrder = main.DateOrder,
            DecimalMark = main.DecimalMark,
            Encoding = main.Encoding,
        };
}
