using System.Collections.Immutable;
using System.Globalization;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.WebUtilities;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>
/// Everything that decides what a data set's screen shows. It lives in the URL, so Back works and a link opens the same
/// view. Defaults are left out of the URL, and a value that cannot be read counts as the default.
/// </summary>
/// <param name="DataSet">The data set.</param>
/// <param name="Screen">The last part of the path: "explore".</param>
internal sealed record ViewState(Guid DataSet, string Screen = "explore")
{
    private static readonly string[] OptionNames =
    [
        "method",
        "middle",
        "non-negative",
        "lock",
        "share-window",
        "bands",
    ];
    private static readonly string[] Shared = ["series", "by", .. OptionNames, "scenario", "roll-up", "tab"];

    /// <summary>The series, with its columns in the order in which they were drilled; null for the top.</summary>
    public SeriesKey? Series { get; init; }

    /// <summary>The name of the split by which the series is divided.</summary>
    public string? By { get; init; }

    public ReconcileOptions Options { get; init; } = new();

    /// <summary>The data set's own options, which hold while the URL names none.</summary>
    public ReconcileOptions SavedOptions { get; init; } = new();

    public string? Scenario { get; init; }

    public Frequency? RollUp { get; init; }

    public string? Tab { get; init; }

    /// <summary>Relative to the app's base.</summary>
    public string Url
    {
        get
        {
            (string Name, string? Value)[] query =
            [
                ("series", Series is { Parts.Count: > 0 } ? Series.ToString() : null),
                ("by", By),
                .. OptionsInUrl(),
                ("scenario", Scenario),
                ("roll-up", RollUp?.Noun()),
                ("tab", Tab),
                .. Own.Select(pair => (pair.Key, pair.Value)),
            ];
            var text = string.Join(
                '&',
                query
                    .Where(pair => pair.Value is not null)
                    .Select(pair => $"{pair.Name}={Uri.EscapeDataString(pair.Value!)}")
            );
            return $"data/{DataSet}/{Screen}{(text == "" ? "" : "?")}{text}";
        }
    }

    private ImmutableSortedDictionary<string, string> Own { get; init; } =
        ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal);

    /// <summary>A setting that only this screen has.</summary>
    public string? this[string name] => Own.GetValueOrDefault(name);

    /// <summary>Reads <see cref="Url"/>; null where the address is not that of a data set's screen.</summary>
    public static ViewState? Parse(string url, ReconcileOptions? savedOptions = null)
    {
        var parts = url.Split('#')[0].Split('?', 2);
        if (
            parts[0].Trim('/').ToLowerInvariant().Split('/', 3) is not ["data", var id, .. var screen]
            || !Guid.TryParse(id, out var dataSet)
        )
            return null;

        var query = QueryHelpers.ParseQuery(parts.ElementAtOrDefault(1));
        string? Text(string name) => query.GetValueOrDefault(name).LastOrDefault(value => !string.IsNullOrEmpty(value));
        static SeriesKey? Key(string? text) => text is not null && SeriesKey.TryParse(text, out var key) ? key : null;
        var hasWindow = int.TryParse(Text("share-window"), CultureInfo.InvariantCulture, out var window) && window > 0;
        var named = new ReconcileOptions
        {
            Method = Reconciler.Find(Text("method") ?? "") ?? Reconciler.Auto,
            Middle = Text("middle"),
            NonNegativity = Read<NonNegativity>(Text("non-negative")) ?? default,
            Locks = [.. query.GetValueOrDefault("lock").Select(Key).OfType<SeriesKey>().Distinct()],
            ShareWindow = hasWindow ? window : null,
            Bands = Read<Bands>(Text("bands")) ?? default,
        };
        var state = new ViewState(dataSet, screen.FirstOrDefault("explore"))
        {
            Series = Key(Text("series")),
            By = Text("by"),
            SavedOptions = savedOptions ??= new(),
            Options = OptionNames.Any(query.ContainsKey) ? named with { Seed = savedOptions.Seed } : savedOptions,
            Scenario = Text("scenario"),
            RollUp = Read<Frequency>(Text("roll-up")),
            Tab = Text("tab"),
        };
        return query
            .Keys.Except(Shared, StringComparer.OrdinalIgnoreCase)
            .Aggregate(state, (so, name) => so.With(name, Text(name)));
    }

    /// <summary>The value with this name, in any case; null where there is none.</summary>
    public static T? Read<T>(string? word)
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Cast<T?>()
            .FirstOrDefault(value => Word(value!.Value).Equals(word, StringComparison.OrdinalIgnoreCase));

    public static string Word(Enum value) => value.ToString().ToLowerInvariant();

    /// <summary>Sets, or with null clears, a setting that only this screen has.</summary>
    public ViewState With(string name, string? value) =>
        this with
        {
            Own = string.IsNullOrEmpty(value) ? Own.Remove(name) : Own.SetItem(name, value),
        };

    /// <summary>The same series and forecast on another screen, without this screen's tab and own settings.</summary>
    public ViewState On(string screen) => this with { Screen = screen, Tab = null, Own = Own.Clear() };

    /// <summary>Another series. A target belongs to the series that it was typed for, so it stays behind.</summary>
    public ViewState At(SeriesKey series) => (this with { Series = series, By = null }).With("target", null);

    /// <summary>
    /// A URL that names any option names them all, so "auto" is written where the saved options are not the defaults.
    /// </summary>
    private (string Name, string? Value)[] OptionsInUrl()
    {
        if (Options == SavedOptions)
            return [];
        var isImplied = Options.Method == Reconciler.Auto && SavedOptions == new ReconcileOptions();
        return
        [
            ("method", isImplied ? null : Options.Method.Name),
            ("middle", Options.Middle),
            ("non-negative", Options.NonNegativity == default ? null : Word(Options.NonNegativity)),
            .. Options.Locks.Select(key => ("lock", key.ToString())),
            ("share-window", Options.ShareWindow?.ToString(CultureInfo.InvariantCulture)),
            ("bands", Options.Bands == default ? null : Word(Options.Bands)),
        ];
    }
}
