namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>What the files beside a ledger take from it: its calendar, and its owner's way of writing.</summary>
/// <param name="Ledger">The choices with which the ledger was read.</param>
/// <param name="Calendar">Its calendar.</param>
/// <param name="Limits">The sizes allowed.</param>
internal sealed record SideReading(ReadOptions Ledger, FiscalCalendar Calendar, ReadLimits Limits)
{
    public CancellationToken Cancellation { get; init; }

    /// <summary>Reads a file in its own spelling, and in the ledger's where that cannot be told.</summary>
    /// <param name="file">The file.</param>
    /// <param name="read">Reads it with some choices.</param>
    /// <param name="doubtful">What marks the decimals in "1,234", where the kind of file tells.</param>
    public T Spelled<T>(CompanyFile file, Func<ReadOptions, T> read, DecimalMark? doubtful = null)
    {
        var own = new ReadOptions
        {
            Sheet = file.Sheet,
            FiscalYearEnd = Calendar.IsFiscal ? Calendar.YearEndMonth : null,
        };
        try
        {
            return read(own);
        }
        catch (ReadException asked) when (asked.Answers.Count > 0)
        {
            return read(own with { DateOrder = Ledger.DateOrder, DecimalMark = doubtful ?? Ledger.DecimalMark });
        }
    }
}
