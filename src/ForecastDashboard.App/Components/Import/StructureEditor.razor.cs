using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Discovery;

namespace ForecastDashboard.App.Components.Import;

public sealed partial class StructureEditor
{
    // A column's place is the column that it stands within, or one of these.
    private const string Alone = "*";
    private const string SummedOver = "";

    private List<string> Keys
    {
        get
        {
            if (Session.Reading is not { } reading)
                return [];
            var offered = reading.Map.Offer.Keys;
            var areFileColumns = reading.Actuals.Columns.All(offered.Contains);
            return areFileColumns ? [.. offered] : [.. reading.Actuals.Columns];
        }
    }

    /// <summary>A statement's slices have a field of their own, and lines in one column need no words.</summary>
    private static string TextOf(Structure structure)
    {
        if (!structure.HasLines)
            return structure.ToString();
        return structure.Dimensions is [[_]] ? "" : Structure.Of(structure.LineColumns).ToString();
    }

    private static string InWords(Structure structure)
    {
        if (structure == Structure.None)
            return "Unrelated series, with no total.";
        if (structure.Formulas.Count > 0)
            return $"{Words.Count(structure.Formulas.Count, "formula")} define the totals.";
        if (structure.HasLines)
            return "Lines that are not added together.";
        if (structure.Dimensions.Count == 0)
            return "Everything is summed to one series.";

        var splits = structure.Dimensions.Select(dimension => string.Join(", then ", dimension));
        return $"The total splits by {string.Join("; and also by ", splits)}.";
    }

    private static string PlaceOf(string key, Structure structure)
    {
        var dimension = structure.Dimensions.FirstOrDefault(columns => columns.Contains(key));
        return dimension is null ? SummedOver : dimension.TakeWhile(column => column != key).LastOrDefault(Alone);
    }

    private static IEnumerable<(string, string)> PlacesFor(string key, Structure structure)
    {
        var others = structure.Dimensions.SelectMany(dimension => dimension).Where(other => other != key);
        var within = others.Select(other => (other, $"Within {other}"));
        return [(Alone, "Splits the total"), .. within, (SummedOver, "Summed over")];
    }

    /// <summary>The result is text, since it may be beyond a limit that the reading will then name.</summary>
    private static string Moved(string key, string place, Structure structure)
    {
        var dimensions = structure.Dimensions.Select(dimension => dimension.ToList()).ToList();
        foreach (var columns in dimensions)
        {
            columns.Remove(key);
            if (columns.IndexOf(place) is >= 0 and var above)
                columns.Insert(above + 1, key);
        }

        if (place == Alone)
            dimensions.Add([key]);
        return string.Join(" * ", dimensions.Where(columns => columns.Count > 0).Select(AsText));
    }

    private static string AsText(List<string> dimension) =>
        string.Join('/', dimension.Select(column => Structure.Of([column])));

    private Task SetStructure(string? text) => Set(options => options with { Structure = text });

    private Task SetAddsUp(bool adds, Actuals actuals) =>
        SetStructure(adds ? StructureGuess.Of(actuals).ToString() : "none");
}
