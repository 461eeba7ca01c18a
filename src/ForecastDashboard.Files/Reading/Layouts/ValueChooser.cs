using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Decides whether the columns of numbers are series, or measures of which one is read.</summary>
internal static class ValueChooser
{
    public static void Choose(Layout layout, List<ColumnProfile> columns, ReadContext context)
    {
        var options = context.Options;
        columns = columns.FindAll(column =>
            !IsRowNumber(layout, column) || !columns.Exists(other => other != column && other.IsNumeric)
        );
        var numeric = columns.FindAll(column =>
            column.IsNumeric || (options.Value is { } wanted && Labels.Same(wanted, column.Name))
        );
        if (numeric.Count == 0)
            throw new ReadException(
                "there is no column of numbers besides the keys. Add the values, or take their column out of the structure.",
                layout.Grid.At(layout.Rows[0], 0)
            );

        var names = numeric.ConvertAll(column => column.Name);
        if (TakeDebitAndCredit(layout, numeric, context))
            return;

        var isStacked =
            layout.HeaderRows.Count(row => numeric.Exists(column => !layout.Grid.IsEmpty(row, column.Column))) > 1
            && numeric.Count > 1;
        var areScenarios =
            names.Exists(name => name is "forecast" || Lexicon.IsActual(name))
            && names.TrueForAll(name =>
                Lexicon.IsScenario(name) || name is "base" or "lo80" or "hi80" or "lo95" or "hi95"
            );
        var isBare =
            layout.Keys.TrueForAll(key => key.Count <= 1 || KeyChooser.IsMeasure(key, context))
            && layout.Level is null
            && !layout.IsTransactions
            && numeric.Count > 1
            && !areScenarios;
        if (
            options.Layout == TableLayout.Down
            || (options.Layout is null && (isStacked || (isBare && options.Value is null)))
        )
        {
            if (isBare)
                layout.Keys = layout.Keys.FindAll(key => context.Names(key.Name) || key.Count > 1);
            SeriesInColumns(layout, columns, context);
            return;
        }

        var at = options.Value is null
            ? names.IndexOf(names.MaxBy(Lexicon.ValueRank)!)
            : ColumnProfile.Find(names, options.Value);
        if (at < 0)
            throw new ReadException(
                $"There is no column of values {Words.Quote(options.Value)}. These hold numbers: {Words.List(names)}."
            );
        if (
            options.Value is null
            && names.Count > 1
            && layout.Level is null
            && !(context.IsLiteral && Lexicon.ValueRank(names[at]) > 2)
        )
        {
            var others = Words.List(names.Where(name => name != names[at]));
            context.Findings.Warn(
                FindingKind.Assumption,
                layout.Grid.At(layout.HeaderRows.LastOrDefault(), numeric[at].Column),
                $"the values were taken from {Words.Quote(names[at])}, and {others} set aside.",
                Advice.ToSet("To read another column, name it", nameof(ReadOptions.Value))
            );
        }

        layout.Values = [new ValueColumn(numeric[at].Column, [])];
        layout.Offer = layout.Offer with { Values = names };
        layout.ChosenValue = names[at];
        layout.ValueName = layout.HeaderRows.Count > 0 ? names[at] : null;
    }

    public static Finding Netted(CellAddress cell) =>
        new(FindingKind.Assumption, "the values were taken as debits less credits, so income is negative.", cell)
        {
            Remedy = Advice.ToSet("To make it positive, flip the signs", nameof(ReadOptions.FlipSigns)),
            Fix = new("Flip the signs", options => options with { FlipSigns = true }),
        };

    /// <summary>A ledger with no column of net amounts is read as its debits less its credits.</summary>
    private static bool TakeDebitAndCredit(Layout layout, List<ColumnProfile> numeric, ReadContext context)
    {
        if (
            numeric.FindAll(column => Lexicon.IsDebit(column.Name)) is not [var debit]
            || numeric.FindAll(column => Lexicon.IsCredit(column.Name)) is not [var credit]
            || context.Options.Layout == TableLayout.Down
        )
            return false;
        var name = $"{debit.Name} less {credit.Name}";
        var isPair =
            debit != credit
            && Labels.Plain(debit.Name).Split(' ').Skip(1).SequenceEqual(Labels.Plain(credit.Name).Split(' ').Skip(1))
            && !Labels.Plain(debit.Name).Contains("card");
        if (
            !isPair
            || (
                context.Options.Value is { } wanted
                    ? !Labels.Same(wanted, name)
                    : numeric.Exists(column => Lexicon.ValueRank(column.Name) > 2)
            )
        )
            return false;

        if (context.Options is { Value: null, FlipSigns: null })
            context.Findings.Add(Netted(layout.Grid.At(layout.HeaderRows[^1], debit.Column)));
        layout.Values = [new ValueColumn(debit.Column, []) { Credit = credit.Column }];
        layout.Offer = layout.Offer with { Values = [name, .. numeric.Select(column => column.Name)] };
        layout.ValueName = layout.ChosenValue = name;
        return true;
    }

    private static void SeriesInColumns(Layout layout, List<ColumnProfile> columns, ReadContext context)
    {
        var grid = layout.Grid;
        var texts = HeaderKeys.Spread(grid, layout.HeaderRows, columns.ConvertAll(column => column.Column));
        layout.Kind = TableLayout.Down;
        layout.Values =
        [
            .. columns.Select(
                (column, i) => new ValueColumn(column.Column, texts[i].Length > 1 ? texts[i] : [column.Name])
            ),
        ];
        layout.Offer = layout.Offer with { Values = columns.ConvertAll(column => column.Name) };
        if (
            layout.Values.FindAll(value => value.Labels.Any(IsOverTime)) is var derived
            && derived.Count < layout.Values.Count
        )
        {
            foreach (var value in derived)
                context.Findings.Note(
                    FindingKind.SetAside,
                    grid.At(layout.HeaderRows.LastOrDefault(), value.Column),
                    $"the column {Words.Quote(string.Join(' ', value.Labels))} sums several periods, and was set aside."
                );
            layout.Values.RemoveAll(derived.Contains);
        }

        // The cell beside a row of headings names their key, as a pivot table writes it.
        string NameOf(int row) =>
            Labels.Tidy(grid[row, layout.Stamps.Columns[0].Column]) is var name
            && layout.HeaderRows.Count > 1
            && !PeriodColumns.IsPeriodHeading(name)
                ? name.TrimEnd(':')
                : "";
        HeaderKeys.Resolve(layout, layout.HeaderRows.Count > 1 ? layout.HeaderRows.ConvertAll(NameOf) : [""], context);
        layout.Offer = layout.Offer with { Keys = [.. layout.Offer.Keys, .. layout.HeaderKeys] };
        if (context.Options.Value is { } wanted && layout.ChosenValue is null)
            throw new ReadException(
                $"There is no column or measure {Words.Quote(wanted)}. There are {Words.List(layout.Offer.Values)}."
            );
    }

    private static bool IsOverTime(string heading) =>
        Lexicon.IsYearToDate(heading) || Labels.Plain(heading).Split(' ').Any(word => word is "ttm" or "ltm" or "qtd");

    /// <summary>The index that pandas and R write before a table: counting numbers, under no heading or one such as "id".</summary>
    private static bool IsRowNumber(Layout layout, ColumnProfile column)
    {
        var isUnnamed = layout.HeaderRows.TrueForAll(row => layout.Grid.IsEmpty(row, column.Column));
        if (
            !column.IsWhole
            || column.Column > layout.Stamps.Columns[0].Column
            || !(isUnnamed || Lexicon.IsCode(column.Name))
        )
            return false;
        return ColumnProfile
            .Sample(layout.Rows, 50)
            .All(row =>
                NumberText.Parse(layout.Grid[row, column.Column], DecimalMark.Point, out var number).IsNumber()
                && number <= layout.Grid.Rows
            );
    }
}
