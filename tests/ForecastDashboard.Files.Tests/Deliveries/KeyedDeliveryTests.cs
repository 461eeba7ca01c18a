using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Tests.Deliveries;

public class KeyedDeliveryTests
{
    private const double None = double.NaN;

    private const string Shops = """
        Town,Ware,2024-01,2024-02,2024-03,2024-04
        Leeds,Bread,101,103,108,104
        Leeds,Cake,52,57,51,59
        York,Bread,83,89,81,87
        York,Cake,31,37,34,39
        """;

    private static readonly SavedHistory History = Saved.From(Shops);

    [Fact]
    public void A_file_changes_only_the_cells_that_it_states()
    {
        var delivered = History.Add(
            "Month,Town,Ware,Sales\n2024-02,Leeds,Cake,60\n2024-05,Leeds,Bread,110\n2024-05,York,Cake,40"
        );

        Assert.Equal([52, 60, 51, 59, None], delivered.Of("Leeds / Cake"));
        Assert.Equal([101, 103, 108, 104, 110], delivered.Of("Leeds / Bread"));
        var warning = Assert.Single(delivered.Warnings).Problem.ToString();
        Assert.All(["no value for", "Leeds / Cake", "York / Bread", "2024-05"], words =>
            Assert.Contains(words, warning)
        );
        var changes = delivered.ChangesFrom(History);
        Assert.Equal(
            ["Total 286 289", "Leeds 160 163", "Cake 94 97", "Leeds / Cake 57 60"],
            changes.Changed().Select(change => $"{change.Name} {change.Before} {change.After}")
        );
        Assert.Equal((1116, 1269), changes.ByYear().Select(year => (year.Before, year.After)).Single());
    }

    [Theory]
    [InlineData("Town,Ware,May-24\nLEEDS, bread ,1\nleeds,Cake,2\nYork,Bread,3\nYork,C ake,4\nTotal,,10")]
    [InlineData(
        "Date,Product,City,Takings\n31/05/2024,Bread,Leeds,1\n31/05/2024,Cake,Leeds,2\n31/05/2024,Bread,York,3\n31/05/2024,Cake,York,4"
    )]
    public void Case_spacing_headings_and_layout_make_no_new_line(string file)
    {
        var delivered = History.Add(file, new() { Scale = 1 });

        Assert.Equal(
            History.Hierarchy.Series.Select(series => series.Key),
            delivered.History.Hierarchy.Series.Select(series => series.Key)
        );
        Assert.Equal([267, 286, 274, 289, 10], delivered.Of("Total"));
        Assert.Equal(4, delivered.Of("York / Cake")[^1]);
    }

    [Fact]
    public void A_grand_total_with_a_name_of_its_own_is_checked_against_its_parts()
    {
        var history = Saved.From(
            """
            Account,2024-01,2024-02,2024-03,2024-04
            Cash,9101,9343,9218,9594
            Debtors,4052,4577,4311,4259
            Total assets,13153,13920,13529,13853
            """
        );

        var delivered = history.Add("Account,2024-05\nCash,9000\nDebtors,4000\nTotal assets,13500");

        Assert.Equal(13_500, delivered.History.Hierarchy.ActualsOf(delivered.History.Hierarchy.Roots[0])[^1]);
        Assert.Contains("disagrees with its parts in 2024-05", Assert.Single(delivered.Warnings).Problem.ToString());
    }

    [Theory]
    [InlineData("2023-01-01", "2024-12-29")]
    [InlineData("2023-02-04", "2025-02-01")]
    public void One_date_of_a_calendar_of_weeks_stands_for_the_month_that_the_history_shows(string first, string next)
    {
        // The first dates start their months, and the second end them.
        var date = DateOnly.Parse(first, System.Globalization.CultureInfo.InvariantCulture);
        var rows = new List<string> { "Date,Shop,Sales" };
        for (var t = 0; t < 24; date = date.AddDays(t++ % 3 == 2 ? 35 : 28))
            rows.AddRange($"{date:O},A,{100 + t}", $"{date:O},B,{300 - (t * t % 17)}");
        var history = Saved.From(string.Join('\n', rows));

        var delivered = history.Add($"Date,Shop,Sales\n{next},A,124\n{next},B,290");

        Assert.Equal(Period.Month(2025, 1), delivered.History.Hierarchy.Last);
        Assert.Equal(Enumerable.Range(100, 25).Select(value => (double)value), delivered.Of("A"));
    }

    [Theory]
    [InlineData("May 2024", "Total")]
    [InlineData("Against budget", "May 2024 Actual,May 2024 Budget")]
    [InlineData("\"May 1-31, 2024\"", "Amount")]
    [InlineData("For the month ended 31 May 2024\nPrinted 3 June 2024", "Actual,Budget")]
    public void A_month_that_only_the_title_names_is_taken_from_there(string title, string headings)
    {
        var history = Saved.From("Line,2024-01,2024-02,2024-03,2024-04\nBread,101,103,108,104\nCake,52,57,51,59");
        var budget = headings.Contains(',') ? ",90" : "";

        var delivered = history.Add($"Bakery\n{title}\n\nLine,{headings}\nBread,110{budget}\nCake,61{budget}");

        Assert.Equal([101, 103, 108, 104, 110], delivered.Of("Bread"));
    }

    [Theory]
    [InlineData("January to May 2024")]
    [InlineData("Year to date, May 2024")]
    [InlineData("Budget for May 2024")]
    public void A_title_that_names_more_than_one_months_actuals_dates_nothing(string title)
    {
        var history = Saved.From("Line,2024-01,2024-02,2024-03,2024-04\nBread,101,103,108,104\nCake,52,57,51,59");

        Assert.ThrowsAny<InputException>(() => history.Add($"\"{title}\"\n\nLine,Total\nBread,110\nCake,61"));
    }

    [Fact]
    public void Two_months_of_a_quarter_are_named_as_unfinished()
    {
        var history = Saved.From("Line,2023-Q1,2023-Q2,2023-Q3,2023-Q4\nBread,301,303,308,304\nCake,152,157,151,159");

        var delivered = history.Add("Line,2024-01,2024-02\nBread,100,104\nCake,50,52");

        Assert.Contains("2024-Q1 may be unfinished", Assert.Single(delivered.Warnings).Problem.ToString());
    }

    [Fact]
    public void A_sheet_for_each_entity_is_read_as_in_the_first_file()
    {
        const string Header = "Line,2024-01,2024-02,2024-03\n";
        var history = Saved.From(
            Spreadsheet.From(
                ("Leeds", Header + "Tea,11,17,13\nCoffee,25,21,29"),
                ("York", Header + "Tea,14,19,12\nCoffee,27,22,31")
            )
        );

        var delivered = history.Add(
            Spreadsheet.From(("Leeds", "Line,2024-04\nTea,15\nCoffee,26"), ("York", "Line,2024-04\nTea,16\nCoffee,30"))
        );

        Assert.Equal([77, 79, 85, 87], delivered.Of("Total"));
        Assert.Equal([41, 41, 43, 46], delivered.Of("York"));
    }

    [Fact]
    public void A_sheet_for_each_year_can_gain_a_year()
    {
        var first = ("2022", "Line,2022-Q1,2022-Q2,2022-Q3,2022-Q4\nTea,11,17,13,12\nCoffee,25,21,29,20");
        var second = ("2023", "Line,2023-Q1,2023-Q2,2023-Q3,2023-Q4\nTea,14,19,12,18\nCoffee,27,22,31,24");
        var history = Saved.From(Spreadsheet.From(first, second));

        var delivered = history.Add(Spreadsheet.From(first, second, ("2024", "Line,2024-Q1\nTea,15\nCoffee,26")));

        Assert.Equal([11, 17, 13, 12, 14, 19, 12, 18, 15], delivered.Of("Tea"));
    }

    [Fact]
    public void One_month_with_one_label_in_a_key_column_keeps_that_column()
    {
        var delivered = History.Add("Month,Town,Ware,Sales\n2024-05,York,Bread,85\n2024-05,York,Cake,35");

        Assert.Equal([114, 126, 115, 126, 120], delivered.Of("York"));
    }

    [Fact]
    public void Identical_overlapping_values_show_a_rename_and_later_files_may_use_either_name()
    {
        var renamed = History.Add(
            "Town,Ware,2024-04,2024-05\nLeeds,Bread,104,1\nLeeds,Cake,59,52\nYork,Bread,87,83\nYork,Gateau,39,44\nYork,Pies,,15"
        );
        var later = renamed.History.Add("Town,Ware,2024-06\nYork,Cake,45");

        Assert.Equal([31, 37, 34, 39, 44, 45], later.Of("York / Gateau"));
        Assert.Equal([52, 57, 51, 59, 52], renamed.Of("Leeds / Cake"));
        Assert.Equal("York / Pies", Assert.Single(renamed.ChangesFrom(History).NewLines).Name);
        Assert.Equal(0, renamed.ChangesFrom(History).ChangedLines);
    }

    [Fact]
    public void A_line_that_goes_as_another_comes_is_offered_as_a_rename()
    {
        const string May = "Town,Ware,2024-05\nLeeds,Loaves,105\nLeeds,Cake,52\nYork,Loaves,83\nYork,Cake,44";

        var offer = Assert.Single(History.Add(May).Warnings, warning => warning.Fix is not null);
        var renamed = History.Add(May, offer.Fix.Apply(new()));

        Assert.Equal([184, 192, 189, 191, 188], renamed.Of("Loaves"));
        Assert.Equal(4, renamed.History.Hierarchy.Leaves.Count);
    }

    [Fact]
    public void A_declared_merge_adds_two_lines_and_changes_no_total()
    {
        var merged = History.Add(
            "Town,Ware,2024-05\nLeeds,Bread,100\nYork,Bread,80\nLeeds,Cake,50\nYork,Cake,30",
            new() { Renamed = [new("york", "Leeds")] }
        );

        Assert.Equal([184, 192, 189, 191, 180], merged.Of("Leeds / Bread"));
        Assert.Equal([267, 286, 274, 289, 260], merged.Of("Total"));
        Assert.True(Assert.Single(merged.Renamings).IsMerge);
    }

    [Theory]
    [InlineData("Leave", None)]
    [InlineData("Count", 0)]
    public void A_skipped_month_is_asked_about(string answer, double expected)
    {
        var delivered = History.Answering(
            "Town,Ware,2024-07\nLeeds,Bread,100",
            "2024-05 to 2024-06 are missing",
            answer
        );

        Assert.Equal([101, 103, 108, 104, expected, expected, 100], delivered.Of("Leeds / Bread"));
    }

    [Fact]
    public void Another_unit_is_converted_where_it_is_stated_and_asked_about_where_it_is_not()
    {
        const string InThousands =
            "Town,Ware,2024-05\nLeeds,Bread,0.105\nLeeds,Cake,0.052\nYork,Bread,0.083\nYork,Cake,0.044";

        Assert.Equal(284, History.Add($"Sales in thousands\n{InThousands}").Of("Total")[^1]);
        Assert.Equal(284, History.Answering(InThousands, "1,000 times smaller", "Convert").Of("Total")[^1]);
    }

    [Fact]
    public void A_budget_column_or_a_coarser_period_or_other_lines_are_never_taken_silently()
    {
        var saved = Saved.From(
            "Month,Town,Sales\n2024-01,Leeds,5\n2024-01,York,7\n2024-02,Leeds,6\n2024-02,York,8\n2024-03,Leeds,4\n2024-03,York,9"
        );

        Assert.Equal(
            16,
            saved
                .Answering("Month,Town,Budget,Booked\n2024-04,Leeds,9,7\n2024-04,York,8,9", "Budget", "Booked")
                .Of("Total")[^1]
        );
        Assert.Contains(
            "each quarter",
            Assert
                .Throws<DeliveryQuestion>(() => saved.Add("Quarter,Town,Sales\n2024-Q2,Leeds,20\n2024-Q2,York,22"))
                .Message
        );
        Assert.Contains(
            "None of the file's lines",
            Assert
                .Throws<DeliveryQuestion>(() => saved.Add("Month,Town,Sales\n2024-04,Oslo,9\n2024-04,Bergen,3"))
                .Message
        );
        Assert.Contains(
            "\"Town\"",
            Assert
                .Throws<DeliveryQuestion>(() => History.Add("Month,Ware,Sales\n2024-05,Bread,200\n2024-05,Cake,90"))
                .Message
        );
    }

    [Fact]
    public void One_date_is_a_period_of_the_saved_frequency_and_calendar()
    {
        var saved = Saved.From("Date,Sales\n2023-01-31,10\n2023-04-30,12\n2023-07-31,11\n2023-10-31,15\n2024-01-31,13");

        var delivered = saved.Add("Date,Sales\n2024-04-30,14");

        Assert.Equal([10, 12, 11, 15, 13, 14], delivered.Of("Total"));
    }

    [Fact]
    public void The_saved_choices_settle_what_the_new_file_leaves_open()
    {
        var saved = Saved.From(
            "Day;Sales\n30/01/2024;-1.234,5\n31/01/2024;-1.200\n01/02/2024;-1.100",
            new() { FlipSigns = true }
        );

        Assert.Equal([1234.5, 1200, 1100, 1250], saved.Add("Day;Sales\n02/02/2024;-1.250").Of("Total"));
    }

    [Fact]
    public void A_year_to_date_value_takes_the_earlier_months_from_the_history()
    {
        var saved = Saved.From(
            "Town,2024-01,2024-02,2024-03,2024-04\nLeeds,10.1,21.3,33.6,44\nYork,5,11,16,23",
            new() { Cumulative = true }
        );

        Assert.Equal([10.1, 11.2, 12.3, 10.4, 12.2], saved.Add("Town,2024-05\nLeeds,56.2\nYork,30").Of("Leeds"));
        Assert.Equal([5, 7, 4, 7], saved.Add("Town,2024-02\nYork,12").Of("York"));
    }

    [Theory]
    [InlineData("Add", 675, 300)]
    [InlineData("Replace", 75, 0)]
    public void A_late_invoice_adds_to_its_month_or_replaces_it_as_she_says(string answer, double leeds, double york)
    {
        var invoices =
            from month in Enumerable.Range(1, 6)
            from day in new[] { 3, 14, 28 }
            from town in new[] { "Leeds,200", "York,100" }
            select $"2024-{month:00}-{day:00},{town}";
        var saved = Saved.From(
            $"Date,Town,Amount\n{string.Join('\n', invoices)}",
            new() { Frequency = Frequency.Month, Gaps = GapRule.Zero }
        );

        var delivered = saved.Answering(
            "Date,Town,Amount\n2024-05-30,Leeds,75\n2024-07-02,Leeds,310\n2024-07-02,Leeds,20\n2024-07-30,Leeds,270",
            "75 in 2024-05, for which 900",
            answer
        );

        Assert.Equal([600, 600, 600, 600, leeds, 600, 600], delivered.Of("Leeds"));
        Assert.Equal([300, 300, 300, 300, york, 300, 0], delivered.Of("York"));
    }

    [Fact]
    public void One_month_of_a_list_with_an_unmarked_total_does_not_count_it_twice()
    {
        var saved = Saved.From(
            "Area,2024-01,2024-02,2024-03,2024-04,2024-05\nBritain,184,192,189,191,203\nLeeds,101,103,108,104,111\nYork,83,89,81,87,92"
        );

        var delivered = saved.Add("Area,2024-06\nBritain,210\nLeeds,120\nYork,90").History.Hierarchy;

        Assert.Equal((2, 210), (delivered.Leaves.Count, delivered.ActualsOf(delivered.Roots[0])[^1]));
    }
}
