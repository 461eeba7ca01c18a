using System.Text;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Layouts;

namespace ForecastDashboard.Files.Reading;

/// <summary>A CSV, TSV or Excel file. It keeps the cells it last loaded, so that reading it again with other options is quick.</summary>
internal sealed class DataFile : IDisposable
{
    private const int PeriodsOfASeries = 4;
    private const double ShareOfLoading = 0.7;

    private readonly Stream _stream;
    private readonly bool _ownsStream;
    private readonly ReadLimits _limits;
    private readonly Workbook? _workbook;
    private (string? Key, Grid Grid)? _loaded;

    static DataFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private DataFile(Stream stream, bool ownsStream, string name, ReadLimits? limits)
    {
        (_stream, _ownsStream, Name, _limits) = (stream, ownsStream, name, limits ?? ReadLimits.Default);
        try
        {
            if (!stream.CanSeek)
                (_stream, _ownsStream) = (Buffer(stream, ownsStream, _limits), true);
            _limits.RequireBytes(_stream.Length);
            _workbook = Workbook.From(_stream, _limits);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Name { get; }

    /// <summary>The sheets of a workbook; none for a text file.</summary>
    public IReadOnlyList<string> Sheets => [.. (_workbook?.Sheets ?? []).Select(sheet => sheet.Name)];

    /// <summary>The cells that the last reading used or failed on.</summary>
    public Grid? Cells => _loaded?.Grid;

    public static DataFile Open(string path, ReadLimits? limits = null) =>
        new(OpenPath(path), ownsStream: true, Path.GetFileName(path), limits);

    /// <summary>The stream stays the caller's, and must stay open for as long as the file is read.</summary>
    public static DataFile Open(Stream stream, string name, ReadLimits? limits = null) =>
        new(stream, ownsStream: false, name, limits);

    /// <exception cref="InputException">The file cannot be used, or has several equally good readings.</exception>
    public static FileReading Read(
        string path,
        ReadOptions? options = null,
        ReadLimits? limits = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        using var file = Open(path, limits);
        return file.Read(options ?? new(), progress, cancellation);
    }

    public static FileReading Read(
        Stream stream,
        string name,
        ReadOptions? options = null,
        ReadLimits? limits = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        using var file = Open(stream, name, limits);
        return file.Read(options ?? new(), progress, cancellation);
    }

    /// <summary>Reads forecasts, residuals, budgets or drivers: every row as it stands, "(All)" rows too. A repeated row is refused.</summary>
    public static Table ReadTable(string path, ReadOptions? options = null, ReadLimits? limits = null)
    {
        using var stream = OpenPath(path);
        return ReadTable(stream, Path.GetFileName(path), options, limits);
    }

    public static Table ReadTable(Stream stream, string name, ReadOptions? options = null, ReadLimits? limits = null)
    {
        using var file = Open(stream, name, limits);
        return file.ReadFirstSheet(options ?? new(), isLiteral: true, SheetReader.ReadTable, _ => true, null, default);
    }

    /// <summary>Reads single values whose periods may differ in length, such as overrides.</summary>
    public static (IReadOnlyList<string> Columns, IReadOnlyList<Entry> Entries) ReadEntries(
        string path,
        ReadOptions? options = null,
        ReadLimits? limits = null
    )
    {
        using var stream = OpenPath(path);
        return ReadEntries(stream, Path.GetFileName(path), options, limits);
    }

    public static (IReadOnlyList<string> Columns, IReadOnlyList<Entry> Entries) ReadEntries(
        Stream stream,
        string name,
        ReadOptions? options = null,
        ReadLimits? limits = null
    )
    {
        using var file = Open(stream, name, limits);
        return file.ReadFirstSheet(
            options ?? new(),
            isLiteral: true,
            SheetReader.ReadEntries,
            _ => true,
            null,
            default
        );
    }

    /// <summary>The whole of a small text file in any encoding, such as a list of formulas.</summary>
    public static string ReadText(string path)
    {
        using var file = Open(path, new ReadLimits { Bytes = 16 << 20 });
        return TextFile.ReadAll(file._stream);
    }

    public static string ReadText(Stream stream) => TextFile.ReadAll(stream);

    public FileReading Read(
        ReadOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var reading = ReadFirstSheet(
            options,
            isLiteral: false,
            (grid, context) => SheetReader.Read(grid, Name, context),
            found => found.Hierarchy.Periods >= PeriodsOfASeries,
            progress,
            cancellation
        );
        progress?.Report(1);
        return reading;
    }

    /// <summary>Reads a later delivery: every line as it stands, at the frequency that the options give.</summary>
    public StatedReading ReadStated(
        ReadOptions options,
        bool expectsPostings,
        CancellationToken cancellation = default
    ) =>
        ReadFirstSheet(
            options,
            isLiteral: false,
            (grid, context) => StatedReader.Read(grid, context with { KnowsFrequency = true }, expectsPostings),
            _ => true,
            null,
            cancellation
        );

    public void Dispose()
    {
        if (_ownsStream)
            _stream.Dispose();
    }

    private static FileStream OpenPath(string path) =>
        File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16)
            : throw new ReadException(
                Directory.Exists(path)
                    ? $"\"{path}\" is a folder. Name a CSV or Excel file."
                    : $"There is no file \"{path}\". Check its name and folder."
            );

    private static MemoryStream Buffer(Stream stream, bool closes, ReadLimits limits)
    {
        var copy = new MemoryStream();
        var block = new byte[1 << 16];
        for (int read; (read = stream.Read(block)) > 0; limits.RequireBytes(copy.Length))
            copy.Write(block, 0, read);
        if (closes)
            stream.Dispose();
        return copy;
    }

    /// <summary>
    /// Reads the sheet asked for, or the first that has a series. A sheet whose table is found but faulty is reported,
    /// since passing on to the next would read the wrong numbers without a word.
    /// </summary>
    private T ReadFirstSheet<T>(
        ReadOptions options,
        bool isLiteral,
        Func<Grid, ReadContext, T> read,
        Func<T, bool> isSeries,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        if (options.FiscalYearEnd is < 1 or > 12)
            throw new ReadException("The fiscal year must end with a month from 1 to 12.");
        if (string.IsNullOrWhiteSpace(options.Formulas))
            options = options with { Formulas = null };
        if (options.HeaderRow < 1)
            throw new ReadException("The header row is counted from 1.");
        T ReadSheet(int sheet) =>
            read(
                Load(sheet, options.Encoding, progress, cancellation),
                new ReadContext(options, _limits, isLiteral, cancellation)
            );
        if (_workbook is null)
            return ReadSheet(0);
        if (options.Sheet is { } wanted)
            return ReadSheet(
                ColumnProfile.Find(Sheets, wanted) is >= 0 and var at
                    ? at
                    : throw new ReadException(
                        $"There is no sheet {Words.Quote(wanted)}. The workbook has {Words.List(Sheets, 30)}."
                    )
            );

        var order = Enumerable
            .Range(0, _workbook.Sheets.Count)
            .OrderBy(sheet => _workbook.Sheets[sheet].IsHidden)
            .ToList();
        int? brief = null,
            fullest = null;
        foreach (var sheet in order.Where(_ => order.Count > 1))
        {
            var grid = Load(sheet, null, progress, cancellation);
            if (grid.Columns > 1 && grid.Rows > 1)
                fullest ??= sheet;
            var periods = LayoutFinder.CountPeriods(grid, options);
            if (periods == 0)
                continue;
            if (periods >= PeriodsOfASeries && ReadSheet(sheet) is var result && isSeries(result))
                return result;
            brief ??= sheet;
            if (isLiteral)
                break;
        }

        return ReadSheet(brief ?? fullest ?? order[0]);
    }

    private Grid Load(int sheet, string? encoding, IProgress<double>? progress, CancellationToken cancellation)
    {
        var key = _workbook is null ? encoding : _workbook.Sheets[sheet].Name;
        if (_loaded is { } loaded && loaded.Key == key)
            return loaded.Grid;

        _loaded = null;
        var part = progress is null ? null : new Share(progress);
        var grid = _workbook?.Load(sheet, part, cancellation)
            ?? TextFile.Load(_stream, encoding, _limits, part, cancellation);
        _loaded = (key, grid);
        return grid;
    }

    private sealed class Share(IProgress<double> whole) : IProgress<double>
    {
        public void Report(double value) => whole.Report(value * ShareOfLoading);
    }
}
