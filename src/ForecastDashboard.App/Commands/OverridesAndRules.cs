using System.CommandLine;
using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Planning.WhatIf;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Targets;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands;

/// <summary>The options that lay a plan over a forecast: overrides, how they spread, and rules between lines.</summary>
internal sealed class OverridesAndRules
{
    private readonly OverridesOption _overrides = new();
    private readonly Option<string> _rules = Flags.Text("--rules", "FILE", "Rules between lines, one a line.");
    private readonly Option<string> _spread = new Option<string>("--spread")
    {
        Description = "How --overrides move the rest. By default least-change, or direct with --rules.",
    }.AcceptOnlyFromAmong("direct", "least-change", "tie");
    private readonly Option<string[]> _giveWay = new("--give-way")
    {
        HelpName = "SERIES",
        Description = "A line that takes a direct override of a profit; repeatable. By default all its lines do.",
    };

    public void AddTo(Command command)
    {
        _overrides.AddTo(command);
        command.Options.Add(_rules);
        command.Options.Add(_spread);
        command.Options.Add(_giveWay);
    }

    /// <exception cref="InputException">A file cannot be used.</exception>
    public GivenAdjustments Read(ParseResult parsed, Hierarchy hierarchy, BreakOptions? breaks)
    {
        var path = parsed.GetValue(_rules);
        var rules = path is null ? [] : SideFile.Naming(path, () => RulesIn(path, hierarchy));
        var rates = rules.Count == 0 ? null : new RateRows(hierarchy, rules);
        var given = new GivenAdjustments(breaks, _overrides.Read(parsed, hierarchy, rates))
        {
            Rules = rules,
            Rates = rates?.Taken ?? [],
            Spread = parsed.GetValue(_spread) switch
            {
                "direct" => Spreading.Direct,
                "tie" => Spreading.Tie,
                null when path is not null => Spreading.Direct,
                _ => Spreading.LeastChange,
            },
            GiveWay = [.. (parsed.GetValue(_giveWay) ?? []).Select(hierarchy.Named)],
        };
        if (given is { Spread: Spreading.LeastChange, GiveWay.Count: > 0 })
            throw new InputException("--give-way is for direct overrides. Add --spread direct.");
        Remark(parsed, hierarchy, given);
        return given;
    }

    private static IReadOnlyList<Rule> RulesIn(string path, Hierarchy hierarchy)
    {
        if (!File.Exists(path))
            throw new InputException($"There is no file \"{path}\". Check the path after --rules.");
        if (new FileInfo(path).Length > RulesFile.MaxBytes)
            throw new InputException("It is too large to be a file of rules. Check the path after --rules.");
        using var file = DataFile.Open(path);
        return RulesFile.Read(file, hierarchy);
    }

    /// <summary>Says what was decided for the user.</summary>
    private static void Remark(ParseResult parsed, Hierarchy hierarchy, GivenAdjustments given)
    {
        foreach (var rule in given.Rules)
        {
            if (RuleEditor.DoubtAbout(rule, hierarchy) is { } doubt)
                parsed.Warn(doubt);
        }

        if (given.Spread == Spreading.LeastChange)
            return;
        var totals = given.Overrides.Select(target => hierarchy[target.Series]).Distinct();
        foreach (
            var total in totals.Where(total =>
                GivingWay.IsNeeded(hierarchy, total) && given.GivingWayIn(hierarchy, total).Count == 0
            )
        )
            parsed.Note($"The lines of {total.Name} share its override by their size. To choose them, use --give-way.");
    }
}
