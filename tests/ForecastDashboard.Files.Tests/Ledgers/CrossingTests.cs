using System.Text;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Files.Tests.Deliveries;

namespace ForecastDashboard.Files.Tests;

/// <summary>Statements for several entities, and several statements of one company, as the screen reads them.</summary>
public class CrossingTests
{
    private const string Header = "Line,2024-01,2024-02,2024-03,2024-04\n";
    private const string North = "Revenue,101,112,127,133\nCost of sales,43,47,52,58\nGross profit,58,65,75,75\n";
    private const string South = "Revenue,51,66,59,72\nCost of sales,22,31,25,37\nGross profit,29,35,34,35\n";
    private const string Group = "Revenue,152,178,186,205\nCost of sales,65,78,77,95\nGross profit,87,100,109,110\n";
    private const string Eliminated =
        "Revenue,142,168,176,195\nCost of sales,55,68,67,85\nGross profit,87,100,109,110\n";

    private const string ByEntity = """
        Period,Entity,Line,Name,Amount
        2024-01,North,Revenue,Goods,100
        2024-01,North,Costs,Rent,30
        2024-01,North,Costs,Wages,25
        2024-01,South,Revenue,Goods,50
        2024-01,South,Costs,Rent,21
        2024-02,North,Revenue,Goods,110
        2024-02,North,Costs,Rent,31
        2024-02,North,Costs,Wages,26
        2024-02,South,Revenue,Goods,57
        2024-02,South,Costs,Rent,22
        """;

    [Theory]
    [InlineData(Header + "North\n" + North + "\nSouth\n" + South)]
    [InlineData("Income statement - North\n" + Header + North + "\nIncome statement - South\n" + Header + South)]
    [InlineData(
        "North,2024-01,2024-02,2024-03,2024-04\n" + North + "\nSouth,2024-01,2024-02,2024-03,2024-04\n" + South
    )]
    [InlineData(Header + "North\n" + North + "South\n" + South + "Group\n" + Group)]
    public void A_statement_in_blocks_is_crossed_with_its_entities(string text)
    {
        var reading = Given.Read(text, ReadOptions.ForScreen);

        Assert.Equal("Account * Entity", reading.Structure.ToString());
        Assert.Equal(["Revenue", "Cost of sales", "Gross profit"], reading.LineNames());
        Assert.Equal([87, 100, 109, 110], reading.Hierarchy.Of("Gross profit"));
        Assert.Equal([29, 35, 34, 35], reading.Hierarchy.Of("Gross profit / South"));
        Assert.Equal("", reading.Warnings());
    }

    [Fact]
    public void Commands_keep_their_rows_unless_slices_are_given()
    {
        const string Blocks = Header + "North\n" + North + "\nSouth\n" + South;
        var sheets = Spreadsheet.From(("North", Header + North), ("South", Header + South));

        Assert.Equal(["Account"], Given.Read(Blocks).Hierarchy.Columns);
        Assert.Equal(3, Given.Read(sheets).Hierarchy.Series.Count);
        Assert.Equal(9, Given.Read(Blocks, Sliced("Entity")).Hierarchy.Series.Count);
        Assert.Equal(9, Given.Read(sheets, Sliced("Sheet")).Hierarchy.Series.Count);
    }

    [Fact]
    public void A_consolidated_sheet_keeps_its_figures_and_its_eliminations_stand_apart()
    {
        var book = Spreadsheet.From(
            ("Group", Header + Eliminated),
            ("North", Header + North),
            ("South", Header + South)
        );

        var reading = Given.Read(book, ReadOptions.ForScreen);

        Assert.Equal([142, 168, 176, 195], reading.Hierarchy.Of("Revenue"));
        Assert.Equal([-10, -10, -10, -10], reading.Hierarchy.Of("Revenue / Unallocated"));
        Assert.Equal([58, 65, 75, 75], reading.Hierarchy.Of("Gross profit / North"));
    }

    [Fact]
    public void Next_months_blocks_meet_the_saved_entities()
    {
        var first = Given.Read(
            Header + "North\n" + North + "South\n" + South + "Group\n" + Group,
            ReadOptions.ForScreen
        );
        const string May =
            "Line,2024-05\nSouth\nRevenue,80\nCost of sales,30\nGross profit,50\n"
            + "North\nRevenue,140\nCost of sales,60\nGross profit,80\nGroup\nRevenue,220\nCost of sales,90\n"
            + "Gross profit,130\n";
        using var file = DataFile.Open(new MemoryStream(Encoding.UTF8.GetBytes(May)), "may.csv");

        var delivered = CompanyDelivery.Add(SavedHistory.Of(first), file, new(), TestContext.Current.CancellationToken);

        Assert.Equal([29, 35, 34, 35, 50], delivered.History.Hierarchy.Of("Gross profit / South"));
        Assert.Equal(130, delivered.History.Hierarchy.Of("Gross profit")[^1]);
        Assert.Empty(delivered.Warnings);
    }

    [Fact]
    public void A_total_that_a_delivery_states_for_one_entity_is_checked_against_that_entity()
    {
        var saved = Saved.From(Spreadsheet.From(("North", Header + North), ("South", Header + South)));

        var delivered = saved.Add(
            Spreadsheet.From(
                ("North", "Line,2024-05\nRevenue,140\nCost of sales,60\nGross profit,80\n"),
                ("South", "Line,2024-05\nRevenue,80\nCost of sales,30\nGross profit,53\n")
            )
        );

        Assert.Equal(133, delivered.Of("Gross profit")[^1]);
        Assert.Contains(
            "South\" disagrees with its parts in 2024-05, by 3.",
            Assert.Single(delivered.Warnings).Problem.ToString()
        );
    }

    [Fact]
    public void Formulas_given_on_screen_keep_the_other_columns()
    {
        var reading = Given.Read(ByEntity, ReadOptions.ForScreen with { Formulas = "Profit = Revenue - Costs" });

        Assert.Equal("Line/Name * Entity", reading.Structure.ToString());
        Assert.Equal([29, 35], reading.Hierarchy.Of("Profit / South"));
        Assert.Equal([25, 26], reading.Hierarchy.Of("Costs / Wages"));
    }

    [Fact]
    public void With_slices_the_structure_nests_the_files_own_accounts_under_its_lines()
    {
        var options = Sliced("Entity") with { Structure = "Line/Name", Formulas = "Profit = Revenue - Costs" };

        Assert.Equal([21, 22], Given.Read(ByEntity, options).Hierarchy.Of("Costs / Rent / South"));
    }

    [Fact]
    public void Loans_and_deposits_get_no_grand_total_on_screen()
    {
        const string Text =
            "Month,Product,Branch,Balance\n2024-01,Loans,A,70\n2024-01,Loans,B,31\n2024-01,Deposits,A,55\n"
            + "2024-01,Deposits,B,48\n2024-02,Loans,A,72\n2024-02,Loans,B,34\n2024-02,Deposits,A,56\n"
            + "2024-02,Deposits,B,41\n";

        var hierarchy = Given.Read(Text, ReadOptions.ForScreen).Hierarchy;

        Assert.Null(hierarchy.Find(SeriesKey.Total));
        Assert.Equal([101, 106], hierarchy.Of("Loans"));
        Assert.Equal([48, 41], hierarchy.Of("Deposits / B"));
        Assert.NotNull(Given.Read(Text).Hierarchy.Find(SeriesKey.Total));
    }

    [Fact]
    public void A_workbooks_three_statements_make_one_data_set()
    {
        const string Balances =
            Header + "Cash,210,236,271,290\nReceivables,95,103,99,118\nTotal assets,305,339,370,408\n";
        const string Flows =
            Header + "Gross profit,58,65,75,75\nChange in receivables,-4,-8,4,-19\nOperating cash flow,54,57,79,56\n";
        var book = Spreadsheet.From(
            ("Income statement", Header + North),
            ("Balance sheet", Balances),
            ("Cash flow", Flows)
        );

        var reading = Given.Read(book, new() { Company = new() { Also = ["Balance sheet", "Cash flow"] } });

        var hierarchy = reading.Hierarchy;
        Assert.Equal(
            [
                "Revenue Flow",
                "Cost of sales Flow",
                "Gross profit Flow",
                "Cash Balance",
                "Receivables Balance",
                "Total assets Balance",
                "Cash flow: Gross profit Flow",
                "Change in receivables Flow",
                "Operating cash flow Flow",
            ],
            hierarchy.Lines.Select(line => $"{line.Name} {hierarchy.KindOf(line)}")
        );
        Assert.Equal([305, 339, 370, 408], hierarchy.Of("Total assets"));
        Assert.Equal([54, 57, 79, 56], hierarchy.Of("Operating cash flow"));
        Assert.Equal("", reading.Warnings());
    }

    [Fact]
    public void Labels_of_a_tree_can_be_grouped_and_ordered_with_no_map()
    {
        const string Text = "Region,2024-01,2024-02,2024-03\nEast,10,11,12\nNorth,23,29,31\nWest,7,5,9\n";
        var options = ReadOptions.ForScreen;
        Hierarchy Shown() => Given.Read(Text, options).Hierarchy;
        void Edit(Func<LineEditor, Func<string, Series>, ReadOptions> change)
        {
            var shown = Shown();
            options = change(new LineEditor(options, shown), shown.Named);
        }

        Edit((edit, named) => edit.Group([named("East"), named("West")], "Coast"));
        Edit((edit, named) => edit.Reorder([named("Group=North"), named("Group=Coast")]));

        Assert.Equal(["North", "Coast", "Total"], Shown().Lines.Select(line => line.Name));
        Assert.Equal([17, 16, 21], Shown().Of("Coast"));
        Assert.Equal([40, 45, 52], Shown().Of("Total"));
    }

    [Fact]
    public void Lines_of_a_plain_statement_can_be_given_a_subtotal_a_kind_and_a_place()
    {
        const string Text =
            Header + "Revenue,101,112,127,133\nRent,11,12,14,13\nWages,32,35,38,45\nNet profit,58,65,75,75\n";
        var shown = Given.Read(Text).Hierarchy;
        var options = new LineEditor(new(), shown).Group([shown.Named("Rent"), shown.Named("Wages")], "Costs");
        options = new LineEditor(options, shown).Reorder([shown.Named("Wages"), shown.Named("Rent")]);
        options = new LineEditor(options, shown).SetKind(shown.Named("Net profit"), SeriesKind.Balance);

        var reading = Given.Read(Text, options);

        Assert.Equal(["Revenue", "Wages", "Rent", "Costs", "Net profit"], reading.LineNames());
        Assert.Equal([43, 47, 52, 58], reading.Hierarchy.Of("Costs"));
        Assert.Equal([58, 65, 75, 75], reading.Hierarchy.Of("Net profit"));
        Assert.All(reading.Hierarchy.Lines, line => Assert.Equal(SeriesKind.Balance, reading.Hierarchy.KindOf(line)));
    }

    private static ReadOptions Sliced(string slices) => new() { Company = new() { Slices = slices } };
}
