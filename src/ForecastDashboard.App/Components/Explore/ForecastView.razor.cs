using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;
using MudBlazor;

namespace ForecastDashboard.App.Components.Explore;

public sealed partial class ForecastView
{
    private readonly Dictionary<Reconciler, (Forecast? Forecast, string? Refusal)> _others = [];
    private ShownForecast? _othersOf;
    private Figure _fan = null!;
    private Figure? _stack;
    private TableView? _shares;
    private TableView _numbers = null!;
    private int _waiting;

    private bool AllHistory => View.State["history"] == "all";

    private IEnumerable<Reconciler> Comparable =>
        Reconciler.All.Where(method =>
            method != Reconciler.Auto && method != View.Forecast.Method && method.WhyNot(View.Hierarchy) is null
        );

    private List<Reconciler> Compared =>
        [
            .. (View.State["compare"] ?? "")
                .Split(',')
                .Select(Reconciler.Find)
                .OfType<Reconciler>()
                .Intersect(Comparable),
        ];

    private List<string> Notes
    {
        get
        {
            List<string> notes = [.. View.Forecast[View.Series].Notes.Distinct()];
            notes.AddRange(Compared.Select(method => _others.GetValueOrDefault(method).Refusal).OfType<string>());
            if (View.Outlook.Future.Count == 0)
                notes.Add(
                    $"The forecast stops before a {View.RollUp.Noun()} ends. "
                        + "Lengthen it under Run settings, or choose shorter periods."
                );
            return notes;
        }
    }

    protected override void Build()
    {
        if (!ReferenceEquals(_othersOf, View.Shown))
            _others.Clear();
        _othersOf = View.Shown;
        _stack = View.Split is null ? null : View.StackOf(View.Split);
        _shares = View.Split is null || View.Outlook.Headline.Prior is null ? null : View.SharesOfChange(View.Split);
        _numbers = View.FanTable(history: 3);
        Draw();
    }

    protected override async Task BuildAsync()
    {
        var view = View;
        foreach (var method in Compared.Where(method => method != Reconciler.None && !_others.ContainsKey(method)))
        {
            _waiting++;
            var other = await Task.Run(() => Reconcile(view, method));
            _waiting--;
            if (!ReferenceEquals(view.Shown, View.Shown))
                return;
            _others[method] = other;
            Draw();
        }
    }

    private static (Forecast?, string?) Reconcile(DataSetView view, Reconciler method)
    {
        try
        {
            return (view.Fitted.Reconcile(view.Options with { Method = method }), null);
        }
        catch (InputException refused)
        {
            return (null, refused.Message);
        }
    }

    private static string NameOf(Reconciler method) => method == Reconciler.None ? "Base forecast" : method.Title;

    private void Draw()
    {
        var outlook = View.Outlook;
        _fan = View.FanOf(outlook, AllHistory ? int.MaxValue : outlook.RecentHistory());
        var inks = Enumerable
            .Range(1, Ink.PaletteSize - 1)
            .Select(Ink.Of)
            .Where(ink => ink != View.InkOf(View.Series))
            .ToList();
        foreach (var (i, method) in Compared.Index())
        {
            if (ValuesBy(method) is not { } values)
                continue;
            var ink = method == Reconciler.None ? Ink.Muted : inks[i % inks.Count];
            _fan = _fan.With(_fan.Overlay(outlook, NameOf(method), values, ink));
        }
    }

    /// <summary>The selected series by another method; null until that has been worked out.</summary>
    private IEnumerable<double>? ValuesBy(Reconciler method)
    {
        if (method == Reconciler.None)
            return View.Outlook.Future.Select(point => point.Base);
        if (_others.GetValueOrDefault(method).Forecast is not { } other)
            return null;
        return Outlook.Of(other, View.Series, View.RollUp).Future.Select(point => point.Mean);
    }

    private void Toggle(Reconciler method) =>
        Go(
            View.State.With(
                "compare",
                string.Join(',', Compared.Contains(method) ? Compared.Except([method]) : Compared.Append(method))
            )
        );
}
