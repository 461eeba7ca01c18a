using System.Diagnostics;
using System.IO.Compression;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;

namespace ForecastDashboard.Testing;

/// <summary>Opens exported files with other people's programs: the Open XML validator, LibreOffice and Poppler.</summary>
internal static partial class Office
{
    public static void AssertValidWorkbook(byte[] workbook)
    {
        using var document = SpreadsheetDocument.Open(new MemoryStream(workbook), false);
        AssertValid(document);
    }

    public static void AssertValidDeck(byte[] deck)
    {
        using var document = PresentationDocument.Open(new MemoryStream(deck), false);
        AssertValid(document);
    }

    /// <summary>The workbooks after LibreOffice has worked out every formula. The stored results are taken out first, so it cannot reuse them.</summary>
    public static Task<byte[][]> RecalculateAsync(params IEnumerable<byte[]> workbooks) =>
        ConvertAsync([.. workbooks.Select(WithoutResults)], "xlsx", "xlsx");

    /// <summary>The text of each slide, as LibreOffice draws it.</summary>
    public static async Task<string[]> SlidesAsync(byte[] deck) =>
        await PagesAsync((await ConvertAsync([deck], "pptx", "pdf"))[0]);

    /// <summary>The text of each page of a PDF, with single spaces.</summary>
    public static Task<string[]> PagesAsync(byte[] pdf) =>
        InFolderAsync(async folder =>
        {
            await File.WriteAllBytesAsync(Path.Combine(folder, "pages.pdf"), pdf);
            await RunAsync(folder, "pdftotext", "-raw", "pages.pdf");
            return Array.ConvertAll(
                (await File.ReadAllTextAsync(Path.Combine(folder, "pages.txt"))).Split('\f')[..^1],
                page => Spaces().Replace(page, " ")
            );
        });

    private static void AssertValid(OpenXmlPackage package)
    {
        var faults = new OpenXmlValidator(FileFormatVersions.Microsoft365)
            .Validate(package)
            .Select(fault => $"{fault.Part?.Uri} {fault.Path?.XPath}: {fault.Description}")
            .ToList();
        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(10)));
    }

    private static byte[] WithoutResults(byte[] workbook)
    {
        using var copy = new MemoryStream();
        using (
            ZipArchive source = new(new MemoryStream(workbook)),
                target = new(copy, ZipArchiveMode.Create, leaveOpen: true)
        )
        {
            foreach (var entry in source.Entries)
            {
                using var reader = new StreamReader(entry.Open());
                using var writer = new StreamWriter(target.CreateEntry(entry.FullName).Open());
                writer.Write(Result().Replace(reader.ReadToEnd(), ""));
            }
        }

        return copy.ToArray();
    }

    private static Task<byte[][]> ConvertAsync(byte[][] files, string from, string to) =>
        InFolderAsync(async folder =>
        {
            for (var i = 0; i < files.Length; i++)
                await File.WriteAllBytesAsync(Path.Combine(folder, $"{i}.{from}"), files[i]);

            // A profile of its own keeps it apart from any LibreOffice that is running.
            string[] options =
            [
                $"-env:UserInstallation={new Uri(Path.Combine(folder, "profile")).AbsoluteUri}",
                "--headless",
                "--convert-to",
                to,
                "--outdir",
                "out",
            ];
            await RunAsync(folder, "soffice", [.. options, .. files.Select((_, i) => $"{i}.{from}")]);
            return await Task.WhenAll(
                files.Select((_, i) => File.ReadAllBytesAsync(Path.Combine(folder, "out", $"{i}.{to}")))
            );
        });

    private static async Task<T> InFolderAsync<T>(Func<string, Task<T>> work)
    {
        var folder = Directory.CreateTempSubdirectory("forecast-office-");
        try
        {
            return await work(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task RunAsync(string folder, string program, params string[] arguments)
    {
        var installed = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(place => File.Exists(Path.Combine(place, program)));
        Assert.SkipUnless(installed, $"{program} is not on the PATH.");
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        try
        {
            var said = await Task.WhenAll(
                    process.StandardOutput.ReadToEndAsync(),
                    process.StandardError.ReadToEndAsync()
                )
                .WaitAsync(TimeSpan.FromMinutes(10));
            await process.WaitForExitAsync();
            Assert.True(process.ExitCode == 0, string.Concat(said));
        }
        finally
        {
            if (!process.HasExited)
                process.Kill(entireProcessTree: true);
        }
    }

    [GeneratedRegex("(?<=</f>)<v>[^<]*</v>")]
    private static partial Regex Result();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
