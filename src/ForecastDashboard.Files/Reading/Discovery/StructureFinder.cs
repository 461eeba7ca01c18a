using ForecastDashboard.Engine;

namespace ForecastDashboard.Files;

/// <summary>The lines that are parts, and how they add up.</summary>
internal sealed record Found(LineTable Table, Structure Structure, bool KeepOrder, Func<Line, CellRole> RoleOf);

internal static class StructureFinder
{
    public static Found Find(LineTable table, Layout layout, ReadContext context)
    {
        var structure = context.Options.Formulas is { } text ? Structure.OfFormulas(table.Columns[0], Formula.ParseAll(text, table.Lines.Select(line => line.Labels[0])))
            : context.Options.Structure is { } given ? Structure.Parse(given) : StructureGuess.Of(table.Columns, table.Lines.ConvertAll(line => line.Labels));
        return new Found(table with { Lines = table.Lines.FindAll(line => !line.Labels.Contains(Series.All)) }, structure, false, _ => CellRole.Value);
    }
}
