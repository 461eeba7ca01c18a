using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>
/// Shows a table's costs as positive amounts, whichever sign they are stored with. Its CSV keeps the file's signs.
/// </summary>
internal static class ReadViews
{
    public static PlanSigns Signs(this DataSetView view) => new(view.Shown.Scenario.Result, view.Sense());

    /// <summary>For a table whose numbers are all amounts of one series, or changes in them.</summary>
    public static TableView AsRead(this TableView table, int sign) =>
        table with
        {
            Rows = [.. table.Rows.Select(row => row.AsRead(sign))],
        };

    /// <summary>For a row whose numbers are all amounts of one series, or changes in them.</summary>
    public static TableRow AsRead(this TableRow row, int sign) =>
        row with
        {
            Cells = [.. row.Cells.Select(cell => cell.AsRead(sign))],
        };

    public static TableCell AsRead(this TableCell cell, int sign) =>
        cell.Text is null ? Showing(PlanSigns.Turn(cell.Number, sign), cell) : cell;

    /// <summary>A cell that shows one number, and keeps another's for the CSV.</summary>
    public static TableCell Showing(double read, TableCell stored) =>
        stored with
        {
            Number = read,
            StoredNumber = stored.Number,
        };

    /// <summary>The low and the high end of a range, which change places where the sign does.</summary>
    public static TableCell[] EndsOf(Interval stored, int sign)
    {
        var read = stored.Times(sign);
        return [Showing(read.Low, stored.Low), Showing(read.High, stored.High)];
    }

    /// <summary>A part of the selected series. A cost that is stored negative and added is one taken off.</summary>
    public static Part AsRead(this DataSetView view, Part part) =>
        part with
        {
            Sign = part.Sign * view.SignOf(part.Series) * view.SignOf(view.Series),
        };

    /// <summary>The label of a part of the selected series, marked where it is taken off.</summary>
    public static TableCell LabelOf(this DataSetView view, Part part) =>
        new(view.AsRead(part).Signed()) { Stored = part.Signed() };
}
