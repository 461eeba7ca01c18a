using System.Text;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Sheets;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading;

/// <summary>
/// A CSV, TSV or Excel file. It keeps the cells it last loaded, so that reading it again with other options is quick.
/// </summary>
internal sealed class DataFile : IDisposable
{
    private const double ShareOfLoading = 0.7;
    private const int MaxRowsGlancedAt = 5000;

    private readonly Stream _stream;
    private readonly bool _ownsStream;
    private readonly ReadLimits _limits;
    private readonly Workbook? _workbook;
    private (string? Key, Grid Grid)? _loaded;

    static DataFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private DataFile(Stream stream, bool ownsStream, string name, ReadLimits? limits)
    {
        _stream = stream;
        _ownsStream = ownsStream;
        _limits = limits ?? ReadLimits.Default;
        Name = name;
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

    public ReadLimits Limits => _limits;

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

    /// <summary>
    /// Reads forecasts, residuals, budgets or drivers: every row as it stands, "(All)" rows too. A repeated row is
    /// refused.
    /// </summary>
    public static Table ReadTable(string path, ReadOptions? options = null, ReadLimits? limits = null)
    {
        using var stream = OpenPath(path);
        return ReadTable(stream, Path.GetFileName(path), options, limits);
    }

    public static Table ReadTable(Stream stream, string name, ReadOptions? options = null, ReadLimits? limits = null)
    {
        using var file = Open(stream, name, limits);
        return file.ReadOneSheet(options ?? new(), isLiteral: true, SheetReader.ReadTable, default);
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
        return file.ReadEntries(options ?? new());
    }

    public static byte[] ReadBytes(string path, ReadLimits limits)
    {
        using var stream = OpenPath(path);
        return Buffer(stream, closes: false, limits).ToArray();
    }

    /// <summary>
    /// The tidied lines of a small file, such as a list of formulas: text in any encoding, or the rows of a first
    /// sheet.
    /// </summary>
    public static string ReadText(string path)
    {
        using var stream = OpenPath(path);
        return ReadText(stream);
    }

    public static string ReadText(Stream stream)
    {
        using var file = Open(stream, "", new ReadLimits { Bytes = 16 << 20 });
        return file.TextOf(sheet: null);
    }

    public string TextOf(string? sheet)
    {
        var place = sheet is null ? 0 : Sheets.ToList().IndexOf(sheet);
        if (_workbook?.Load(place, null, default) is { } grid)
            return string.Join(
                '\n',
                Enumerable.Range(0, grid.Rows).Select(row => string.Join(' ', grid.LabelsIn(row)))
            );
        var lines = TextFile.ReadAll(_stream).ReplaceLineEndings("\n").Split('\n');
        return string.Join('\n', lines.Select(line => Labels.Tidy(line)));
    }

    public FileReading Read(
        ReadOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var reading = new LedgerReader(this, options) { Progress = progress, Cancellation = cancellation }.Read();
        if (_workbook is not null)
            _loaded = (reading.Map.Grid.Name, reading.Map.Grid);
        progress?.Report(1);
        return reading;
    }

    /// <summary>Reads the lines as they are stated, and hands them on.</summary>
    /// <param name="options">The choices.</param>
    /// <param name="keeps">Whether a column is a key, however it looks.</param>
    /// <param name="finish">What is made of the lines.</param>
    /// <param name="progress">Hears how much is loaded.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public T ReadLines<T>(
        ReadOptions options,
        Func<string, bool> keeps,
        Func<StatedLines, ReadContext, T> finish,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var context = ContextFor(options, isLiteral: false, cancellation) with { Keeps = keeps };
        Grid LoadSheet(int sheet) => Load(sheet, options.Encoding, progress, cancellation);
        return Guarded(() => finish(LinesOf(LoadSheet, context), context));
    }

    /// <summary>Reads single values whose periods may differ in length.</summary>
    public (IReadOnlyList<string> Columns, IReadOnlyList<Entry> Entries) ReadEntries(ReadOptions options) =>
        ReadLiterally(options, (grid, context) => SheetReader.ReadEntries(LayoutFinder.Find(grid, context), context));

    /// <summary>Reads one sheet, with its keys and periods taken as they stand.</summary>
    public T ReadLiterally<T>(ReadOptions options, Func<Grid, ReadContext, T> read) =>
        ReadOneSheet(options, isLiteral: true, read, default);

    /// <summary>What the name and the first rows of each sheet of a workbook show.</summary>
    public List<GlancedSheet> GlanceAtSheets(ReadOptions options) =>
        new SheetChoice(_workbook!, options, default).Sheets;

    /// <summary>The sheets of a workbook that the user named: one, or several joined by +.</summary>
    public List<string> SheetsNamed(string wanted) =>
        WorkbookReader.Named(_workbook!, wanted).ConvertAll(place => Sheets[place]);

    /// <summary>The sheet that is read where none is named; null for a text file.</summary>
    public string? BestSheet() => _workbook is null ? null : new SheetChoice(_workbook, new(), default).Best.Name;

    /// <summary>The first rows of a sheet, or all those of a text file.</summary>
    public Grid LoadTop(string? sheet) =>
        _workbook?.Load(sheet is null ? 0 : Sheets.ToList().IndexOf(sheet), null, default, MaxRowsGlancedAt)
        ?? Load(0, null, null, default);

    /// <summary>The cells of the sheet that is named, or else of the first that has any.</summary>
    public Grid LoadCells(string? sheet)
    {
        if (_workbook is null)
            return Load(0, null, null, default);
        var places = sheet is null
            ? Enumerable.Range(0, _workbook.Sheets.Count)
            : WorkbookReader.Named(_workbook, sheet);
        return places.Select(place => Load(place, null, null, default)).FirstOrDefault(grid => grid.Columns > 0)
            ?? throw new ReadException("The workbook is empty.");
    }

    /// <summary>Reads a later delivery: every line as it stands, at the frequency that the options give.</summary>
    public StatedReading ReadStated(ReadOptions options, SavedHabits saved, CancellationToken cancellation = default)
    {
        StatedReading ReadWith(Func<Grid, ReadContext, Grid> prepare)
        {
            var context = ContextFor(options, isLiteral: false, cancellation) with { Saved = saved };
            Grid LoadSheet(int sheet) => prepare(Load(sheet, options.Encoding, null, cancellation), context);
            return Guarded(() => StatedReader.Read(LinesOf(LoadSheet, context), context));
        }

        try
        {
            return ReadWith((grid, _) => grid);
        }
        catch (ReadException) when (options.Frequency == Frequency.Month)
        {
            return ReadWith((grid, context) => TitledMonth.Dated(grid, context) ?? grid);
        }
    }

    public void Dispose()
    {
        _workbook?.Dispose();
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

    /// <summary>A fault of the reader's own becomes a refusal that leaves the choices open.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (Guarantees.IsFault(fault))
        {
            var remedy = Advice.ToSet("Give the row of its header", nameof(ReadOptions.HeaderRow));
            throw new ReadException("The table could not be made out.", remedy: remedy) { Fault = fault };
        }
    }

    private StatedLines LinesOf(Func<int, Grid> loadSheet, ReadContext context)
    {
        var lines = _workbook is null
            ? StatedLines.Read(loadSheet(0), Name, context)
            : new WorkbookReader(_workbook, loadSheet, Name, context).Read();
        if (!context.Crosses)
            return lines;
        lines = EntityBlocks.Join(lines, context.Findings);
        return lines.IsByEntity ? Consolidation.Apply(lines, context.Findings) : lines;
    }

    private ReadContext ContextFor(ReadOptions options, bool isLiteral, CancellationToken cancellation)
    {
        if (options.FiscalYearEnd is < 1 or > 12)
            throw new ReadException("The fiscal year must end with a month from 1 to 12.");
        if (options.HeaderRow < 1)
            throw new ReadException("The header row is counted from 1.");
        if (string.IsNullOrWhiteSpace(options.Formulas))
            options = options with { Formulas = null };
        return new ReadContext(options, _limits, isLiteral, cancellation);
    }

    /// <summary>Reads the sheet that is named, or else the best: for a side file, the first that has a table.</summary>
    private T ReadOneSheet<T>(
        ReadOptions options,
        bool isLiteral,
        Func<Grid, ReadContext, T> read,
        CancellationToken cancellation
    )
    {
        var context = ContextFor(options, isLiteral, cancellation);
        int Choose(Workbook workbook)
        {
            if (options.Sheet is { } wanted)
                return WorkbookReader.Named(workbook, wanted)[0];
            var choice = new SheetChoice(workbook, options, cancellation);
            return (
                choice.Sheets.Find(sheet => isLiteral && sheet is { Periods: > 0, IsAside: false }) ?? choice.Best
            ).Place;
        }

        return Guarded(() =>
            read(Load(_workbook is null ? 0 : Choose(_workbook), options.Encoding, null, cancellation), context)
        );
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
