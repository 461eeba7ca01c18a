using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.Workspace.Tests;

/// <summary>A company's month-end through the use cases: dropped files, next month's ledger, and edits.</summary>
public sealed class CompanyTests : IAsyncLifetime
{
    private const string July = """
        Period,Entity,Currency,Cost centre,Account,Amount
        2025-07,North,EUR,Sales,4000,-130000
        2025-07,South,USD,Sales,4000,-60000
        2025-07,North,EUR,Factory,5000,50000
        2025-07,North,EUR,Factory,6200,8000

        """;

    private const string JulyWithANewCode = July + "2025-07,South,USD,Sales,4200,-1000\n";

    private TestWorkspace _test;

    private UserWorkspace Me => _test.Workspace;

    public async ValueTask InitializeAsync() => _test = await TestWorkspace.StartAsync();

    public ValueTask DisposeAsync() => _test.DisposeAsync();

    [Fact]
    public async Task Every_dropped_file_of_the_example_is_given_its_role()
    {
        var folder = SharedData.PathOf("data/company");
        var files = Directory.GetFiles(folder).Order().Select(path => (Path.GetFileName(path), File.ReadAllText(path)));

        var drop = await new Drops(Me).SortAsync(await Me.UploadAllAsync([.. files]));

        Dictionary<string, FileRole> expected = new()
        {
            ["accounts.csv"] = FileRole.Map,
            ["balances.csv"] = FileRole.Measures,
            ["budget.csv"] = FileRole.Budget,
            ["cost-centres.csv"] = FileRole.Map,
            ["expected-actuals.csv"] = FileRole.Unused,
            ["formulas.txt"] = FileRole.Formulas,
            ["headcount.csv"] = FileRole.Measures,
            ["ledger-next-month.csv"] = FileRole.NextMonth,
            ["ledger.csv"] = FileRole.Actuals,
            ["outcome.csv"] = FileRole.Unused,
            ["rates.csv"] = FileRole.Rates,
            ["rules.txt"] = FileRole.Rules,
        };
        Assert.All(expected, file => Assert.Equal(file.Value, drop.Files.Single(own => own.Name == file.Key).Role));
    }

    [Fact]
    public async Task The_dropped_example_needs_no_setting_and_takes_next_month()
    {
        var folder = SharedData.PathOf("data/company");
        var id = (await Me.ImportExampleCompanyAsync(folder)).Version.DataSetId;
        var first = await Me.ActualsAsync(id);
        Assert.Equal("Line/Name * Entity * Division/Cost centre", first.Structure.ToString());
        Assert.Equal("EUR", first.Currency);

        var preview = await Me.PreviewAsync(id, File.ReadAllText(Path.Combine(folder, "ledger-next-month.csv")));

        Assert.Equal(0, preview.Changes.ChangedLines + preview.Changes.ChangedTotals + preview.Changes.NewLines.Count);
        var outcome = File.ReadLines(Path.Combine(folder, "outcome.csv"))
            .Single(line => line.StartsWith("Net income,(All),(All),(All),(All),2026-10", StringComparison.Ordinal));
        Assert.Equal(
            double.Parse(outcome.Split(',')[^1], System.Globalization.CultureInfo.InvariantCulture),
            preview.Result.Hierarchy.Row("Net income")[^1],
            0.01
        );
        Assert.Contains("FTE", Assert.Single(preview.Warnings).Problem.ToString());
    }

    [Fact]
    public async Task Next_months_ledger_goes_through_the_saved_maps_and_rates_after_a_restart()
    {
        var id = await ImportAsync();
        _test.Clock.Ahead = TimeSpan.FromDays(2);
        await new Storage.Housekeeping(
            _test.Database,
            Microsoft.Extensions.Logging.Abstractions.NullLogger<Storage.Housekeeping>.Instance
        ).SweepAsync();
        await _test.RestartAsync();

        await Me.DeliverAsync(id, July);

        var shown = await Me.ActualsAsync(id);
        Assert.Equal(130_000 + (0.9 * 60_000), shown.Row("Revenue")[^1], 1e-6);
        Assert.Equal(184_000 - 50_000 - 8_000, shown.Row("EBITDA")[^1], 1e-6);
        Assert.Equal(double.NaN, shown.Row("FTE")[^1]);

        await Me.UndoAsync(id);
        Assert.Equal(Period.Month(2025, 6), (await Me.ActualsAsync(id)).Last);
    }

    [Fact]
    public async Task A_new_code_is_asked_about_and_takes_the_sign_of_the_line_that_it_joins()
    {
        var id = await ImportAsync();

        var question = await Assert.ThrowsAsync<DeliveryQuestion>(() => Me.PreviewAsync(id, JulyWithANewCode));
        Assert.Contains("\"4200\" (-900)", question.Message);
        var answer = question.Answers.Single(offered => offered.Text.EndsWith("Revenue", StringComparison.Ordinal));
        await Me.DeliverAsync(id, JulyWithANewCode, answer.Apply(new()));
        Assert.Equal(184_900, (await Me.ActualsAsync(id)).Row("Revenue")[^1], 1e-6);

        // A later map takes over from the answer.
        await DropAsync(id, ("accounts.csv", TestCompany.Accounts + "\n4200,Supplier bonus,Cost of sales,1"));
        var shown = await Me.ActualsAsync(id);
        Assert.Equal(-900, shown.Row("Cost of sales / Supplier bonus")[^1], 1e-6);
        Assert.Equal(184_000, shown.Row("Revenue")[^1], 1e-6);
    }

    [Fact]
    public async Task A_code_that_was_kept_unmapped_is_not_asked_about_again()
    {
        var id = await ImportAsync();
        await Me.DeliverAsync(id, JulyWithANewCode, new() { Unmapped = true });

        var august = await Me.PreviewAsync(id, JulyWithANewCode.Replace("2025-07", "2025-08"));

        Assert.Equal([-900, -900], august.Result.Hierarchy.Row("Unmapped")[^2..]);
        Assert.Contains("-1,800", august.Findings.Single(finding => finding.Kind == FindingKind.Unmapped).Message);
    }

    [Fact]
    public async Task Side_files_come_alone_and_last_through_a_change_of_reading()
    {
        var id = await ImportAsync();
        await Me.DeliverAsync(id, July);

        await DropAsync(id, ("heads.csv", TestCompany.Headcount(30, 3)), ("fx.csv", "Period,USD\n2025-07,0.8\n"));
        await EditAsync(id, (edit, shown) => edit.Rename(shown.Named("Payroll"), "People"));

        var (actuals, _, hierarchy) = await Me.DataSets.LoadAsync((await Me.DataSets.GetAsync(id)).Latest.Id);
        Assert.Equal(28, hierarchy.Row("FTE")[^1]);
        Assert.Equal(130_000 + (0.8 * 60_000), hierarchy.Row("Revenue")[^1], 1e-6);
        Assert.Equal(2 * 28, actuals.Planned.Sum(planned => planned.Value));
    }

    [Fact]
    public async Task Future_rates_alone_are_saved_though_they_change_no_actual()
    {
        var id = await ImportAsync();

        var saved = await DropAsync(id, ("rates.csv", "Period,USD\n2026-01,0.7\n"));

        Assert.Equal(2, saved.Version.Number);
        var rates = (await Me.DataSets.LoadAsync(saved.Version.Id)).Actuals.Rates;
        Assert.Equal([0.9, 0.7], [rates.At("USD", Period.Month(2025, 12)), rates.At("USD", Period.Month(2026, 1))]);
    }

    [Fact]
    public async Task A_bad_side_file_harms_nothing_saved()
    {
        var id = await ImportAsync();

        var refusal = await Assert.ThrowsAsync<InputException>(() =>
            DropAsync(id, ("rates.csv", "Period,USD\n2025-01,0.9\n2025-02,0\n"))
        );

        Assert.StartsWith("rates.csv: Row 3, column 2 (cell B3)", refusal.Message);
        Assert.Single(await Me.DataSets.VersionsAsync(id));
    }

    [Fact]
    public async Task A_reorganisation_restates_history_and_keeps_the_bottom_line()
    {
        var id = await ImportAsync();
        var before = await Me.ActualsAsync(id);

        await EditAsync(id, (edit, shown) => edit.Move(shown.Named("Name=Service sales"), shown.Named("Overheads")));
        await EditAsync(id, (edit, shown) =>
            edit.Group([shown.Named("Name=Rent"), shown.Named("Name=Salaries")], "Fixed")
        );
        await EditAsync(id, (edit, shown) =>
            edit.Merge(
                shown.Named("Line=Revenue,Name=Product sales,Entity=South"),
                shown.Named("Line=Revenue,Name=Product sales,Entity=North")
            )
        );

        var after = await Me.ActualsAsync(id);
        Assert.Equal(before.Row("EBITDA"), after.Row("EBITDA / North"), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(-before.Row("Revenue / Service sales")[0], after.Row("Overheads / Service sales")[0]);
        Assert.Equal(
            ["Revenue", "Cost of sales", "Gross profit", "Overheads", "Fixed", "EBITDA", "FTE"],
            after.Lines.Select(line => line.Name)
        );
        Assert.Equal(20, after.Row("FTE / North")[0]);
    }

    [Fact]
    public async Task Plans_follow_lines_subtotals_and_accounts_that_are_renamed_or_moved_and_back()
    {
        var id = await ImportAsync();
        var before = await Me.ActualsAsync(id);
        await EditAsync(id, (edit, shown) => edit.Rename(shown.Named("Payroll"), "People"));
        await EditAsync(id, (edit, shown) => edit.Rename(shown.Named("EBITDA"), "Operating profit"));
        await EditAsync(id, (edit, shown) => edit.Move(shown.Named("Name=Travel"), shown.Named("People")));
        await DropAsync(id, ("cost-centres.csv", "Cost centre,Division,Becomes\nSales,Commercial,Selling\n"));

        async Task<string> FollowAsync(SeriesKey key)
        {
            var shown = await Me.ActualsAsync(id);
            return shown[(await DataSetHistory.OfAsync(Me, id)).Names.Follow(key, shown).Key].Name;
        }

        SeriesKey Was(string name) => before.Series.Single(series => series.Name == name).Key;
        Assert.Equal("People / Salaries / North", await FollowAsync(Was("Payroll / Salaries / North")));
        Assert.Equal("Operating profit / South", await FollowAsync(Was("EBITDA / South")));
        Assert.Equal(
            "People / Travel / Commercial / Selling",
            await FollowAsync(Was("Overheads / Travel / Commercial / Sales"))
        );
        Assert.Equal("Overheads / Rent", await FollowAsync(Was("Overheads / Rent")));

        var renamed = (await Me.ActualsAsync(id))
            .Series.Single(series => series.Name == "Revenue / Commercial / Selling")
            .Key;
        await Me.UndoAsync(id);
        Assert.Equal("Revenue / Commercial / Sales", await FollowAsync(renamed));
    }

    [Fact]
    public async Task History_stated_again_under_a_new_name_is_not_counted_twice()
    {
        var id = await ImportAsync();
        await DropAsync(id, ("cost-centres.csv", "Cost centre,Becomes\nFactory,Plant\n"));
        var before = (await Me.ActualsAsync(id)).Row("Cost of sales");

        await Me.DeliverAsync(
            id,
            "Period,Entity,Currency,Cost centre,Account,Amount\n2025-06,North,EUR,Plant,5000,50000\n"
                + "2025-06,South,USD,Plant,5000,30000\n"
        );

        Assert.Equal([.. before[..^1], 77_000], (await Me.ActualsAsync(id)).Row("Cost of sales"), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
    }

    [Fact]
    public async Task A_plain_statement_keeps_its_edits_through_a_delivery_that_renames_the_line()
    {
        var id = await Me.ImportAsync(
            "Line,2024-01,2024-02,2024-03,2024-04\nRevenue,101,112,127,133\nCOGS,-43,-47,-52,-58\n"
                + "Gross profit,58,65,75,75\n"
        );
        await EditAsync(id, (edit, shown) => edit.FlipSign(shown.Named("COGS")));
        await EditAsync(id, (edit, shown) => edit.SetSense(shown.Named("COGS"), Sense.Cost));

        await Me.DeliverAsync(
            id,
            "Line,2024-05\nRevenue,140\nDirect costs,-60\nGross profit,80\n",
            new() { Renamed = [new("COGS", "Direct costs")] }
        );

        var after = await Me.ActualsAsync(id);
        Assert.Equal([43, 47, 52, 58, 60], after.Row("Direct costs"));
        Assert.Equal([58, 65, 75, 75, 80], after.Row("Gross profit"));
        Assert.Equal(Sense.Cost, after.StatedSenseOf(after.Named("Direct costs")));
        var renaming = Assert.Single((await DataSetHistory.OfAsync(Me, id)).Current.Step.Renamings);
        Assert.Equal(new Renaming("Account", "COGS", "Direct costs"), renaming);
    }

    [Fact]
    public async Task Another_column_of_transactions_follows_late_postings()
    {
        static string Orders(int month, int sales) =>
            string.Concat(
                Enumerable
                    .Range(1, 8)
                    .Select(day =>
                        FormattableString.Invariant(
                            $"2024-{month:00}-{day * 3:00},{(day % 2 == 0 ? "East" : "West")},{sales + day},2\n"
                        )
                    )
            );
        const string Header = "Date,Region,Sales,Quantity\n";
        var text = Header + string.Concat(Enumerable.Range(1, 8).Select(month => Orders(month, 100 * month)));
        var id = await Me.ImportAsync(
            text,
            new()
            {
                Structure = "Region",
                Frequency = Frequency.Month,
                Company = new() { Also = ["Quantity"] },
            }
        );

        await Me.DeliverAsync(id, Header + "2024-08-30,East,50,5\n" + Orders(9, 900), new() { Late = LateRule.Add });

        var quantity = (await Me.ActualsAsync(id)).Row("Quantity");
        Assert.Equal([16, 21, 16], quantity[^3..]);
    }

    [Fact]
    public async Task A_budget_goes_through_the_maps_and_rates()
    {
        var saved = (await new Previews(Me).BasisAsync(await ImportAsync())).Saved;
        var text =
            "Period,Entity,Currency,Cost centre,Account,Amount\n2026,South,USD,Sales,4000,-1000\n"
            + "2026,North,EUR,Sales,7777,50\n";
        using var file = DataFile.Open(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), "budget.csv");

        var version = VersionReader.Read(file, saved);

        Assert.Equal(["Line", "Name", "Entity", "Division", "Cost centre"], version.Columns);
        Assert.Equal(["Revenue", "Product sales", "South", "Commercial", "Sales"], version.Entries[0].Labels);
        Assert.Equal(900, version.Entries[0].Value, 1e-9);
        Assert.Equal("Unmapped", version.Entries[1].Labels[0]);
        Assert.Equal(2, Assert.Single(version.Findings).Cell.Value.Row);
    }

    [Fact]
    public async Task Replacing_a_ledger_warns_that_its_maps_and_rates_are_left_behind()
    {
        var id = await ImportAsync();

        var preview = await Me.PreviewAsync(id, TestCompany.Headcount(0, 24), new() { Replace = true });

        Assert.Contains("without the maps, rates", Assert.Single(preview.Warnings).Problem.Cause.ToString());
    }

    [Fact]
    public async Task Rules_that_are_dropped_with_the_ledger_become_its_plan_unless_one_is_bad()
    {
        async Task<SavedActuals> DropWithAsync(string rules)
        {
            var drops = new Drops(Me);
            var drop = await drops.SortAsync(await Me.UploadAllAsync([.. TestCompany.Files, ("rules.txt", rules)]));
            var options = await drops.OptionsAsync(drop, ReadOptions.ForScreen);
            var reading = await new Importing(Me).ReadAsync(drop.Main.Id, options);
            return await new Companions(Me).ImportAsync(
                new("Company", drop.Main.Id, reading) { Run = TestWorkspace.Quick }
            );
        }

        await Assert.ThrowsAnyAsync<InputException>(() => DropWithAsync("Materials follows Turnover"));
        Assert.Empty(await Me.DataSets.ListAsync());

        var plan = await new Plans(Me).GetAsync((await DropWithAsync("Materials follows Revenue")).Version.DataSetId);
        Assert.Equal("Materials follows Revenue", Assert.IsType<Rule>(Assert.Single(plan.Entries)).Text);
    }

    private async Task<Guid> ImportAsync() => (await Me.ImportCompanyAsync()).Version.DataSetId;

    private async Task EditAsync(Guid id, Func<LineEditor, Hierarchy, ReadOptions> change)
    {
        var shown = await Me.ActualsAsync(id);
        await Me.RereadAsync(id, options =>
            ReadOptions.FromJson(change(new LineEditor(options, shown), shown).ToJson())
        );
    }

    private async Task<SavedActuals> DropAsync(Guid id, params (string Name, string Text)[] files)
    {
        var basis = await new Previews(Me).BasisAsync(id);
        var drop = await new Drops(Me).SortAsync(await Me.UploadAllAsync(files), basis);
        await using var file = await UploadedFile.OpenAsync(Me, drop.Main.Id);
        return await new Deliveries(Me).SaveAsync(
            await Previews.OfDeliveryAsync(basis, file, Drops.ChoicesFor(drop, new()))
        );
    }
}
