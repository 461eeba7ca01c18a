using System.Globalization;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Workspace.Tests.Reporting;

/// <summary>Adds up the digits that a reader sees, allowing only for their rounding.</summary>
public sealed class PackSumTests
{
    private const int Cases = 60;

    private static readonly Lazy<RandomPack[]> Packs = new(() =>
        [.. Enumerable.Range(0, Cases).Select(seed => new RandomPack(seed))]
    );

    [Fact]
    public void Every_subtotal_of_a_statement_is_the_sum_of_the_rows_shown()
    {
        var folded = 0;
        var sums = 0;
        foreach (var pack in Packs.Value)
        {
            var pages = pack.Pack.Pages.Where(page =>
                page.Name is "Statement" or "Past forecasts"
                || page.Name.StartsWith("Year by", StringComparison.Ordinal)
            );
            Assert.Equal(4, pages.Count());
            foreach (var table in pages.Select(page => page.Table.Summary()))
            {
                folded += table.Rows.Count(row => row.Cells[0].Text.StartsWith("Other (", StringComparison.Ordinal));
                foreach (var total in table.Rows.Where(row => row.Style == RowStyle.Total))
                    sums += AssertColumnsAddUp(pack, table, total);
            }
        }

        Assert.InRange(folded, 20, int.MaxValue);
        Assert.InRange(sums, 30 * Cases, int.MaxValue);
    }

    [Fact]
    public void The_accounts_on_a_page_add_up_to_their_line_and_the_slices_to_their_total()
    {
        var lines = 0;
        var totals = 0;
        foreach (var page in Packs.Value.SelectMany(pack => pack.Pack.Pages))
        {
            var table = page.Table?.Summary();
            if (page.Name == "Statement")
            {
                foreach (var (at, line) in table.Rows.Index().Where(row => row.Item.Style == RowStyle.Key))
                {
                    var accounts = table.Rows.Skip(at + 1).TakeWhile(row => row.Indent == 1);
                    AssertColumnsAddUp(table, line, [.. accounts.Select(row => (row, 1))]);
                    lines++;
                }
            }
            else if (page.Name is "By Entity" or "By Region")
            {
                foreach (var (at, total) in table.Rows.Index().Where(row => row.Item.Style == RowStyle.Total))
                {
                    var slices = table.Rows.Take(at).Reverse().TakeWhile(row => row.Style == RowStyle.Plain);
                    AssertColumnsAddUp(table, total, [.. slices.Select(row => (row, 1))]);
                    totals++;
                }
            }
        }

        Assert.InRange(lines, Cases / 3, int.MaxValue);
        Assert.InRange(totals, Cases, int.MaxValue);
    }

    [Fact]
    public void The_periods_of_a_flow_add_up_to_its_year_and_a_balance_ends_on_its_last()
    {
        foreach (var pack in Packs.Value)
        {
            var table = pack
                .Pack.Pages.Single(page => page.Name is "Year by month" or "Year by quarter")
                .Table.Summary();
            var year = table
                .Columns.ToList()
                .FindIndex(column => column.Heading == (pack.IsBalance ? "Year end" : "Total"));
            foreach (var row in table.Rows.Where(row => row.Style != RowStyle.Aside))
                AssertSum(
                    row.Cells[year],
                    row.Cells.Take(year).Skip(pack.IsBalance ? year - 1 : 1).Select(cell => (cell, 1))
                );
        }
    }

    [Fact]
    public void Every_bridge_and_the_largest_variances_reach_their_total()
    {
        var bridges = 0;
        foreach (var pack in Packs.Value.Select(one => one.Pack))
        {
            foreach (var page in pack.Pages.Where(page => page.Charts is [{ IsBridge: true }]))
            {
                var bars = page.Charts[0].Steps.Select(step => new PackCell(step.Label)).ToList();
                AssertSum(bars[^1], bars.SkipLast(1).Select(bar => (bar, 1)));
                bridges++;
            }

            var table = pack.Pages.Single(page => page.Name == "Variances").Table.Summary();
            var variances = table.Rows;
            var columns = table.Columns.Index().Where(column => column.Item.Heading == "Variance").ToList();
            Assert.Equal(RowStyle.Total, variances[^1].Style);
            Assert.NotEmpty(columns);
            foreach (var (c, _) in columns)
                AssertSum(variances[^1].Cells[c], variances.SkipLast(1).Select(row => (row.Cells[c], 1)));
        }

        Assert.InRange(bridges, 2 * Cases, int.MaxValue);
    }

    [Fact]
    public void Every_formula_gives_its_cell_and_so_is_live_in_the_workbook()
    {
        var tables = Packs.Value.SelectMany(pack => pack.Pack.Pages).Select(page => page.Table ?? page.Data).ToList();
        var formulas = 0;
        foreach (var table in tables)
        {
            var cells = table.Rows.SelectMany(row => row.Cells);
            foreach (
                var cell in cells.Where(cell => cell.Formula is { Terms.Count: > 0 } && double.IsFinite(cell.Value))
            )
            {
                Assert.True(table.Holds(cell), cell.Text);
                formulas++;
            }
        }

        Assert.InRange(formulas, 200 * Cases, int.MaxValue);
    }

    [Fact]
    public void No_page_names_a_method_or_a_level_and_a_statement_starts_with_revenue()
    {
        string[] jargon = [.. Reconciler.All.Select(method => method.Title), "Level ", "drift", "Drift", "NaN"];
        foreach (var pack in Packs.Value)
        {
            var html = System.Text.Encoding.UTF8.GetString(Files.Writing.Pages.PackHtml.Write(pack.Pack));
            Assert.All(jargon, word => Assert.DoesNotContain(word, html.Replace("Level with", "")));
            if (pack.Subtotals.Count > 0)
                Assert.Equal(
                    "Revenue",
                    pack.Pack.Pages.Single(page => page.Name == "Statement").Table.Rows[0].Cells[0].Text
                );
        }
    }

    /// <summary>Returns how many columns it checked. A variance is favourable or not, so it has no other sign.</summary>
    private static int AssertColumnsAddUp(RandomPack pack, PackTable table, PackRow total)
    {
        var parts = pack.Subtotals.TryGetValue(total.Cells[0].Text, out var terms)
            ? terms.ConvertAll(term => (Row: table.Rows.Single(row => row.Cells[0].Text == term.Label), term.Sign))
            : [.. table.Rows.Where(row => row != total && row.Indent == 0).Select(row => (Row: row, Sign: 1))];
        return AssertColumnsAddUp(table, total, parts);
    }

    private static int AssertColumnsAddUp(PackTable table, PackRow total, List<(PackRow Row, int Sign)> parts)
    {
        var columns = table
            .Columns.Index()
            .Where(column => !column.Item.IsText && column.Item.Heading is not ("Low" or "High"))
            .ToList();
        foreach (var (c, column) in columns)
            AssertSum(
                total.Cells[c],
                parts.Select(part => (part.Row.Cells[c], column.Heading == "Variance" ? 1 : part.Sign))
            );
        return columns.Count;
    }

    private static void AssertSum(PackCell total, IEnumerable<(PackCell Cell, int Sign)> parts)
    {
        var terms = parts.ToList();
        var decimals = total.Text.TrimEnd(')').Split('.').Skip(1).Sum(digits => digits.Length);
        var lastDigit = Math.Pow(10, -decimals);
        var slack = lastDigit * (0.5001 * (terms.Count + 1));
        Assert.Equal(Read(total), terms.Sum(term => term.Sign * Read(term.Cell)), slack);
    }

    /// <summary>"&lt;0.1" is a number that would otherwise be shown as 0.0.</summary>
    private static double Read(PackCell cell) =>
        cell.Text.Contains('<')
            ? 0
            : double.Parse(
                cell.Text,
                NumberStyles.Number | NumberStyles.AllowParentheses,
                CultureInfo.InvariantCulture
            );
}
