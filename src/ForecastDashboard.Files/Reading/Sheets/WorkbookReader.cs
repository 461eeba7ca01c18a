using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Sheets;

/// <summary>
/// Reads the lines of a workbook: of the sheets that the user named, or of the best sheet and those that continue it.
/// </summary>
internal sealed class WorkbookReader(Workbook workbook, Func<int, Grid> load, string fileName, ReadContext context)
{
    /// <summary>The places of the sheets that the user named: one, or several joined by +.</summary>
    public static List<int> Named(Workbook workbook, string wanted)
    {
        var names = workbook.Sheets.Select(sheet => sheet.Name).ToList();
        var isOne = !wanted.Contains('+') || names.Exists(name => Labels.Same(name, wanted));
        List<string> asked = isOne ? [wanted] : [.. wanted.Split('+').Distinct()];
        if (asked.Find(name => Labels.Find(names, name) < 0) is { } unknown)
            throw new ReadException(
                $"There is no sheet {Words.Quote(unknown)}. The workbook has {Words.List(names, 30)}."
            );
        return asked.ConvertAll(name => Labels.Find(names, name));
    }

    public StatedLines Read()
    {
        if (context.Options.Sheet is { } wanted)
            return Join(Named(workbook, wanted).ConvertAll(ReadSheet));
        if (workbook.Sheets.Count == 1)
            return Join([ReadSheet(0)]);

        var choice = new SheetChoice(workbook, context.Options, context.Cancellation);
        var best = ReadSheet(choice.Best.Place);
        var sheets = Successive(choice, best) ?? OfEntities(choice, best) ?? [best];
        var further = choice.Sheets.Select(sheet => sheet.Name).Where(context.IsFurtherMeasure);
        choice.ReportOthers([.. sheets.Select(sheet => sheet.Name), .. further], context.Findings);
        return Join(sheets);
    }

    private static double SizeOf(StatedLines sheet) => sheet.Table.Lines.Sum(line => line.Size);

    private Sheet ReadSheet(int place)
    {
        var own = context.Afresh();
        return new(place, StatedLines.Read(load(place), fileName, own), own.Findings);
    }

    /// <summary>Null unless every sheet of the family can be read, and fits the one before it.</summary>
    private List<Sheet>? ReadFamily(List<GlancedSheet> family, Sheet best, Func<StatedLines, StatedLines, bool> fit)
    {
        if (family.Count < 2 || !family.Exists(member => member.Place == best.Place))
            return null;
        var sheets = new List<Sheet>();
        try
        {
            foreach (var member in family)
            {
                sheets.Add(member.Place == best.Place ? best : ReadSheet(member.Place));
                if (
                    sheets is [.., { Lines: var one }, { Lines: var other }]
                    && !(SheetJoin.AreAlike(one, other) && SheetJoin.ShareLines(one, other) && fit(one, other))
                )
                    return null;
            }

            return sheets;
        }
        catch (ReadException) when (sheets.Count < 2)
        {
            // The sheet is named among the others. Once two have fitted, a fault in a third is a fault in the table.
            return null;
        }
    }

    private List<Sheet>? Successive(SheetChoice choice, Sheet best)
    {
        var sheets = ReadFamily(SheetFamily.ByPeriod(choice), best, (one, other) =>
            SheetJoin.AreSuccessive(one, other)
        );
        return sheets is not null && SheetJoin.AreSuccessive(sheets.Select(sheet => sheet.Lines)) ? sheets : null;
    }

    private List<Sheet>? OfEntities(SheetChoice choice, Sheet best)
    {
        static bool AreTwoEntities(StatedLines one, StatedLines other) =>
            one.Table.First == other.Table.First && SizeOf(one) != SizeOf(other);
        if (ReadFamily(SheetFamily.ByEntity(choice), best, AreTwoEntities) is not { } sheets)
            return null;

        // A sheet for the whole group states the totals, so it is read alone unless the entities are to be slices.
        if (Consolidation.WholeAmong(sheets.ConvertAll(sheet => (sheet.Name, SizeOf(sheet.Lines)))) is { } whole)
            return context.Crosses && sheets.Count > 2 ? sheets : sheets.FindAll(sheet => sheet.Name == whole);
        return sheets.Exists(sheet => Lexicon.IsConsolidated(sheet.Name)) ? null : sheets;
    }

    private StatedLines Join(List<Sheet> sheets)
    {
        sheets.ForEach(sheet => context.Findings.AddAll(sheet.Findings));
        if (sheets is [var only])
            return only.Lines;
        var lines = sheets.ConvertAll(sheet => sheet.Lines);
        var names = Words.List(sheets.Select(sheet => sheet.Name), 6);
        var remedy = Advice.ToSet("To read only one, name it", nameof(ReadOptions.Sheet));
        if (!lines.TrueForAll(sheet => SheetJoin.AreAlike(lines[0], sheet)))
            throw new ReadException(
                $"The sheets {names} differ in their columns, periods or unit, so they are not one table.",
                remedy: remedy
            );

        var areSuccessive = SheetJoin.AreSuccessive(lines);
        var how = areSuccessive
            ? "have different periods, and were joined"
            : $"have the same lines, and were {(context.Crosses ? "taken as parts of one whole" : "added together")}";
        var fix = Answer.ReadSheet($"Read only {Words.Quote(sheets[0].Name)}", sheets[0].Name);
        context.Findings.Add(
            new(FindingKind.Assumption, $"The sheets {names} {how}.", null, IsWarning: !areSuccessive)
            {
                Remedy = remedy,
                Fix = fix,
            }
        );
        return SheetJoin.Join(lines);
    }

    private sealed record Sheet(int Place, StatedLines Lines, FindingList Findings)
    {
        public string Name => Lines.Layout.Grid.Name!;
    }
}
