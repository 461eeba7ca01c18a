using System.Text;

namespace ForecastDashboard.Files.Writing;

/// <summary>A table as a file to download.</summary>
internal static class CsvBytes
{
    /// <summary>With the byte order mark that Excel needs to read UTF-8.</summary>
    public static byte[] ToCsv(this OutputTable table)
    {
        var bytes = new MemoryStream();
        using (var writer = new StreamWriter(bytes, Encoding.UTF8))
            CsvOutput.Write(writer, table);
        return bytes.ToArray();
    }
}
