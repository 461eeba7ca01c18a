using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Workspace.Tests;

public sealed class RandomDeliveryTests
{
    private const int SeedsPerLayout = 6;
    private const int DeliveriesPerSeed = 5;

    public static TheoryData<BookLayout> Layouts => [.. Enum.GetValues<BookLayout>()];

    [Theory, MemberData(nameof(Layouts))]
    public async Task Deliveries_add_up_to_the_whole_change_only_what_was_previewed_and_can_all_be_undone(
        BookLayout layout
    )
    {
        await using var test = await TestWorkspace.StartAsync(options => options with { RunJobs = false });
        var workspace = test.Workspace;
        for (var seed = 0; seed < SeedsPerLayout; seed++)
        {
            var random = new Random((100 * (int)layout) + seed);
            var books = new RandomBooks(random, layout);
            books.Close(random.Next(10, 26));
            var id = await workspace.ImportAsync(books.Export(0), books.Reading);

            Stack<Hierarchy> earlier = [];
            for (var delivery = 0; delivery < DeliveriesPerSeed; delivery++)
            {
                earlier.Push(await workspace.ActualsAsync(id));
                var (file, choices, renamed) = NextDelivery(books, random, layout);
                var preview = await workspace.PreviewAsync(id, file, choices);
                await new Deliveries(workspace).SaveAsync(preview);

                var saved = await workspace.ActualsAsync(id);
                AssertHoldsTheBooks(saved, books, $"seed {seed}, after:\n{file}");
                AssertPreviewWasComplete(earlier.Peek(), saved, preview, renamed);
            }

            var whole = await new Importing(workspace).ReadAsync(
                (await workspace.UploadAsync(books.Export(0))).Id,
                books.Reading
            );
            Assert.Equal(Cells(whole.Hierarchy), Cells(await workspace.ActualsAsync(id)));
            while (earlier.TryPop(out var state))
            {
                await workspace.UndoAsync(id);
                Assert.Equal(Cells(state), Cells(await workspace.ActualsAsync(id)));
            }

            await workspace.DataSets.DeleteAsync(id);
        }
    }

    /// <summary>One or two new months, perhaps with earlier ones, a restatement, a rename, a new line and a closed one.</summary>
    private static (string File, DeliveryChoices Choices, (string Old, string New)? Renamed) NextDelivery(
        RandomBooks books,
        Random random,
        BookLayout layout
    )
    {
        var overlap = random.Next(2) == 0 ? 0 : random.Next(2, 8);
        var from = books.Months - overlap;
        var steady = books
            .Lines.FindAll(line => line.IsOpen && line.Values[from..].TrueForAll(double.IsFinite))
            .ToArray();
        random.Shuffle(steady);
        var choices = new DeliveryChoices { Late = layout == BookLayout.Transactions ? LateRule.Replace : null };

        if (overlap > 0 && random.Next(2) == 0)
            steady[0].Values[random.Next(from, books.Months)] = books.Amount(steady[0]);

        (string Old, string New)? renamed = null;
        if (random.Next(3) == 0)
        {
            renamed = (steady[1].Name, books.NextName());
            steady[1].Name = renamed.Value.New;
            steady[1].WasExported = false;
            choices = overlap > 0 ? choices : choices with { Renamed = [new(renamed.Value.Old, renamed.Value.New)] };
        }

        if (random.Next(3) == 0)
            books.Open();
        if (random.Next(4) == 0 && books.Lines.Count(line => line.IsOpen && line.Group == steady[2].Group) > 2)
            steady[2].IsOpen = false;

        books.Close(random.Next(1, 3));
        return (books.Export(from, shouts: random.Next(4) == 0), choices, renamed);
    }

    private static void AssertHoldsTheBooks(Hierarchy saved, RandomBooks books, string context)
    {
        Assert.True(
            (RandomBooks.First, books.Months, books.Lines.Count) == (saved.First, saved.Periods, saved.Leaves.Count),
            context
        );
        foreach (var line in books.Lines)
        {
            var leaf = saved.Leaves.SingleOrDefault(leaf => leaf.Key.Parts[^1].Label == line.Name);
            Assert.True(leaf is not null, $"{line.Name} is absent; {context}");
            var expected = line.Values.Select(value => books.Signed(line.Group, OrZero(value)));
            Assert.True(
                expected.SequenceEqual(saved.ActualsOf(leaf).ToArray().Select(OrZero)),
                $"{line.Name} differs; {context}"
            );
        }

        Assert.Equal(
            Enumerable.Range(0, books.Months).Select(books.Top),
            saved.ActualsOf(Assert.Single(saved.Roots)).ToArray()
        );
    }

    private static void AssertPreviewWasComplete(
        Hierarchy before,
        Hierarchy after,
        Preview preview,
        (string Old, string New)? renamed
    )
    {
        var now = Cells(after).ToDictionary(cell => (cell.Name, cell.Period), cell => cell.Value);
        string NameNow(string name) => renamed is var (old, fresh) ? name.Replace(old, fresh) : name;
        var differing = Cells(before)
            .Select(cell =>
                (Name: NameNow(cell.Name), cell.Period, Was: cell.Value, Now: now[(NameNow(cell.Name), cell.Period)])
            )
            .Where(cell => cell.Was != cell.Now);

        Assert.Equal(
            differing.Order(),
            preview
                .Changes.Changed()
                .Select(change => (change.Name, change.Period, OrZero(change.Before), OrZero(change.After)))
                .Order()
        );
    }

    private static List<(string Name, Period Period, double Value)> Cells(Hierarchy hierarchy) =>
        [
            .. hierarchy
                .Series.SelectMany(series =>
                    hierarchy
                        .ActualsOf(series)
                        .ToArray()
                        .Select((value, t) => (series.Name, hierarchy.First + t, OrZero(value)))
                )
                .Order(),
        ];

    private static double OrZero(double value) => double.IsNaN(value) ? 0 : value + 0;
}
