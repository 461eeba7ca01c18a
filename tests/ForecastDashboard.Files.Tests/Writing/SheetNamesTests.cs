using ForecastDashboard.Files.Writing.Excel;

namespace ForecastDashboard.Files.Tests.Writing;

public sealed class SheetNamesTests
{
    [Fact]
    public void A_label_becomes_a_name_that_Excel_accepts_and_no_other_sheet_has()
    {
        var longName = new string('x', 30) + "\U0001F3ED";
        string[] labels = ["R&D [UK]/'EU'", "Statement", "statement", "History", "?*", longName, longName];

        Assert.Equal(
            [
                "R&D  UK   EU",
                "Statement",
                "statement (2)",
                "History (2)",
                "Sheet",
                new string('x', 30),
                new string('x', 27) + " (2)",
            ],
            labels.Select(new SheetNames().Take)
        );
    }
}
