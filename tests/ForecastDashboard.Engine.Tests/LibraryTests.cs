namespace ForecastDashboard.Engine.Tests;

/// <summary>The engine as a programmer sees it. These tests use its public members only.</summary>
public class LibraryTests
{
    private static readonly Period First = Period.Quarter(2023, 1);
    private static readonly SeriesKey North = SeriesKey.Of(("Region", "North"));
    private static readonly SeriesKey South = SeriesKey.Of(("Region", "South"));

    [Fact]
    public void The_example_in_the_manual_forecasts_a_total_that_adds_up()
    {
        var actuals = new Actuals(
            ["Region"],
            Period.Quarter(2023, 1),
            [
                new ActualsRow(["North"], [10, 12, 14, 11, 12, 14, 16, 13]),
                new ActualsRow(["South"], [20, 21, 25, 22, 23, 24, 28, 25]),
            ]
        );
        var run = new FittedRun(Hierarchy.From(actuals, Structure.Parse("Region")), new RunOptions { Horizon = 4 });
        var forecast = run.Reconcile(new ReconcileOptions { Method = Reconciler.MinTShrink });

        var total = forecast[SeriesKey.Total];
        Assert.Equal("2025-Q1", forecast.First.ToString());
        Assert.Equal(
            forecast[SeriesKey.Of(("Region", "North"))].Mean[0] + forecast[SeriesKey.Of(("Region", "South"))].Mean[0],
            total.Mean[0],
            1e-9
        );
        Assert.InRange(total.Mean[0], 34, 46);
        Assert.True(total.Interval(0.8)[0].Contains(total.Mean[0]));
    }

    [Fact]
    public void The_tree_can_be_walked_from_its_root_to_its_leaves()
    {
        static IEnumerable<string> Walk(Series series) =>
            [series.Name, .. series.Splits.SelectMany(split => split.Parts).SelectMany(part => Walk(part.Series))];
        var hierarchy = Shops();

        var root = Assert.Single(hierarchy.Roots);

        Assert.Equal(["Total", "North", "North / Leeds", "North / York", "South", "South / Bath"], Walk(root));
        Assert.Equal("Region", Assert.Single(root.Splits).Name);
        Assert.Same(root, hierarchy[North].Parent);
        Assert.Equal(["North / Leeds", "North / York"], hierarchy.LeavesOf(hierarchy[North]).Select(leaf => leaf.Name));
    }

    [Fact]
    public void A_year_under_way_rolls_up_to_its_actuals_and_its_forecast()
    {
        var forecast = Naive(Shops());

        var outlook = Outlook.Of(forecast, forecast.Hierarchy[South], Frequency.Year);

        Assert.Equal(new ActualPoint(Period.Year(2023), 20 + 21 + 25 + 22), Assert.Single(outlook.Past));
        Assert.Equal([23 + 24 + (2 * 24), 4 * 24], outlook.Future.Select(point => Math.Round(point.Mean, 9)));
        Assert.Equal(23 + 24, outlook.Headline.Point.ActualSoFar);
        Assert.Equal(95 - 88, outlook.Headline.Change.Value, 1e-9);
    }

    [Fact]
    public void An_override_is_hit_and_the_totals_still_add_up()
    {
        var forecast = Naive(Shops());

        var moved = forecast.Meeting([new Target(North, Period.Year(2025), 100)]);

        Assert.Equal(100, moved[North].Mean.Skip(2).Sum(), 1e-9);
        Assert.Equal(moved[North].Mean[3] + moved[South].Mean[3], moved[SeriesKey.Total].Mean[3], 1e-9);
        Assert.Equal(14 + 6, forecast[North].Mean[3], 1e-9);
    }

    [Fact]
    public void Forecasts_made_elsewhere_are_reconciled()
    {
        var made = new Actuals(["Region"], First, [new(["(All)"], [33]), new(["North"], [10]), new(["South"], [20])]);

        var forecast = BaseForecast.From(made, Structure.Parse("Region")).Reconcile(Reconciler.Ols);

        // Equal weights share the gap of 3 equally between the three series.
        Assert.Equal([32, 11, 21], forecast.Hierarchy.Series.Select(series => Math.Round(forecast[series].Mean[0], 9)));
        Assert.Equal(First, forecast.First);
    }

    [Fact]
    public void Each_model_has_a_public_name()
    {
        var named = typeof(Model).GetProperties().Where(property => property.PropertyType == typeof(Model));

        Assert.Equal(Model.All.ToHashSet(), [.. named.Select(property => (Model)property.GetValue(null))]);
        Assert.Same(Model.Ets, Model.Find("ets"));
        Assert.Same(Model.SeasonalNaive, Model.Find("snaive"));
    }

    [Fact]
    public void Every_member_that_takes_a_series_refuses_one_of_another_hierarchy()
    {
        var run = new FittedRun(
            Shops(),
            new RunOptions
            {
                Horizon = 2,
                Fit = new() { Model = Model.Naive },
            }
        );
        var forecast = run.Reconcile(new ReconcileOptions());
        var stranger = Shops()[North];
        var calls = new Dictionary<string, Action>
        {
            ["Forecast.get_Item"] = () => _ = forecast[stranger],
            ["Hierarchy.ActualsOf"] = () => run.Hierarchy.ActualsOf(stranger),
            ["Hierarchy.AccountsOf"] = () => run.Hierarchy.AccountsOf(stranger),
            ["Hierarchy.FormulasOf"] = () => run.Hierarchy.FormulasOf(stranger),
            ["Hierarchy.IsMeasure"] = () => run.Hierarchy.IsMeasure(stranger),
            ["Hierarchy.KindOf"] = () => run.Hierarchy.KindOf(stranger),
            ["Hierarchy.LabelOf"] = () => run.Hierarchy.LabelOf(stranger),
            ["Hierarchy.LineOf"] = () => run.Hierarchy.LineOf(stranger),
            ["Hierarchy.SliceOf"] = () => run.Hierarchy.SliceOf(stranger),
            ["Hierarchy.StatedSenseOf"] = () => run.Hierarchy.StatedSenseOf(stranger),
            ["Hierarchy.Find"] = () => run.Hierarchy.Find(stranger, SeriesKey.Total),
            ["Hierarchy.LeavesOf"] = () => run.Hierarchy.LeavesOf(stranger),
            ["Outlook.Of"] = () => Outlook.Of(forecast, stranger),
            ["Outlook.Contributions"] = () =>
                Outlook.Of(forecast, run.Hierarchy[North]).Contributions(stranger.Splits[0]),
            ["RunModels.CompareModels"] = () => run.CompareModels(stranger),
            ["RunModels.ModelOf"] = () => run.ModelOf(stranger),
            ["RunModels.OutliersOf"] = () => run.OutliersOf(stranger),
        };

        Assert.Equal(MembersThatTakeASeries().Order(), calls.Keys.Order());
        Assert.All(calls.Values, call =>
            Assert.Contains("another hierarchy", Assert.Throws<ArgumentException>(call).Message)
        );
    }

    /// <summary>Parts and splits only hold series, so their own members are left out.</summary>
    private static IEnumerable<string> MembersThatTakeASeries()
    {
        Type[] holders = [typeof(Series), typeof(Part), typeof(Split), typeof(Contribution)];
        bool HoldsSeries(Type type) => holders.Contains(type) || type.GenericTypeArguments.Any(HoldsSeries);
        return from type in typeof(Series).Assembly.GetExportedTypes().Except(holders)
            from method in type.GetMethods()
            where method.GetParameters().Any(parameter => HoldsSeries(parameter.ParameterType))
            select $"{type.Name}.{method.Name}";
    }

    private static Hierarchy Shops()
    {
        ActualsRow[] rows =
        [
            new(["North", "Leeds"], [10, 12, 14, 11, 12, 14]),
            new(["North", "York"], [5, 4, 6, 5, 7, 6]),
            new(["South", "Bath"], [20, 21, 25, 22, 23, 24]),
        ];
        return Hierarchy.From(new Actuals(["Region", "Shop"], First, rows), Structure.Parse("Region/Shop"));
    }

    private static Forecast Naive(Hierarchy hierarchy)
    {
        var options = new RunOptions
        {
            Horizon = 6,
            Fit = new FitOptions { Model = Model.Naive },
        };
        return new FittedRun(hierarchy, options).Reconcile(new ReconcileOptions { Method = Reconciler.BottomUp });
    }
}
