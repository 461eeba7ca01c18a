using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.Files.Tests;

public sealed class RandomFileTests
{
    /// <summary>Set READING_EFFORT to 50 or so for a long run.</summary>
    public static readonly int Effort = int.TryParse(
        Environment.GetEnvironmentVariable("READING_EFFORT"),
        out var effort
    )
        ? effort
        : 1;

    [Fact]
    public void A_random_tree_reads_back_from_any_layout_and_spelling()
    {
        foreach (var seed in Enumerable.Range(0, 400))
        {
            var file = new RandomFile(seed);
            var difference = file.Difference(DataFile.Read(new MemoryStream(file.Bytes), "actuals").Hierarchy);
            Assert.True(difference is null, $"Seed {seed}: {difference}\n{file.Text}");
        }
    }

    [Fact]
    public void What_the_product_writes_reads_back_unchanged()
    {
        foreach (var seed in Enumerable.Range(400, 100))
        {
            var written = CsvOutput.ToText(
                ActualsTable.Of(DataFile.Read(new MemoryStream(new RandomFile(seed).Bytes), "actuals").Hierarchy)
            );
            Assert.Equal(written, CsvOutput.ToText(ActualsTable.Of(Given.Read(written).Hierarchy)));
        }
    }

    [Fact]
    public void A_damaged_file_gives_a_reading_or_a_located_message()
    {
        var (read, refused) = (0, 0);
        foreach (var seed in Enumerable.Range(0, 600 * Effort))
        {
            var bytes = Damage.Do(new RandomFile(seed), seed);
            var failure = Record.Exception(() => ReadDamaged(bytes));
            var isOfTheWholeFile =
                failure is ReadException && failure.Message.StartsWith("The file is ", StringComparison.Ordinal);
            Assert.True(
                failure is null or ReadException { Cell: not null, InnerException: null } || isOfTheWholeFile,
                $"Seed {seed}: {failure}"
            );
            (failure is null ? ref read : ref refused)++;
        }

        Assert.True(
            read > 120 && refused > 120,
            $"The damage should fall on both sides, and gave {read} readings and {refused} refusals."
        );
    }

    [Fact]
    public void Any_mix_of_choices_gives_a_reading_or_a_message()
    {
        foreach (var seed in Enumerable.Range(0, 500 * Effort))
        {
            var file = new RandomFile(seed);
            var failure = Record.Exception(() =>
                ReadDamaged(seed % 2 == 0 ? file.Bytes : Damage.Do(file, seed), Damage.Choices(seed))
            );
            Assert.True(failure is null or InputException, $"Seed {seed}: {failure}");
        }
    }

    /// <summary>
    /// Beside a cell of 1e99, no Unallocated line can bring a total back to its stated value, so the right reading has
    /// no totals. Any other fault of the reader's fails the test.
    /// </summary>
    private static FileReading ReadDamaged(byte[] bytes, ReadOptions options = null)
    {
        var reading = DataFile.Read(new MemoryStream(bytes), "actuals", options);
        var fault = reading.Findings.Select(finding => finding.Fault).FirstOrDefault(fault => fault is not null);
        var lostATotal = fault?.Message.EndsWith("is not the sum of its parts.", StringComparison.Ordinal) == true;
        return lostATotal && bytes.AsSpan().IndexOf("1e99"u8) >= 0 ? reading : Given.Faultless(reading);
    }
}
