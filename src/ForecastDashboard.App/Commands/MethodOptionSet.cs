using System.CommandLine;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Commands;

/// <summary>The options that say how forecasts are made to add up.</summary>
internal sealed class MethodOptionSet
{
    private readonly Option<string> _method;
    private readonly Option<string> _middle = new("--middle")
    {
        HelpName = "COLUMN",
        Description = "The level that middle-out keeps; by default the first.",
    };
    private readonly Option<bool> _nonNegative = new("--non-negative")
    {
        Description = "Keep every leaf at or above zero.",
    };
    private readonly Option<bool> _allowNegative = new("--allow-negative")
    {
        Description = "Let lines that have never been negative go below zero.",
    };
    private readonly Option<string[]> _locks = new("--lock")
    {
        HelpName = "SERIES",
        Description = "Keep a series' base forecast: Total, or State=Victoria,Purpose=Holiday; repeatable.",
    };
    private readonly Option<int?> _shareWindow = Flags.Count(
        "--share-window",
        "PERIODS",
        "Take top-down shares from this many recent periods."
    );
    private readonly Option<string> _bands = Flags.Choice<Bands>(
        "--bands",
        "Bands in closed form, or from Gaussian or bootstrapped sample paths."
    );
    private readonly Option<int?> _seed = new("--seed")
    {
        HelpName = "N",
        Description = "The seed of the sample paths.",
    };

    /// <param name="takesList">Whether <c>--method</c> may name several.</param>
    /// <param name="required">Whether <c>--method</c> must be given.</param>
    public MethodOptionSet(bool takesList = false, bool required = false)
    {
        var names = string.Join(", ", Reconciler.All);
        _method = new("--method")
        {
            HelpName = takesList ? "M,M" : "M",
            Required = required,
            Description = $"How to reconcile: {names}.",
        };
        _method.Validators.Add(result =>
        {
            if (result.Tokens is not [{ Value: var text }])
                return;
            if (Array.Find(Split(text), name => Reconciler.Find(name) is null) is { } unknown)
                result.AddError($"There is no method \"{unknown}\". Choose from: {names}.");
            else if (!takesList && Split(text).Length > 1)
                result.AddError("--method takes one method here. To compare several, use backtest.");
        });
    }

    public void AddTo(Command command, bool hasBands = true)
    {
        Option[] options =
        [
            _method,
            _middle,
            _nonNegative,
            _allowNegative,
            _locks,
            _shareWindow,
            .. hasBands ? new Option[] { _bands, _seed } : [],
        ];
        foreach (var option in options)
            command.Options.Add(option);
        command.Validators.Add(result =>
        {
            if (
                result.GetResult(_nonNegative) is { Implicit: false }
                && result.GetResult(_allowNegative) is { Implicit: false }
            )
                result.AddError("--non-negative and --allow-negative contradict each other. Give one of them.");
        });
    }

    public IReadOnlyList<Reconciler> Methods(ParseResult parsed) =>
        [
            .. Split(parsed.GetValue(_method) ?? Reconciler.Auto.Name)
                .Select(Reconciler.Find)
                .OfType<Reconciler>()
                .Distinct(),
        ];

    /// <summary>
    /// The options with the first method named. Every method named is checked, so that none is refused after a long
    /// fit.
    /// </summary>
    public ReconcileOptions Options(ParseResult parsed, Hierarchy hierarchy)
    {
        var methods = Methods(parsed);
        if (methods.Select(method => method.WhyNot(hierarchy)).OfType<string>().FirstOrDefault() is { } reason)
            throw new InputException(reason);
        var standard = new ReconcileOptions();
        return standard with
        {
            Method = methods[0],
            Middle = parsed.GetValue(_middle),
            NonNegativity =
                parsed.GetValue(_nonNegative) ? NonNegativity.All
                : parsed.GetValue(_allowNegative) ? NonNegativity.None
                : NonNegativity.Automatic,
            Locks = [.. (parsed.GetValue(_locks) ?? []).Select(text => hierarchy.Named(text).Key)],
            ShareWindow = parsed.GetValue(_shareWindow),
            Bands = Flags.Chosen<Bands>(parsed, _bands) ?? standard.Bands,
            Seed = parsed.GetValue(_seed) ?? standard.Seed,
        };
    }

    private static string[] Split(string text) => text.Split(',', StringSplitOptions.TrimEntries);
}
