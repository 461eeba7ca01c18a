using System.Buffers.Binary;
using OpenMcdf;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>
/// Finds the cells of an xls file that hold errors such as #REF!, which ExcelDataReader gives as empty.
/// </summary>
internal static class XlsErrors
{
    private const int FormulaRecord = 0x0006;
    private const int SheetRecord = 0x0085;
    private const int BoolOrErrorRecord = 0x0205;
    private const int PasswordRecord = 0x002F;
    private const int HeaderSize = 4;

    /// <summary>
    /// Empty for a file whose records cannot be walked. Whether it is damaged is for the loader to say.
    /// </summary>
    public static Dictionary<(int Sheet, int Row, int Column), string> Find(Stream stream)
    {
        try
        {
            using var root = RootStorage.Open(stream, StorageModeFlags.LeaveOpen);
            if (!root.TryOpenStream("Workbook", out var records) && !root.TryOpenStream("Book", out records))
                return [];
            using (records)
            {
                var bytes = new byte[Math.Min(records.Length, stream.Length)];
                records.ReadExactly(bytes);
                return InRecords(bytes);
            }
        }
        catch (Exception failure) when (failure is FormatException or IOException or ArgumentException)
        {
            return [];
        }
    }

    /// <summary>Each record is its type and its length, of two bytes each, and then its data.</summary>
    private static Dictionary<(int Sheet, int Row, int Column), string> InRecords(byte[] bytes)
    {
        var errors = new Dictionary<(int Sheet, int Row, int Column), string>();
        var sheetStarts = new Dictionary<int, int>();
        var sheet = -1;
        for (var at = 0; at + HeaderSize <= bytes.Length; )
        {
            var type = Short(bytes.AsSpan(at));
            var length = Math.Min(Short(bytes.AsSpan(at + 2)), bytes.Length - at - HeaderSize);
            var data = bytes.AsSpan(at + HeaderSize, length);
            if (type == PasswordRecord)
                break;

            sheet = sheetStarts.GetValueOrDefault(at, sheet);
            if (type == SheetRecord && data is [_, _, _, _, _, var kind, ..] && kind == 0)
                sheetStarts.TryAdd(BinaryPrimitives.ReadInt32LittleEndian(data), sheetStarts.Count);
            if (ErrorIn(type, data) is { } code)
                errors[(sheet, Short(data), Short(data[2..]))] = NameOf(code);
            at += HeaderSize + length;
        }

        return errors;
    }

    /// <summary>A cell's record starts with six bytes for its row, its column and its format.</summary>
    private static int? ErrorIn(int type, ReadOnlySpan<byte> data) =>
        type switch
        {
            BoolOrErrorRecord when data is [_, _, _, _, _, _, var code, 1, ..] => code,
            FormulaRecord when data is [_, _, _, _, _, _, 2, _, var code, _, _, _, 0xFF, 0xFF, ..] => code,
            _ => null,
        };

    private static string NameOf(int code) =>
        code switch
        {
            0x00 => "#NULL!",
            0x07 => "#DIV/0!",
            0x17 => "#REF!",
            0x1D => "#NAME?",
            0x24 => "#NUM!",
            0x2A => "#N/A",
            _ => "#VALUE!",
        };

    private static int Short(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt16LittleEndian(bytes);
}
