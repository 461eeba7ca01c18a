using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Plan.Editing;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan.Tabs;

/// <summary>Moves a named rate, an exchange rate or a model's driver by one amount from a date.</summary>
public sealed partial class ShiftForm
{
    private List<Subject> _subjects = [];
    private Subject? _subject;
    private string _size = "";
    private Period _from;
    private Period? _until;

    private enum SubjectKind
    {
        Rate,
        Currency,
        Driver,
    }

    private string Hint =>
        _subject switch
        {
            { IsInPoints: true } => "In percentage points: -0.25 takes 3.00% to 2.75%.",
            { Kind: SubjectKind.Currency } =>
                $"A percentage, or an amount in {View.Hierarchy.Currency} for one {_subject.Name}.",
            _ => "A percentage, or an amount in its own unit.",
        };

    protected override void Build()
    {
        var drivers = View.Fitted.Options.Fit.Drivers;
        var currencies = ExchangeShift.CurrenciesOf(View.Hierarchy);
        _subjects =
        [
            .. Rates(),
            .. currencies.Select(code => new Subject(SubjectKind.Currency, code, $"Exchange rate of {code}")),
            .. drivers.Select(driver => new Subject(SubjectKind.Driver, driver.Name, $"{driver.Name} (a driver)")),
        ];
        _subject = _subjects.Find(subject => subject == _subject) ?? _subjects.FirstOrDefault();
        if (!PeriodsAhead.Any(choice => choice.Item1 == _from))
        {
            _from = View.Forecast.First;
            _until = null;
        }
    }

    private IEnumerable<Subject> Rates() =>
        GridRow
            .OfMemos(View, View.Shown.Memos)
            .Where(row => !row.IsWorkedOut)
            .Select(row => new Subject(SubjectKind.Rate, row.Memo!.Name, row.Label)
            {
                Slice = row.Key,
                IsInPoints = row.IsShare,
            });

    private Proposal Propose()
    {
        var subject = _subject!;
        var plain = View.Numbers with { Settings = new DisplaySettings() };
        var typed = subject.IsInPoints
            ? TypedValue.ReadShare(_size, adds: true, plain)
            : TypedValue.Read(_size, adds: true, plain);
        if (typed is not (var kind and not OverrideKind.Lock, var size))
            throw new InputException($"By: \"{_size}\" is not an amount or a percentage. Write it like -5% or 0.25.");
        if (_until < _from)
            throw new InputException("The shift ends before it starts. Choose a later end.");

        var isShare = kind == OverrideKind.Percent;
        if (subject.Kind == SubjectKind.Currency)
            return Proposing(new ExchangeShift(subject.Name, _from, size, isShare, _until));
        if (subject.Kind == SubjectKind.Driver)
            return Proposing(new DriverShift(subject.Name, _from, size, isShare, _until));

        var periods = PeriodsAhead
            .Select(choice => choice.Item1)
            .Where(period => period >= _from && !(period > _until));
        var stored = typed.AsStored(View.Signs(), subject.Slice, subject.Name).Value;
        var edits = periods.Select(period => new CellEdit(new(subject.Slice, period, subject.Name), kind, stored));
        return new(CellEdit.Making([.. edits], View.Plan()));
    }

    private async Task AddAsync(string reason)
    {
        await PutAsync(Propose(), reason);
        _size = "";
    }

    private sealed record Subject(SubjectKind Kind, string Name, string Title)
    {
        public SeriesKey Slice { get; init; } = SeriesKey.Total;

        public bool IsInPoints { get; init; }
    }
}
