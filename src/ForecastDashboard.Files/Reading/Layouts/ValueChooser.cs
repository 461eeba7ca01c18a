using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Decides whether the columns of numbers are series, or measures of which one is read.</summary>
internal static class ValueChooser
{
    private const int RowsSampled = 50;

    private static readonly SharedCause OverTime = new("A column sums several periods", "column");

    public static void Choose(Layout layout, List<ColumnProfile> columns, ReadContext context)
    {
        if (columns.Count(column => column.IsNumeric) > 1)
        {
            context.ExplainedColumns.UnionWith(
                columns.Where(column => IsRowNumber(layout, column)).Select(column => column.Column)
            );
            columns = columns.FindAll(column => !IsRowNumber(layout, column));
        }

        var numeric = columns.FindAll(column => column.IsNumeric || context.IsValue(column.Name));
        if (numeric.Count == 0)
            throw new ReadException(
                "there is no column of numbers besides the keys. Add the values, "
                    + "or take their column out of the structure.",
                layout.Grid.At(layout.Rows[0], 0)
            );
        if (DebitsAndCredits.TakeColumns(layout, numeric, context))
            return;

        var options = context.Options;
        var isStacked =
            numeric.Count > 1
            && layout.HeaderRows.Count(row => numeric.Exists(column => !layout.Grid.IsEmpty(row, column.Column))) > 1;
        var hasNoKeys = HasNoKeys(layout, numeric, context);
        var hasFurther = numeric.Exists(column => context.IsFurtherMeasure(column.Name));
        var areSeries = isStacked || (hasNoKeys && options.Value is null && !hasFurther);
        if (options.Layout == TableLayout.Down || (options.Layout is null && areSeries))
        {
            if (hasNoKeys)
                layout.Keys = layout.Keys.FindAll(key => context.Names(key.Name) || key.Count > 1);
            TakeAsSeries(layout, columns, context);
        }
        else
        {
            TakeOne(layout, numeric, context);
        }
    }

    /// <summary>
    /// Where rows are in several currencies, the column that is read if it has them all converted into one.
    /// </summary>
    public static string? InOneCurrency(Layout layout, List<ColumnProfile> columns, ReadContext context)
    {
        bool HasCurrencies(CodedColumn key) => key.Count > 1 && Lexicon.IsCurrencyHeading(key.Name);
        if (!layout.Keys.Exists(HasCurrencies) || context.Options.Company?.Translates == true)
            return null;
        var names = columns.FindAll(column => column.IsNumeric).ConvertAll(column => column.Name);
        if (context.Options.Value is null)
            return names.Find(name =>
                Lexicon.IsInOneCurrency(name) && Lexicon.ValueRank(name) > 0 && !Lexicon.IsRatio(name)
            );
        return names.ElementAtOrDefault(Labels.Find(names, context.Options.Value));
    }

    /// <summary>Whether each period has one row, so that its several numbers are series and not measures.</summary>
    private static bool HasNoKeys(Layout layout, List<ColumnProfile> numeric, ReadContext context)
    {
        static bool IsBand(string name) => name is "base" or "lo80" or "hi80" or "lo95" or "hi95";
        var names = numeric.ConvertAll(column => column.Name);
        var areScenarios =
            names.Exists(name => name == "forecast" || Lexicon.IsActual(name))
            && names.TrueForAll(name => Lexicon.IsScenario(name) || IsBand(name));
        var hasKeys = layout.Keys.Exists(key => key.Count > 1 && !KeyColumns.IsMeasure(key, layout, context));
        return numeric.Count > 1
            && !hasKeys
            && !areScenarios
            && layout is { Level: null, IsTransactions: false, ChosenValue: null };
    }

    private static void TakeOne(Layout layout, List<ColumnProfile> numeric, ReadContext context)
    {
        var names = numeric.ConvertAll(column => column.Name);
        var wanted = context.Options.Value;
        var likeliest = names.MaxBy(name =>
            (!context.IsFurtherMeasure(name), context.PlanRank(name), Lexicon.ValueRank(name))
        )!;
        var place = wanted is null ? names.IndexOf(layout.ChosenValue ?? likeliest) : Labels.Find(names, wanted);
        if (place < 0)
            throw new ReadException(
                $"There is no column of values {Words.Quote(wanted)}. These hold numbers: {Words.List(names)}."
            );

        var chosen = names[place];
        var others = names.FindAll(name => name != chosen && !context.IsFurtherMeasure(name));
        var isPlain =
            wanted is not null || layout.Level is not null || (context.IsLiteral && Lexicon.ValueRank(chosen) > 2);
        if (others.Count > 0)
        {
            Phrase cause = $"the values were taken from {Words.Quote(chosen)}, and {Words.List(others)} set aside.";
            context.Findings.Add(
                new(FindingKind.Assumption, cause, layout.HeadingOf(numeric[place].Column), IsWarning: !isPlain)
                {
                    Remedy = Advice.ToSet("To read another column, name it", nameof(ReadOptions.Value)),
                    Fix = Answer.ReadValue(others.MaxBy(Lexicon.ValueRank)!),
                }
            );
        }

        context.ExplainedColumns.UnionWith(numeric.Select(column => column.Column));
        layout.Values = [new ValueColumn(numeric[place].Column, [])];
        layout.Offer = layout.Offer with { Values = names };
        layout.ChosenValue = chosen;
        layout.ValueName = layout.HeaderRows.Count > 0 ? chosen : null;
    }

    private static void TakeAsSeries(Layout layout, List<ColumnProfile> columns, ReadContext context)
    {
        var isStacked = layout.HeaderRows.Count > 1;
        var texts = HeaderKeys.Spread(layout.Grid, layout.HeaderRows, columns.ConvertAll(column => column.Column));
        layout.Kind = TableLayout.Down;
        layout.ChosenValue = null;
        layout.Values =
        [
            .. columns.Select((column, i) => new ValueColumn(column.Column, isStacked ? texts[i] : [column.Name])),
        ];
        layout.Offer = layout.Offer with { Values = columns.ConvertAll(column => column.Name) };
        SetAsideSumsOverTime(layout, context);

        // The cell beside a row of headings names their key, as a pivot table writes it.
        HeaderLevel LevelIn(int row)
        {
            var name = layout.Grid.Label(row, layout.Stamps.Columns[0].Column).TrimEnd(':');
            var isMeasure = Lexicon.IsMeasureMetadata(name) && Labels.Plain(name) != "type";
            var namesKey = isMeasure || !(CalendarWords.IsPeriodHeading(name) || Lexicon.IsMetadata(name));
            return new(namesKey ? name : "", isMeasure);
        }

        HeaderKeys.Resolve(layout, isStacked ? layout.HeaderRows.ConvertAll(LevelIn) : [new("")], context);
        if (layout.HeaderKeys.Count == 1 && !context.IsFirstEdition)
            TrimSharedPhrases(layout);
        layout.Offer = layout.Offer with { Keys = [.. layout.Offer.Keys, .. layout.HeaderKeys] };
        if (context.Options.Value is { } wanted && layout.ChosenValue is null)
            throw new ReadException(
                $"There is no column or measure {Words.Quote(wanted)}. There are {Words.List(layout.Offer.Values)}."
            );
    }

    private static void SetAsideSumsOverTime(Layout layout, ReadContext context)
    {
        static bool IsOverTime(string heading) =>
            Lexicon.IsYearToDate(heading) || Labels.PlainWords(heading).Any(word => word is "ttm" or "ltm" or "qtd");

        var derived = layout.Values.FindAll(value => value.Labels.Any(IsOverTime));
        if (derived.Count == layout.Values.Count)
            return;
        foreach (var value in derived)
        {
            var name = string.Join(' ', value.Labels);
            Phrase cause = $"the column {Words.Quote(name)} sums several periods, and was set aside.";
            var cell = layout.HeadingOf(value.Column);
            context.Findings.Add(OverTime, name, stake: 0, () =>
                new(FindingKind.SetAside, cause, cell, IsWarning: false)
            );
            context.ExplainedColumns.Add(value.Column);
        }

        layout.Values.RemoveAll(derived.Contains);
    }

    /// <summary>Of titles such as "Turnover ; Bakeries ;", keeps the phrases that tell the series apart.</summary>
    private static void TrimSharedPhrases(Layout layout)
    {
        const StringSplitOptions Tidily = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var titles = layout.Values.ConvertAll(value => value.Labels[0].Split(';', Tidily));
        var shared = titles[0].Where(phrase => titles.TrueForAll(title => title.Contains(phrase))).ToList();
        if (shared.Count == 0 || titles.Exists(title => title.All(shared.Contains)))
            return;

        string Own(string[] title) => string.Join("; ", title.Where(phrase => !shared.Contains(phrase)));
        layout.Captions.AddRange(shared);
        layout.Values = [.. layout.Values.Zip(titles, (value, title) => value with { Labels = [Own(title)] })];
    }

    /// <summary>
    /// The index that pandas and R write before a table: counting numbers, under no heading or one such as "id".
    /// </summary>
    private static bool IsRowNumber(Layout layout, ColumnProfile column)
    {
        var grid = layout.Grid;
        var isUnnamed = layout.HeaderRows.TrueForAll(row => grid.IsEmpty(row, column.Column));
        var isBeforePeriods = column.Column < layout.Stamps.Columns[0].Column;
        bool Counts(int row) =>
            grid.IsNumber(row, column.Column) && NumberText.SizeOf(grid[row, column.Column]) <= grid.Rows;
        return column.IsWhole
            && isBeforePeriods
            && (isUnnamed || Lexicon.IsCode(column.Name))
            && ColumnProfile.Sample(layout.Rows, RowsSampled).All(Counts);
    }
}
