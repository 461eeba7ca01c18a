using System.Globalization;
using ForecastDashboard.App.Components.Kit;

namespace ForecastDashboard.App.Tests.Kit;

public sealed class NumbersTests
{
    private static readonly Numbers Dollars = new(new() { Currency = "$" }, NumberFormatInfo.InvariantInfo);
    private static readonly Numbers German = new(
        new(),
        new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = "." }
    );

    [Theory]
    [InlineData(0, "$0")]
    [InlineData(0.03, "$0.03")]
    [InlineData(0.004567, "$0.004567")]
    [InlineData(128.00000000001, "$128")]
    [InlineData(-1e-13, "$0")]
    [InlineData(12_345.6, "$12,346")]
    [InlineData(-450_000, "($450.0k)")]
    [InlineData(999_960, "$1.00m")]
    [InlineData(123_456_789.12, "$123.5m")]
    [InlineData(1.5341e12, "$1,534.1bn")]
    [InlineData(double.NaN, "–")]
    public void An_amount_takes_a_scale_and_brackets(double amount, string text) =>
        Assert.Equal(text, Dollars.Amount(amount));

    [Fact]
    public void A_table_gains_decimals_until_its_changes_show_and_one_smaller_still_is_not_called_zero()
    {
        var scale = Dollars.For([512_000_000, 2_700_000]);

        var finer = scale.Showing([38_000, 0]);
        var finest = scale.Showing([-38]);

        Assert.Equal("0.0", scale.Cell(38_000));
        Assert.Equal(
            ["2.70", "2.74", "0.04"],
            [finer.Cell(2_700_000), finer.Cell(2_738_000), finer.ChangeCell(38_000)]
        );
        Assert.Equal(["(<0.001)", "0.000"], [finest.ChangeCell(-38), finest.ChangeCell(0)]);
    }

    [Fact]
    public void A_change_in_scale_has_a_plus_only_where_it_is_a_rise_on_show()
    {
        var scale = Dollars.For([18_390_000]);

        Assert.Equal("+$0.05m", scale.ChangeInScale(50_000));
        Assert.Equal("($0.05m)", scale.ChangeInScale(-50_000));
        Assert.Equal("$0.00m", scale.ChangeInScale(0));
        Assert.Equal(Numbers.Mask, (scale with { Hidden = true }).ChangeInScale(50_000));
    }

    [Fact]
    public void The_cells_of_a_table_share_one_scale_and_never_show_a_negative_zero()
    {
        double[] amounts = [25_300_000, -1_200_000, -40];

        var scale = Dollars.For(amounts);

        Assert.Equal("$ millions", scale.Units);
        Assert.Equal(["25.30", "(1.20)", "0.00"], amounts.Select(scale.Cell));
    }

    [Fact]
    public void A_file_in_millions_is_scaled_from_there_and_exact_values_keep_its_unit()
    {
        var francs = new Numbers(new() { Currency = "CHF", Unit = 1e6 }, NumberFormatInfo.InvariantInfo);

        Assert.Equal(("CHF\u00a018.30bn", "CHF\u00a018,299.25m"), (francs.Amount(18_299.25), francs.Exact(18_299.25)));
        Assert.True(francs.TryRead("CHF 1.5bn", out var read));
        Assert.Equal(1500, read);
    }

    [Fact]
    public void Hidden_amounts_give_away_neither_size_nor_sign_and_percentages_stay()
    {
        var hidden = Dollars with { Hidden = true };

        Assert.All([hidden.Amount(-5), hidden.Change(5), hidden.Exact(5), hidden.Cell(5)], text =>
            Assert.Equal(Numbers.Mask, text)
        );
        Assert.Equal("(12.5%)", hidden.Growth(-0.125));
    }

    [Theory]
    [InlineData("1,250.5", 1250.5, null)]
    [InlineData("1.250,5", null, 1250.5)]
    [InlineData("1,5", null, 1.5)]
    [InlineData("1.5", 1.5, null)]
    [InlineData("0,125", null, 0.125)]
    [InlineData("1234,567", null, 1234.567)]
    [InlineData("(2m)", -2e6, -2e6)]
    [InlineData("−3", -3.0, -3.0)]
    [InlineData("300 K", 3e5, 3e5)]
    [InlineData("(-3)", null, null)]
    [InlineData("NaN", null, null)]
    [InlineData("", null, null)]
    public void Typed_amounts_follow_the_locale_and_are_refused_rather_than_misread(
        string text,
        double? english,
        double? german
    )
    {
        Assert.Equal(english, Dollars.TryRead(text, out var amount) ? amount : null);
        Assert.Equal(german, German.TryRead(text, out amount) ? amount : null);
    }

    [Theory]
    [InlineData("R&D / <b>Europe</b>: forecast", "R&D b Europe b forecast.png")]
    [InlineData("../=SUM(A1)", "SUM(A1).png")]
    [InlineData("São Paulo 売上", "São Paulo 売上.png")]
    [InlineData("???", "forecast.png")]
    public void A_title_becomes_a_harmless_file_name(string title, string name) =>
        Assert.Equal(name, Downloads.FileName(title, "png"));
}
