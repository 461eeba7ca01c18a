namespace ForecastDashboard.Engine.Tests;

public class PhraseTests
{
    [Fact]
    public void Amounts_stay_marked_through_nesting_whatever_the_words_around_them()
    {
        Phrase inner = $"set to 2024 in row {7}, {Phrase.Amount(1250.5)}";
        Phrase outer = $"{Phrase.Join("; ", [inner, Phrase.Amount(-3)])}.";

        Assert.Equal("set to 2024 in row 7, 1250.5; -3.", outer.ToString());
        Assert.Equal("set to 2024 in row 7, #; #.", outer.WithAmounts(_ => "#"));
    }
}
