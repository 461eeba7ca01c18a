using CsCheck;
using ForecastDashboard.Engine.Hierarchies;
using MathNet.Numerics.Distributions;

namespace ForecastDashboard.Engine.Tests;

/// <summary>Seeded random trees, crossings and formulas, with random base forecasts.</summary>
internal static class RandomCase
{
    /// <summary>Runs a property for the same seeds every time, and names the seed that fails.</summary>
    public static void ForSeeds(int count, Action<Random> property)
    {
        var source = new PCG(1, 20240101);
        for (var k = 0; k < count; k++)
        {
            var seed = Gen.Int.Uniform.Generate(source, null, out _);
            try
            {
                property(new Random(seed));
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"The property fails for seed {seed}.", failure);
            }
        }
    }

    /// <summary>
    /// The same for a property that returns false where a case does not apply to it, as when a method refuses the
    /// structure. It fails unless enough cases did apply.
    /// </summary>
    public static void ForSeeds(int count, int atLeast, Func<Random, bool> property)
    {
        var ran = 0;
        ForSeeds(count, random => ran += property(random) ? 1 : 0);
        Assert.True(ran >= atLeast, $"Only {ran} of {count} cases applied, and {atLeast} must.");
    }

    public static (Actuals Actuals, Structure Structure) Data(
        Random random,
        bool awkward = false,
        bool formulas = true,
        int periods = 16,
        Period? first = null
    )
    {
        var (columns, labels, structure) = formulas && random.Next(3) == 0 ? Formulas(random) : Crossing(random);
        return (
            new Actuals(
                columns,
                first ?? Make.Start,
                [.. labels.Select(row => new ActualsRow(row, Values(random, periods, awkward)))]
            ),
            structure
        );
    }

    public static Hierarchy Hierarchy(Random random, bool awkward = false, bool formulas = true, int periods = 16)
    {
        var (actuals, structure) = Data(random, awkward, formulas, periods);
        return Engine.Hierarchy.From(actuals, structure);
    }

    /// <summary>Forecasts that do not add up, some of them negative, with residuals that share a common factor.</summary>
    public static BaseForecast Base(Random random, Hierarchy hierarchy, int horizon = 3, int residuals = 12)
    {
        double[] common = [.. Enumerable.Range(0, residuals).Select(_ => Normal.Sample(random, 0, 1))];
        return new BaseForecast(
            hierarchy,
            [
                .. hierarchy.Series.Select(series =>
                {
                    var (size, load) = (
                        Math.Max(1, hierarchy.Shape.Summing.Indices(series.Index).Length),
                        2 * random.NextDouble()
                    );
                    var spread = Math.Sqrt(size) * (0.3 + (3 * random.NextDouble()));
                    return Make.Fit(
                        [
                            .. Enumerable
                                .Range(0, horizon)
                                .Select(_ => Normal.Sample(random, 5 * size, 5 * Math.Sqrt(size))),
                        ],
                        [.. Enumerable.Range(1, horizon).Select(h => spread * Math.Pow(h, random.NextDouble() / 2))],
                        [.. common.Select(factor => spread * Normal.Sample(random, load * factor, 1))]
                    );
                }),
            ]
        );
    }

    /// <summary>Every total equals its parts, by each of its definitions, to 1e-9 of their size.</summary>
    public static void AssertAddsUp(Shape shape, Func<int, double> value)
    {
        foreach (var total in shape.Series)
        {
            Assert.True(double.IsFinite(value(total.Index)), $"{total} is not finite");
            var size =
                shape.Identities.Rows > 0
                    ? shape.Leaves.Sum(leaf => Math.Abs(value(leaf)))
                    : shape.Summing.Indices(total.Index).ToArray().Sum(leaf => Math.Abs(value(leaf)));
            foreach (var split in total.Splits)
                Assert.Equal(
                    value(total.Index),
                    split.Parts.Sum(part => part.Sign * value(part.Series.Index)),
                    (1e-9 * Math.Max(size, split.Parts.Sum(part => Math.Abs(value(part.Series.Index))))) + 1e-12
                );
        }
    }

    public static void AssertAddsUp(Forecast forecast)
    {
        for (var h = 0; h < forecast.Horizon; h++)
            AssertAddsUp(forecast.Shape, i => forecast.Mean[i, h]);
    }

    private static (string[], List<string[]>, Structure) Crossing(Random random)
    {
        List<string[]> Branches(int depth) =>
            depth == 0
                ?
                [
                    [],
                ]
                :
                [
                    .. Enumerable
                        .Range(0, random.Next(1, 4))
                        .SelectMany(k =>
                            (
                                random.Next(4) == 0
                                    ?
                                    [
                                        [.. Enumerable.Repeat("", depth - 1)],
                                    ]
                                    : Branches(depth - 1)
                            ).Select(rest => (string[])[$"{(char)('A' + k)}", .. rest])
                        ),
                ];

        int[] depths = random.Next(4) switch
        {
            0 => [random.Next(1, 4)],
            1 => [3],
            2 => [2, 1],
            _ => [1, 1, 1],
        };
        var rows = depths
            .Select(Branches)
            .Aggregate((left, right) => [.. left.SelectMany(a => right.Select(b => (string[])[.. a, .. b]))]);
        string[][] dimensions =
        [
            .. depths.Select((depth, d) => Enumerable.Range(0, depth).Select(k => $"C{d}{k}").ToArray()),
        ];
        return (
            [.. dimensions.SelectMany(columns => columns)],
            [.. rows.Where((_, k) => k == 0 || random.Next(8) > 0)],
            Structure.Of(dimensions)
        );
    }

    /// <summary>Signed totals over shared terms, with a repeated formula, and sometimes a second definition over lines of its own.</summary>
    private static (string[], List<string[]>, Structure) Formulas(Random random)
    {
        var lines = Enumerable.Range(0, random.Next(3, 8)).Select(k => $"L{k}").ToList();
        var names = lines.ToList();
        var formulas = new List<Formula>();
        for (var k = random.Next(1, 5); k > 0; k--)
        {
            formulas.Add(
                new Formula(
                    $"T{k}",
                    [
                        .. names
                            .OrderBy(_ => random.Next())
                            .Take(random.Next(1, 4))
                            .Select((name, i) => new FormulaTerm(name, i > 0 && random.Next(3) == 0)),
                    ]
                )
            );
            names.Add($"T{k}");
        }

        formulas.Add(formulas[0]);
        if (random.Next(2) == 0)
        {
            lines.AddRange(["X", "Y"]);
            formulas.Add(new Formula(formulas[^2].Total, [new("X"), new("Y", random.Next(2) == 0)]));
        }

        return (["Account"], [.. lines.Select(line => new[] { line })], Structure.OfFormulas("Account", formulas));
    }

    private static double[] Values(Random random, int periods, bool awkward)
    {
        var (level, kind, at) = (
            20 + (80 * random.NextDouble()),
            awkward ? random.Next(16) : -1,
            random.Next(1, periods - 1)
        );
        return
        [
            .. Enumerable
                .Range(0, periods)
                .Select(t =>
                {
                    var value =
                        level * (1 + (0.02 * t) + (0.2 * Math.Sin(t * Math.PI / 2)) + (0.2 * random.NextDouble()));
                    return kind switch
                    {
                        0 => 7,
                        1 => 0,
                        2 => t < at ? double.NaN : value,
                        3 => t < periods - 1 ? double.NaN : value,
                        4 => t < periods / 3 ? value : double.NaN,
                        5 => t == at ? double.NaN : value,
                        6 => value - (1.3 * level),
                        7 => value * 1_234_567.89,
                        8 => value * 0.0003,
                        9 => random.Next(4) == 0 ? random.Next(1, 9) : 0,
                        10 => 5 * (periods - t),
                        _ => value,
                    };
                }),
        ];
    }
}
