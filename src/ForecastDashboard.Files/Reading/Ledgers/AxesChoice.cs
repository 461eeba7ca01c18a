using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Values;
using Dimensions = System.Collections.Generic.List<System.Collections.Generic.IReadOnlyList<string>>;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>Chooses the lines and the slices of a mapped ledger. What the user gave wins over any guess.</summary>
/// <param name="ledger">The ledger as stated.</param>
/// <param name="rows">Its rows after the maps.</param>
/// <param name="mapping">Those maps, and the edits.</param>
/// <param name="options">The structure and the slices that were given.</param>
internal sealed class AxesChoice(
    SavedHistory ledger,
    IReadOnlyList<MappedRow> rows,
    Mapping mapping,
    ReadOptions options
)
{
    private readonly List<string> _columns = [.. rows[0].Labels.Keys];

    /// <summary>The column that the formulas are written over; null where there are none.</summary>
    public string? FormulaColumn { get; init; }

    /// <summary>The column of currencies that are translated, which is no slice unless it is asked for.</summary>
    public string? CurrencyColumn { get; init; }

    public bool HasMeasures { get; init; }

    /// <summary>The structure on show so far, which a delivery must not change by tipping a guess.</summary>
    public Structure? Earlier { get; init; }

    /// <exception cref="InputException">The structure or the slices name a column that there is not.</exception>
    public Axes Choose(FindingList findings)
    {
        var given = Given();
        var slices = options.Company?.Slices is { } text ? Resolve(Structure.Parse(text)) : null;
        var natural = Natural();
        var lines = LinesAmong(given, natural, slices);
        if (lines is null)
            return WithoutLines(given ?? natural);

        RequireApart(lines, slices);
        var named = (slices ?? []).Append(lines).SelectMany(dimension => dimension).ToList();
        bool IsLeft(IReadOnlyList<string> dimension) => !dimension.Intersect(named).Any();
        Dimensions dimensions = [lines, .. slices ?? [], .. (given ?? []).Where(IsLeft)];

        // Formulas over a key column are crossed with the others only on screen, so that scripts keep their rows.
        var isLeftOpen = slices is null && dimensions.Count == 1;
        if (isLeftOpen && (options.Crossed == true || (given is null && FormulaColumn is null or Axes.Measure)))
            dimensions.AddRange(natural.FindAll(IsLeft));
        else if (isLeftOpen && given is null)
            ReportSummedOver(natural.FindAll(IsLeft), findings);
        return new(WithGroups(dimensions), HasLines: true);
    }

    private Dimensions? Given()
    {
        if (options.Structure is not { } text || Structure.Parse(text) == Structure.None)
            return null;

        // The levels of an outline take the place of the column that the structure names.
        var structure = Structure.Parse(text);
        var isReplaced =
            mapping.Maps.Count == 0 && structure.Dimensions.SelectMany(names => names).Any(name => Find(name) is null);
        return isReplaced && (ledger.HasFormulas || _columns.Contains(Labels.ForLevel(1))) ? null : Resolve(structure);
    }

    private string? Find(string name) =>
        _columns.Find(column => column == name)
        ?? _columns.Find(column => Spelling.Same(column, name))
        ?? (Spelling.Same(name, Axes.Measure) ? Axes.Measure : null);

    private Dimensions Resolve(Structure structure)
    {
        string Require(string name) =>
            Find(name)
            ?? throw new InputException(
                $"{Words.Quote(name)} is not a key column, and no map makes it. "
                    + $"The key columns are {Words.List(_columns, 20)}."
            );
        return [.. structure.Dimensions.Select(dimension => dimension.Select(Require).ToList())];
    }

    /// <summary>The dimension of the lines; null where the whole is a tree, or unrelated series.</summary>
    private IReadOnlyList<string>? LinesAmong(Dimensions? given, Dimensions natural, Dimensions? slices)
    {
        var sliceColumns = (slices ?? []).SelectMany(dimension => dimension).ToList();
        if (FormulaColumn is { } column)
        {
            var guessed = natural.Find(dimension => dimension.Contains(column))?.Except(sliceColumns.Except([column]));
            var nested = given?.Find(dimension => dimension.Contains(column)) ?? guessed ?? [column];
            return [.. nested.SkipWhile(outer => outer != column)];
        }

        if (given?.Find(dimension => dimension is [Axes.Measure]) is { } measure)
            return measure;
        if (slices is not null)
            return (given ?? natural).Find(dimension => !dimension.Intersect(sliceColumns).Any()) ?? [Axes.Measure];

        return given is null ? natural.Find(IsUnlike) : null;
    }

    /// <summary>
    /// Whether a dimension's top labels must not be added: income and costs that are both positive, say.
    /// </summary>
    private bool IsUnlike(IReadOnlyList<string> dimension)
    {
        var hasSigns = mapping.Maps.Any(map => map.HasSigns && map.Columns.Append(map.Key).Intersect(dimension).Any());
        var mayBeUnlike = options is { Crossed: true, Totals: null };
        return hasSigns || (mayBeUnlike && UnlikeLabels.AreAmong(rows.Select(row => row[dimension[0]])));
    }

    private Axes WithoutLines(Dimensions dimensions)
    {
        var isUnrelated = options.Structure is { } text
            ? Structure.Parse(text) == Structure.None
            : ledger.Structure == Structure.None && !mapping.Maps.Any(map => map.Columns.Count > 0);
        if (!isUnrelated)
            return HasMeasures
                ? new(
                    WithGroups([
                        [Axes.Measure],
                        .. dimensions,
                    ]),
                    HasLines: true
                )
                : new(WithGroups(dimensions), HasLines: false);

        // Unrelated series of one column are lines with no formulas, which can each have a kind and a place.
        var columns = ledger.Actuals.Columns.Where(column => column != CurrencyColumn).ToList();
        if (columns.Count <= 1)
            return new(
                WithGroups([
                    [columns.FirstOrDefault(Axes.Measure)],
                ]),
                HasLines: true
            );
        IEnumerable<string> all = HasMeasures ? [Axes.Measure, .. columns] : columns;
        return new([.. all.Select(column => new[] { column })], HasLines: true) { AreUnrelated = true };
    }

    /// <summary>Every dimension that the columns allow.</summary>
    private Dimensions Natural()
    {
        if (Earlier is { Dimensions.Count: > 0 } earlier)
            return [.. earlier.Dimensions.Where(dimension => dimension.All(_columns.Contains))];

        var hasMaps = mapping.Maps.Any(map => map.Columns.Count > 0);
        if (!hasMaps && ledger.Structure.HasTotal)
        {
            var stated = ledger.Structure.Dimensions.Select(names =>
                names.Where(name => name != CurrencyColumn).ToList()
            );
            return [.. stated.Where(dimension => dimension.Count > 0)];
        }

        var own = ledger.Actuals.Columns.Where(column => mapping.MakerOf(column) is null && column != CurrencyColumn);
        var chains = own.Select(ChainOver).ToList();
        var lines = chains.Find(chain => chain.Contains(FormulaColumn ?? "")) ?? chains.Find(IsOfAccounts);
        var rest = chains.Where(chain => chain != lines).SelectMany(chain => chain).ToList();
        if (lines is [.., var last] && last == FormulaColumn)
            NestAccounts(lines, rest);

        var labels = rows.Select(row => (IReadOnlyList<string>)rest.ConvertAll(column => row[column]));
        var others = StructureGuess.Of(rest, [.. labels.DistinctBy(Labels.Key)], totalsAreComplete: false).Dimensions;
        return lines is null ? [.. others] : [lines, .. others.Take(EngineLimits.CrossedDimensions - 1)];
    }

    /// <summary>
    /// Moves beneath the lines each column whose every label belongs to one line, the coarsest first.
    /// </summary>
    private void NestAccounts(List<string> lines, List<string> others)
    {
        foreach (var column in others.OrderBy(CountOf).ToList())
        {
            if (CountOf(column) >= CountOf(lines[^1]) && Determines(column, lines[^1]) && others.Remove(column))
                lines.Add(column);
        }
    }

    private bool IsOfAccounts(List<string> chain) =>
        mapping.Maps.Any(map => map.Columns.Intersect(chain).Any() && (map.HasSigns || Lexicon.IsAccount(map.Key)));

    /// <summary>
    /// One of the ledger's columns under those that its maps make and that nest over it. Codes give way to their names.
    /// </summary>
    private List<string> ChainOver(string column)
    {
        List<string> made = [];
        foreach (var map in mapping.Maps.Where(map => map.Key == column || made.Contains(map.Key)))
            made.AddRange(map.Columns.Where(name => name != CurrencyColumn));
        if (made.Contains(FormulaColumn ?? ""))
            made.RemoveAll(name => !Determines(name, FormulaColumn!));

        bool IsName(string name) => mapping.MakerOf(name)?.NameColumn == name;
        List<string> chain = [column];
        foreach (var outer in made.OrderBy(name => (!IsName(name), name == FormulaColumn, -CountOf(name))))
        {
            if (Determines(chain[0], outer) || outer == FormulaColumn)
                chain.Insert(0, outer);
        }

        var isNamed =
            chain is [.., var name, _] && (IsName(name) || (AreCodes(column) && CountOf(name) == CountOf(column)));
        return isNamed && column != FormulaColumn ? chain[..^1] : chain;
    }

    private bool AreCodes(string column) =>
        rows.All(row => row[column].Any(char.IsAsciiDigit) && Labels.IsCode(row[column]));

    private int CountOf(string column) => rows.DistinctBy(row => row[column]).Count();

    /// <summary>Whether each label of one column stands under one label of the other. Names may repeat.</summary>
    private bool Determines(string inner, string outer)
    {
        if (mapping.MakerOf(inner)?.NameColumn == inner)
            return true;
        var placed = rows.Where(row => row[inner] is not ("" or Mapping.Unmapped));
        var pairs = placed.Select(row => (Inner: row[inner], Outer: row[outer])).Distinct().ToList();
        return pairs.DistinctBy(pair => pair.Inner).Count() == pairs.Count;
    }

    /// <summary>Adds the columns that the analyst has made by grouping labels.</summary>
    private Dimensions WithGroups(Dimensions dimensions)
    {
        var lists = dimensions.ConvertAll(dimension => dimension.ToList());
        foreach (var edit in mapping.Edits.Where(edit => edit.MakesColumn))
        {
            var group = edit.Under!.Keys.First();
            var home = lists.Find(dimension => dimension.Contains(edit.Column));
            if (!lists.Exists(dimension => dimension.Contains(group)) && edit.Column != FormulaColumn)
                home?.Insert(home.IndexOf(edit.Column), group);
        }

        return [.. lists];
    }

    private static void RequireApart(IReadOnlyList<string> lines, Dimensions? slices)
    {
        if (slices?.SelectMany(dimension => dimension).Intersect(lines).FirstOrDefault() is not { } column)
            return;
        var remedy = new Remedy("Take it out of the slices", new Setting(nameof(CompanySetup.Slices)));
        throw new InputException(
            new Problem($"{Words.Quote(column)} holds the lines, so it cannot be a slice too.", remedy)
        );
    }

    private static void ReportSummedOver(Dimensions dimensions, FindingList findings)
    {
        if (dimensions.Count == 0)
            return;
        var slices = Structure.Of(dimensions).ToString();
        findings.Warn(
            FindingKind.Assumption,
            null,
            $"The lines are summed over {Words.List(dimensions.SelectMany(dimension => dimension))}.",
            Advice.ToSet("To have every line for each, give the slices", nameof(CompanySetup.Slices), $"\"{slices}\""),
            new("Keep them as slices", given => given.WithCompany(setup => setup with { Slices = slices }))
        );
    }
}
