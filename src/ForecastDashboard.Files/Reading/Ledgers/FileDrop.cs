namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>Files that were dropped together, with what each file, or each sheet, is taken for.</summary>
internal sealed record FileDrop(IReadOnlyList<CompanyFile> Files)
{
    /// <summary>The actuals; where there are none, the first side file; and where there is none either, null.</summary>
    public CompanyFile? Main => Actuals ?? Files.FirstOrDefault(file => file.IsRead);

    public CompanyFile? Actuals => Files.FirstOrDefault(file => file.Role == FileRole.Actuals);

    public static FileDrop Of(IReadOnlyList<CompanyFile> files) => new(files);

    /// <summary>What follows from a role, in a sentence.</summary>
    public static string ReasonFor(CompanyFile file) =>
        file.Role switch
        {
            FileRole.Actuals => "The history that is forecast.",
            FileRole.NextMonth => "It has the columns of the actuals. Add it once they are saved.",
            FileRole.Map => "It says what each label of a key column stands under.",
            FileRole.Rates => "It gives what each currency is worth, period by period.",
            FileRole.Measures => "Each of its columns or rows of values becomes a line outside the totals.",
            FileRole.Formulas => "It defines the subtotals.",
            FileRole.Rules => "It says which lines follow which.",
            FileRole.Budget => "A version to compare the actuals with.",
            _ => "It is not read.",
        };

    /// <summary>Her correction. Only one file can be the actuals, so the one that was gives way.</summary>
    /// <param name="id">The file.</param>
    /// <param name="role">What it is.</param>
    /// <param name="sheet">The sheet, where a workbook's sheets have roles of their own.</param>
    public FileDrop With(Guid id, FileRole role, string? sheet = null)
    {
        CompanyFile Corrected(CompanyFile file)
        {
            if (file.Id == id && file.Sheet == sheet)
                return file with { Role = role };
            return file.Role == FileRole.Actuals && role == FileRole.Actuals
                ? file with
                {
                    Role = FileRole.Unused,
                }
                : file;
        }

        return new([.. Files.Select(Corrected)]);
    }
}
