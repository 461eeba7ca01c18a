using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// Reads a pair of columns as the one less the other: debits less credits, or money in less money out.
/// </summary>
internal static class DebitsAndCredits
{
    public static Finding Netted(CellAddress cell) =>
        new(FindingKind.Assumption, "the values were taken as debits less credits, so income is negative.", cell)
        {
            Remedy = Advice.ToSet("To make it positive, flip the signs", nameof(ReadOptions.FlipSigns)),
            Fix = new("Flip the signs", options => options with { FlipSigns = true }),
        };

    /// <summary>Nets the two columns of a long table, unless it has a column of net amounts.</summary>
    public static bool TakeColumns(Layout layout, List<ColumnProfile> numeric, ReadContext context)
    {
        var names = numeric.ConvertAll(column => column.Name);
        if (context.Options.Layout == TableLayout.Down || PairAmong(names, layout.IsTransactions) is not { } pair)
            return false;
        var hasNetAmounts = names.Exists(name => Lexicon.ValueRank(name) > 2);
        if (context.Options.Value is null ? hasNetAmounts : !context.IsValue(pair.Name))
            return false;

        int ColumnOf(string name) => numeric[names.IndexOf(name)].Column;
        layout.Values = [new ValueColumn(ColumnOf(pair.Plus), []) { Credit = ColumnOf(pair.Minus) }];
        Record(layout, pair, names, context);
        return true;
    }

    /// <summary>
    /// Nets the columns that one level of a header marks as the debits and the credits of each period.
    /// </summary>
    public static bool TakeLevel(Layout layout, int level, List<string> labels, ReadContext context)
    {
        if (PairAmong(labels, isBankStatement: false) is not { } pair)
            return false;
        if (
            Labels.Find(labels, context.Options.Value) >= 0
            || (context.IsFirstEdition && context.Options.Value is null)
        )
            return false;

        (Stamp, string) Rest(ValueColumn value) =>
            (value.Stamp, Labels.Key(value.Labels.Where((_, other) => other != level)));
        var credits = layout.Values.Where(value => value.Labels[level] == pair.Minus).ToLookup(Rest);
        var debits = layout.Values.FindAll(value => value.Labels[level] == pair.Plus);
        if (!debits.TrueForAll(debit => credits[Rest(debit)].Count() == 1))
            return false;

        layout.Values = debits.ConvertAll(debit => debit with { Credit = credits[Rest(debit)].Single().Column });
        Record(layout, pair, labels, context);
        return true;
    }

    private static Pair? PairAmong(List<string> names, bool isBankStatement)
    {
        if (
            names.FindAll(Lexicon.IsDebit) is [var debit]
            && names.FindAll(Lexicon.IsCredit) is [var credit]
            && debit != credit
        )
        {
            string[] Qualifiers(string name) =>
                [.. Labels.PlainWords(name).Where(word => !Lexicon.IsDebit(word) && !Lexicon.IsCredit(word))];
            var isPair = Qualifiers(debit).SequenceEqual(Qualifiers(credit)) && !Labels.Plain(debit).Contains("card");
            return isPair ? new(debit, credit, IsLedger: true) : null;
        }

        return
            isBankStatement
            && names.FindAll(Lexicon.IsMoneyIn) is [var paidIn]
            && names.FindAll(Lexicon.IsMoneyOut) is [var paidOut]
            ? new(paidIn, paidOut, IsLedger: false)
            : null;
    }

    private static void Record(Layout layout, Pair pair, List<string> names, ReadContext context)
    {
        var cell = layout.HeadingOf(layout.Values[0].Column);
        if (!pair.IsLedger)
            context.Findings.Note(FindingKind.Assumption, cell, $"the values were taken as {Words.Quote(pair.Name)}.");
        else if (context.Options is { Value: null, FlipSigns: null })
            context.Findings.Add(Netted(cell));

        layout.Offer = layout.Offer with { Values = [pair.Name, .. names] };
        layout.ValueName = pair.Name;
        layout.ChosenValue = pair.Name;
        layout.IsNetted = true;
    }

    private sealed record Pair(string Plus, string Minus, bool IsLedger)
    {
        public string Name => $"{Plus} less {Minus}";
    }
}
