using ClosedXML.Excel;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Benchmarks;

/// <summary>
/// Reads a workbook with a sheet for each branch, in one warm process so that starting up hides nothing.
/// </summary>
internal sealed class SheetsBenchmark : IBenchmark
{
    private const int Lines = 60;
    private const int Months = 36;
    private const int Runs = 7;

    public string Name => "sheets";

    public string Summary => "Reading workbooks of 20 and of 200 sheets.";

    public Task RunAsync(string[] arguments)
    {
        var (few, many) = (Workbook(20), Workbook(200));
        double SecondsFor(byte[] book) =>
            Timing.Median(Runs, () => DataFile.Read(new MemoryStream(book), "branches.xlsx"));

        var manySeconds = SecondsFor(many);
        var fewSeconds = SecondsFor(few);
        Console.WriteLine(
            $"20 sheets: {fewSeconds:0.00} s. 200 sheets: {manySeconds:0.00} s, {manySeconds / fewSeconds:0.0} times."
        );
        return Task.CompletedTask;
    }

    private static byte[] Workbook(int sheets)
    {
        var random = new Random(1);
        using var book = new XLWorkbook();
        for (var branch = 1; branch <= sheets; branch++)
        {
            var sheet = book.AddWorksheet($"Branch {branch}");
            sheet.Cell(1, 1).Value = "Product";
            for (var t = 0; t < Months; t++)
                sheet.Cell(1, t + 2).Value = (Period.Month(2022, 1) + t).ToString();
            for (var row = 2; row < Lines + 2; row++)
            {
                sheet.Cell(row, 1).Value = $"Product {row - 1}";
                for (var t = 0; t < Months; t++)
                    sheet.Cell(row, t + 2).Value = random.Next(1_000, 100_000);
            }
        }

        using var stream = new MemoryStream();
        book.SaveAs(stream);
        return stream.ToArray();
    }
}
