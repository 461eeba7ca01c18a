using System.IO.Compression;
using System.Text.Json;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Files.Tests;

public sealed class LimitTests
{
    private const string Sales =
        "Month,Region,Sales\n2024-01,North,1\n2024-02,North,2\n2024-01,South,3\n2024-02,South,4\n";

    [Fact]
    public void The_settings_file_states_every_limit_as_the_reader_has_it()
    {
        using var settings = JsonDocument.Parse(File.ReadAllText(Path.Combine(Repository.Root, "appsettings.json")));
        Assert.Equal(
            JsonSerializer.Serialize(ReadLimits.Default),
            JsonSerializer.Serialize(settings.RootElement.GetProperty("Limits").GetProperty("Files"))
        );
        Assert.True(ReadLimits.Default is { Bytes: >= 200 << 20, Rows: > 5_000_000, Series: >= 250_000 });
    }

    [Theory]
    [InlineData("Bytes", 83)]
    [InlineData("Rows", 5)]
    [InlineData("Columns", 3)]
    [InlineData("Cells", 15)]
    [InlineData("Series", 2)]
    [InlineData("Values", 4)]
    public void A_file_at_a_limit_is_read_and_one_past_it_is_told_the_setting(string setting, int size)
    {
        ReadLimits Of(int limit) => JsonSerializer.Deserialize<ReadLimits>($"{{\"{setting}\":{limit}}}");

        Assert.Equal([4, 6], Given.Read(Sales, limits: Of(size)).Hierarchy.Of("Total"));
        Assert.EndsWith(
            $"raise Limits:Files:{setting} in appsettings.json.",
            Assert.Throws<ReadException>(() => Given.Read(Sales, limits: Of(size - 1))).Message
        );
    }

    [Fact]
    public void A_workbook_that_unpacks_far_beyond_its_size_is_refused()
    {
        var book = WithSheet(sheet => sheet.Write(new byte[40 << 20]));
        Assert.Contains("times its size", Assert.Throws<ReadException>(() => Given.Read(book)).Message);
        Assert.Contains(
            "Limits:Files:UnpackedBytes",
            Assert.Throws<ReadException>(() => Given.Read(book, limits: new() { UnpackedBytes = 1 << 20 })).Message
        );
    }

    [Fact]
    public void A_stray_cell_in_the_far_corner_of_a_sheet_is_refused_by_name()
    {
        var book = WithSheet(sheet =>
            sheet.Write(
                """<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData></worksheet>"""u8
            )
        );
        Assert.Contains(
            "Delete its empty rows and columns",
            Assert.Throws<ReadException>(() => Given.Read(book)).Message
        );
    }

    private static byte[] WithSheet(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        stream.Write(Spreadsheet.From(("Sales", Sales)));
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            zip.GetEntry("xl/worksheets/sheet1.xml").Delete();
            using var sheet = zip.CreateEntry("xl/worksheets/sheet1.xml").Open();
            write(sheet);
        }

        return stream.ToArray();
    }
}
