using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>What the rules give in a finished forecast, before any adjustment of the lines that they set.</summary>
internal sealed class RuleResults
{
    private readonly List<RuleFlag> _flags = [];

    public RuleResults(Forecast forecast, RuleRunner runner, IReadOnlyDictionary<Cell, RuleMark> marks)
    {
        Final = new LeafTable(forecast);
        Results = new LeafTable(Final);
        foreach (var (number, rule) in runner.Rules.InForce.Index())
        {
            foreach (var h in Enumerable.Range(0, forecast.Horizon))
            {
                void Flag(Series line, string cause)
                {
                    var leaves = forecast.Shape.Summing.Indices(line.Index).ToArray();
                    if (!Array.TrueForAll(leaves, leaf => IsFixed(marks, leaf, h)))
                        _flags.Add(new RuleFlag(rule.Entry, line, forecast.First + h, cause));
                }

                runner.Run(number, h, Final, runner.Untouched, (leaf, result, _) => Results[leaf, h] = result, Flag);
            }
        }
    }

    public LeafTable Final { get; }

    /// <summary><see cref="Final"/> with each ruled leaf at its rule's result.</summary>
    public LeafTable Results { get; }

    public IReadOnlyList<RuleFlag> Flags => _flags;

    /// <summary>
    /// Series by periods: what the rules add to a forecast without them, where no override wins over them.
    /// </summary>
    public Matrix EffectOn(Forecast without, RuleSet rules, IReadOnlyDictionary<Cell, RuleMark> marks)
    {
        var effect = new Matrix(without.Mean.Rows, without.Horizon);
        foreach (var leaf in without.Shape.Leaves.Where(leaf => rules.RuleOf(leaf) != RuleSet.NoRule))
        {
            for (var h = 0; h < without.Horizon; h++)
                effect[leaf, h] = IsFixed(marks, leaf, h) ? 0 : Results[leaf, h] - without.Mean[leaf, h];
        }

        without.Shape.SumLeaves(effect);
        return effect;
    }

    private static bool IsFixed(IReadOnlyDictionary<Cell, RuleMark> marks, int leaf, int h) =>
        marks.TryGetValue(new Cell(leaf, h), out var mark) && mark.Footing == Footing.Fixed;
}
