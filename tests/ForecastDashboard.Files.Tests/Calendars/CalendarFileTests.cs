using System.Text;
using ClosedXML.Excel;
using ForecastDashboard.Files.Calendars;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Files.Tests.Calendars;

public sealed class CalendarFileTests
{
    [Theory]
    [InlineData(
        "Event,First,Last\nSale,2024-03-01,2024-03-10\nStrike,2024-05-02,\n",
        "Sale 2024-03-01 2024-03-10; Strike 2024-05-02 2024-05-02"
    )]
    [InlineData("Sale;25.03.2024\r\n\r\nSale;01.04.2025\r\n", "Sale 2024-03-25 2024-03-25; Sale 2025-04-01 2025-04-01")]
    [InlineData(
        "Our events\nWhen,What\n03/25/2024,Sale\n04/01/2025,Sale\n",
        "Sale 2024-03-25 2024-03-25; Sale 2025-04-01 2025-04-01"
    )]
    [InlineData("Year,Date,Name\n2024,1 March 2024,Sale\n", "Sale 2024-03-01 2024-03-01")]
    [InlineData(
        "Name,Period\nLaunch,2024-Q1\nSale,Feb 2024\n",
        "Launch 2024-01-01 2024-03-31; Sale 2024-02-01 2024-02-29"
    )]
    [InlineData("2024-03-01\n2024-04-01\n", "promotions 2024-03-01 2024-03-01; promotions 2024-04-01 2024-04-01")]
    public void Events_are_read_however_the_columns_and_dates_are_written(string text, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                "; ",
                CalendarFile
                    .ReadEvents(Holding(text), "promotions")
                    .Select(happening => $"{happening.Name} {happening.When.First:O} {happening.When.Last:O}")
            )
        );

    [Theory]
    [InlineData("Name,Date\nSale,2024-03-01\nSale,soon\nSale,2024-05-01\n", "B3", "\"soon\" is not a date")]
    [InlineData("Sale,2024-02-30\nSale,2024-03-01\nSale,2024-05-01\n", "B1", "is not a date")]
    [InlineData("Name,First,Last\nSale,2024-03-10,2024-03-01\n", "C2", "comes before the first")]
    [InlineData("Name,Date\nSale,2024-03-01\n,2024-04-01\n", "A3", "has no name")]
    [InlineData("Name,A,B,C\nSale,2024-03-01,2024-03-02,2024-03-03\n", "D2", "third column of dates")]
    [InlineData("Name,Size\nSale,3\n", "", "No column holds dates")]
    public void A_row_that_cannot_be_read_is_refused_with_its_cell(string text, string cell, string cause)
    {
        var message = Assert.Throws<ReadException>(() => CalendarFile.ReadEvents(Holding(text), "events")).Message;

        Assert.Contains(cell, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Dates_that_fit_either_order_are_asked_about()
    {
        const string Text = "01/05/2024\n01/05/2025\n";

        var question = Assert.Throws<ReadException>(() => CalendarFile.ReadHolidays(Holding(Text)));

        Assert.Equal(
            ["Day first: 1 May 2024", "Month first: 5 January 2024"],
            question.Answers.Select(answer => answer.Text)
        );
        Assert.Equal(
            new DateOnly(2024, 1, 5),
            CalendarFile.ReadHolidays(Holding(Text), question.Answers[1].Apply(new()).DateOrder)[0]
        );
    }

    [Fact]
    public void Holidays_come_from_a_workbook_s_dates_and_a_run_of_days_counts_each()
    {
        using var workbook = new XLWorkbook();
        workbook
            .AddWorksheet()
            .Cell("A1")
            .InsertData(
                new object[][]
                {
                    ["Holiday", "From", "To"],
                    ["Christmas", new DateTime(2024, 12, 24), new DateTime(2024, 12, 26)],
                    ["May Day", new DateTime(2024, 5, 1)],
                }
            );
        using var stream = new MemoryStream();
        workbook.SaveAs(stream);
        stream.Position = 0;

        Assert.Equal(
            [new(2024, 5, 1), new(2024, 12, 24), new(2024, 12, 25), new DateOnly(2024, 12, 26)],
            CalendarFile.ReadHolidays(stream)
        );
    }

    [Fact]
    public void A_month_is_no_holiday() =>
        Assert.Contains(
            "as an event",
            Assert.Throws<ReadException>(() => CalendarFile.ReadHolidays(Holding("2024-08\n"))).Message
        );

    private static MemoryStream Holding(string text) => new(Encoding.UTF8.GetBytes(text));
}
