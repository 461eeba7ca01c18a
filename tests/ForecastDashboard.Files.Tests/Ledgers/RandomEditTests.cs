using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Ledgers;

namespace ForecastDashboard.Files.Tests;

public class RandomEditTests
{
    private const int Companies = 25;
    private const int EditsEach = 8;
    private const int Months = 3;

    private static readonly string[] Lines = ["Revenue", "Other income", "Direct costs", "Overheads", "Tax"];

    [Fact]
    public void No_reorganisation_changes_the_bottom_line()
    {
        var made = 0;
        for (var seed = 0; seed < Companies; seed++)
        {
            var random = new Random(seed);
            var (ledger, credits) = Postings(random);
            var options = Options(random);
            var shown = Given.Read(ledger, options).Hierarchy;
            for (var step = 0; step < EditsEach; step++)
            {
                try
                {
                    options = ReadOptions
                        .FromJson(Edit(options, shown, random, $"New {step}").ToJson())
                        .WithCompany(setup => setup with { Files = options.Company.Files });
                }
                catch (InputException)
                {
                    continue;
                }

                shown = Given.Read(ledger, options).Hierarchy;
                var edits = string.Join("; ", options.Company.Edits);
                Assert.True(credits.SequenceEqual(shown.Of("Net income")), $"Seed {seed}: {edits}");
                made++;
            }
        }

        Assert.True(made > Companies * EditsEach / 2, $"Only {made} edits were made.");
    }

    /// <summary>Whole amounts, and the credits less the debits of each month, which is the net income.</summary>
    private static (string Text, double[] Credits) Postings(Random random)
    {
        var credits = new double[Months];
        List<string> rows = ["Period,Entity,Account,Amount"];
        for (var cell = 0; cell < 3 * 12 * Months; cell++)
        {
            var amount = random.Next(-900, 900);
            credits[cell % Months] -= amount;
            rows.Add(
                FormattableString.Invariant(
                    $"2024-0{(cell % Months) + 1},E{cell / 36},{4000 + (cell / Months % 12)},{amount}"
                )
            );
        }

        return (string.Join('\n', rows), credits);
    }

    /// <summary>Every line has an account, and some accounts share a name.</summary>
    private static ReadOptions Options(Random random)
    {
        string Row(int account)
        {
            var line = account < Lines.Length ? account : random.Next(Lines.Length);
            return FormattableString.Invariant(
                $"{4000 + account},Item {account % 9},{Lines[line]},{(line < 2 ? -1 : 1)}"
            );
        }

        var map = string.Join('\n', Enumerable.Range(0, 12).Select(Row).Prepend("Account,Name,Line,Sign"));
        return ReadOptions.ForScreen with
        {
            Formulas =
                "Costs = Direct costs + Overheads\nProfit = Revenue - Costs\nNet income = Profit + Other income - Tax",
            Company = new() { Files = [Beside.Map(map)] },
        };
    }

    private static ReadOptions Edit(ReadOptions options, Hierarchy shown, Random random, string name)
    {
        Series[] Shuffled(Func<SeriesKey, bool> isWanted) =>
            [
                .. shown
                    .Series.Where(series => isWanted(series.Key) && series.Name != "Net income")
                    .OrderBy(_ => random.Next()),
            ];
        var lines = Shuffled(key => key.Parts is [("Line", _)]);
        var accounts = Shuffled(key => key.Parts is [("Line", _), ("Name", _)]);
        var entities = Shuffled(key => key.Parts is [("Line", "Profit"), .., ("Entity", _)]);
        var some = new[] { lines, accounts, entities }.Where(level => level.Length > 1).MinBy(_ => random.Next());

        var edit = new LineEditor(options, shown);
        return random.Next(5) switch
        {
            0 => edit.Rename(some[0], name),
            1 => edit.Merge(some[0], some[1]),
            2 => edit.Move(accounts[0], lines[0]),
            3 => edit.Group(some[..2], name),
            _ => edit.Reorder(some),
        };
    }
}
