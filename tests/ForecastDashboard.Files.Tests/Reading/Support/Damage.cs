using System.Text;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Files.Tests;

/// <summary>Spoils a file as slips of the hand and broken transfers do.</summary>
internal static class Damage
{
    private static readonly string[] Strays =
    [
        "",
        "\"",
        "Total",
        "(All)",
        "n/a",
        "#REF!",
        "1e999",
        "1e99",
        "-0",
        "12.3.4",
        "0",
        "2024-02-30",
        "9999-12",
        "1700",
        "2300-12-31",
        "2021-W53",
        "FY24",
        "Q4",
        "Jan",
        "50%",
        "Parent",
        "level",
        "Net income",
        "of which",
        "1.1",
        "\0",
        "\uFFFF",
        "\n",
        ",",
        ";",
    ];

    public static byte[] Do(RandomFile file, int seed)
    {
        var random = new Random(seed);
        if (random.Next(5) == 0)
            return Bytes([.. file.Bytes], random);

        var separator = ",;\t|".MaxBy(mark => file.Text.Count(c => c == mark));
        var rows = file.Text.Split('\n').Select(line => line.Split(separator).ToList()).ToList();
        for (var slips = random.Next(1, 6); slips > 0 && rows.Count > 0; slips--)
            Cells(rows, random);
        return Encoding.UTF8.GetBytes(string.Join('\n', rows.Select(row => string.Join(separator, row))));
    }

    /// <summary>Choices that the Import screen allows, whether or not they suit the file.</summary>
    public static ReadOptions Choices(int seed)
    {
        var random = new Random(seed);
        T Some<T>(params T[] choices) => random.Next(7) == 0 ? choices[random.Next(choices.Length)] : default;
        return new()
        {
            Layout = Some<TableLayout?>(TableLayout.Long, TableLayout.Across, TableLayout.Down),
            HeaderRow = Some<int?>(1, 2, 4, 5, 30),
            Period = Some("Date", "Amount", "Division", "Line", "Period+Unit"),
            Value = Some("Amount", "Unit", "Alder", "Total", "Date"),
            Structure = Some(
                "none",
                "",
                "Division",
                "Unit/Division",
                "Division * Unit",
                "Level 1",
                "Series",
                "Line",
                "Parent/Line",
                "Amount"
            ),
            Formulas = Some("Net = Alder - Cèdre", "Alder = Cèdre + Dogwood", "Total = Alder\nTotal = Dogwood"),
            Frequency = Some<Frequency?>(
                Frequency.Year,
                Frequency.Quarter,
                Frequency.Month,
                Frequency.Week,
                Frequency.Day
            ),
            Kind = Some<SeriesKind?>(SeriesKind.Balance),
            FiscalYearEnd = Some<int?>(1, 6, 12),
            Gaps = Some<GapRule?>(GapRule.Zero),
            Cumulative = Some<bool?>(true),
            From = Some("2005", "2019-W40"),
            Mismatch = Some<MismatchRule?>(MismatchRule.Unallocated),
            Duplicates = Some<DuplicateRule?>(DuplicateRule.Last),
            FindSubtotals = Some<bool?>(false),
            Exclude = Some<string[]>(["Alder"], ["Cèdre", "Total"], ["Alder", "Birch, silver", "Cèdre", "Dogwood"]),
        };
    }

    private static byte[] Bytes(byte[] bytes, Random random)
    {
        for (var flips = random.Next(8); flips > 0; flips--)
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return random.Next(2) == 0 ? bytes : bytes[..random.Next(bytes.Length)];
    }

    private static void Cells(List<List<string>> rows, Random random)
    {
        var at = random.Next(random.Next(3) == 0 ? Math.Min(5, rows.Count) : rows.Count);
        var column = random.Next(random.Next(2) == 0 ? Math.Min(3, rows[at].Count) : rows[at].Count);
        var stray = Strays[random.Next(Strays.Length)];
        var others = rows.Skip(at).Where(row => row.Count > column).ToList();
        switch (random.Next(9))
        {
            case 0:
                rows.RemoveAt(at);
                break;
            case 1:
                rows.Insert(random.Next(rows.Count), [.. rows[at]]);
                break;
            case 2:
                rows.RemoveRange(at, rows.Count - at);
                break;
            case 3:
                rows[at].Insert(column, stray);
                break;
            case 4:
                others.ForEach(row => row.RemoveAt(column));
                break;
            case 5:
                others.ForEach(row => row[column] = stray);
                break;
            case 6:
                rows[at] = rows[at].ConvertAll(_ => stray);
                break;
            default:
                others.Take(1).ToList().ForEach(row => row[column] = stray);
                break;
        }
    }
}
