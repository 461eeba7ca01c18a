using ForecastDashboard.App.Components.Frame;

namespace ForecastDashboard.App.Tests.Kit;

public sealed class ViewStateTests
{
    [Theory]
    [InlineData("plain")]
    [InlineData("a=b,c&d#e?f/g")]
    [InlineData("100% + \\ \"é\" <b>")]
    public void Every_setting_comes_back_from_the_address(string label)
    {
        var key = SeriesKey.Of(("Product", label), ("Region", "North"));
        var options = new ReconcileOptions
        {
            Method = Reconciler.MiddleOut,
            Middle = label,
            NonNegativity = NonNegativity.None,
            Locks = [key, SeriesKey.Total],
            ShareWindow = 4,
            Bands = Bands.Bootstrap,
        };
        var state = new ViewState(Guid.NewGuid(), "accuracy")
        {
            Series = key,
            By = label,
            Options = options,
            Scenario = label,
            RollUp = Frequency.Year,
            Tab = "past",
        }.With("level", label);

        var read = ViewState.Parse(state.Url);

        Assert.Equal(key.Parts, read.Series.Parts);
        Assert.Equal(
            (state.DataSet, "accuracy", label, options, label, Frequency.Year, "past", label),
            (
                read.DataSet,
                read.Screen,
                read.By,
                read.Options,
                read.Scenario,
                read.RollUp.Value,
                read.Tab,
                read["level"]
            )
        );
    }

    [Fact]
    public void Values_that_cannot_be_read_count_as_the_defaults() =>
        Assert.Equal(
            new ViewState(Guid.Empty).Url,
            ViewState.Parse($"data/{Guid.Empty}?method=best&roll-up=3&share-window=-1&bands=&non-negative=maybe").Url
        );

    [Fact]
    public void A_data_sets_own_method_holds_until_the_address_names_another()
    {
        var saved = new ReconcileOptions { Method = Reconciler.BottomUp, Locks = [SeriesKey.Total] };
        var address = $"data/{Guid.NewGuid()}/explore";

        var opened = ViewState.Parse(address, saved);
        var automatic = opened with { Options = new ReconcileOptions() };

        Assert.Equal((saved, address), (opened.Options, opened.Url));
        Assert.Equal(new ReconcileOptions(), ViewState.Parse(automatic.Url, saved).Options);
    }
}
