using System.Text.Json.Serialization;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>What a file is taken for.</summary>
internal enum FileRole
{
    Unused,
    Actuals,

    /// <summary>Later actuals, to be added once the data set is saved.</summary>
    NextMonth,
    Map,
    Rates,
    Measures,
    Formulas,
    Rules,
    Budget,
}

/// <summary>A file that comes with a ledger, or one sheet of it.</summary>
/// <param name="Id">Names its bytes, which the sheets of one workbook share.</param>
/// <param name="Name">The name of the file.</param>
/// <param name="Role">What it is taken for.</param>
internal sealed record CompanyFile(Guid Id, string Name, FileRole Role)
{
    /// <summary>Null leaves the choice of a sheet to the reader.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// Whether it is a sheet that <see cref="CompanySetup.Also"/> names, and is read with the actuals.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsOwnSheet { get; init; }

    /// <summary>Its bytes. They are stored apart from the choices, and are put back before a reading.</summary>
    [JsonIgnore]
    public byte[]? Content { get; init; }

    /// <summary>Whether it bears on the actuals, so that a reading needs its bytes.</summary>
    [JsonIgnore]
    public bool IsRead => !IsOwnSheet && Role is FileRole.Map or FileRole.Rates or FileRole.Measures;

    /// <exception cref="InputException">There is no such file, or it is too large.</exception>
    public static CompanyFile FromPath(string path, FileRole role, ReadLimits limits) =>
        new(Guid.NewGuid(), Path.GetFileName(path), role) { Content = DataFile.ReadBytes(path, limits) };

    /// <summary>Reads it, so that a refusal says which file it is about.</summary>
    public T Read<T>(ReadLimits limits, Func<DataFile, T> read)
    {
        var content = Content ?? throw new InvalidOperationException($"The bytes of {Name} have not been fetched.");
        return Naming(() =>
        {
            using var file = DataFile.Open(new MemoryStream(content, writable: false), Name, limits);
            return read(file);
        });
    }

    /// <summary>Does something with it, so that a refusal says which file it is about.</summary>
    public T Naming<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refused)
        {
            // A setting in its remedy would be the ledger's, which does not reach this file.
            var problem = refused.Problem;
            var remedy = problem.Remedy is { Settings.Count: > 0 }
                ? new("Correct it, or leave it out")
                : problem.Remedy;
            var within = problem.Place ?? (Sheet is null ? null : $"Sheet {Words.Quote(Sheet)}");
            throw new InputException(
                problem with
                {
                    Place = within is null ? Name : $"{Name}: {within}",
                    Remedy = remedy,
                }
            );
        }
    }

    public string PlaceOf(CellAddress? cell) => cell is null ? Name : $"{Name}: {cell}";

    /// <summary>The warnings from reading it, placed in it, without the choices that only the ledger has.</summary>
    public IEnumerable<Finding> Own(IEnumerable<Finding> findings) =>
        findings
            .Where(finding => finding.IsWarning)
            .Select(finding => finding with { Place = PlaceOf(finding.Cell), Cell = null, Remedy = null, Fix = null });
}

/// <summary>
/// All that turns a ledger as it is stated into the lines and slices on show, besides the structure and the formulas.
/// </summary>
internal sealed record CompanySetup
{
    /// <summary>The names by which a remedy asks for a file of each role.</summary>
    public const string Map = nameof(Map),
        Rates = nameof(Rates),
        With = nameof(With);

    /// <summary>The oldest first. Where two state the same thing, the later one stands.</summary>
    public IReadOnlyList<CompanyFile> Files { get; init; } = [];

    /// <summary>The dimensions that cross the lines, written as a structure.</summary>
    public string? Slices { get; init; }

    /// <summary>The reporting currency.</summary>
    public string? Currency { get; init; }

    /// <summary>
    /// The other value columns, or other sheets, of the ledger's own file that hold further measures.
    /// </summary>
    public IReadOnlyList<string> Also { get; init; } = [];

    /// <summary>What the analyst has changed, in order. They apply after the maps.</summary>
    public IReadOnlyList<LineEdit> Edits { get; init; } = [];

    [JsonIgnore]
    public bool Translates => !string.IsNullOrWhiteSpace(Currency) || FilesOf(FileRole.Rates).Count > 0;

    /// <summary>Whether it leaves a file as it is read on its own.</summary>
    [JsonIgnore]
    public bool IsEmpty =>
        !Translates && Slices is null && Also.Count + Edits.Count == 0 && !Files.Any(file => file.IsRead);

    public List<CompanyFile> FilesOf(FileRole role) => [.. Files.Where(file => file.Role == role && !file.IsOwnSheet)];

    /// <summary>The same set-up with the bytes of each file that is read, where they are among these.</summary>
    public CompanySetup WithContents(IReadOnlyDictionary<Guid, byte[]> contents) =>
        this with
        {
            Files =
            [
                .. Files.Select(file => file with { Content = file.Content ?? contents.GetValueOrDefault(file.Id) }),
            ],
        };
}
