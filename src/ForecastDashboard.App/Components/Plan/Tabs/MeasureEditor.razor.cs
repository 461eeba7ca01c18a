using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class MeasureEditor
{
    private static readonly (MeasureForm, string)[] Forms =
    [
        (MeasureForm.Ratio, "Ratio"),
        (MeasureForm.Product, "Product of powers"),
        (MeasureForm.Sum, "Weighted sum"),
    ];

    private readonly List<TermRow> _terms = [];
    private string _name = "";
    private string _factor = "1";
    private MeasureForm _form;
    private SeriesKey _over = SeriesKey.Total;
    private bool _isShare = true;

    protected override void Build()
    {
        if (_terms.Count > 0)
            return;
        _terms.Add(
            new()
            {
                Series = (
                    View.Trail.Above is null && View.Split is { Parts: [var first, ..] } ? first.Series : View.Series
                ).Key,
            }
        );
        _over = (View.Trail.Above?.Series ?? View.Series).Key;
    }

    private async Task AddAsync()
    {
        if (string.IsNullOrWhiteSpace(_name))
            throw new InputException("Give the measure a name.");
        var isRatio = _form == MeasureForm.Ratio;
        var measure = new DerivedMeasure(
            _name.Trim(),
            _form,
            [
                .. _terms.Select(
                    (term, k) =>
                        new MeasureTerm(term.Series, PlanWords.ReadNumber(term.Weight, $"Series {k + 1}", View.Numbers))
                ),
            ]
        )
        {
            Over = isRatio ? _over : null,
            Factor = PlanWords.ReadNumber(_factor, "Multiplied by", View.Numbers),
            IsShare = isRatio && _isShare,
        };
        await PutAsync(measure);
        _name = "";
        Go(View.State.With("measure", measure.Name), replace: true);
    }

    private sealed class TermRow
    {
        public required SeriesKey Series { get; set; }

        public string Weight { get; set; } = "1";
    }
}
