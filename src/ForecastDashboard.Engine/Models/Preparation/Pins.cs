namespace ForecastDashboard.Engine.Models.Preparation;

/// <summary>Works out which model each series takes.</summary>
internal static class Pins
{
    /// <summary>
    /// The pinned model of each series that has one. Wider branches are laid first, so narrower ones cover them.
    /// </summary>
    public static Dictionary<int, Model> Resolve(Hierarchy hierarchy, IReadOnlyList<ModelPin> pins)
    {
        var models = new Dictionary<int, Model>();
        if (pins.Count == 0)
            return models;

        var keys = pins.Select(pin => pin.Series).ToHashSet();
        var pinned = hierarchy.Series.Where(series => keys.Contains(series.Key)).ToDictionary(series => series.Key);
        var reaches = pins.Where(pin => pinned.ContainsKey(pin.Series))
            .Select(pin => (pin.Model, Reach: Reach(pinned[pin.Series], pin.Branch)));
        foreach (var (model, reach) in reaches.OrderByDescending(pin => pin.Reach.Count))
        {
            foreach (var series in reach)
                models[series.Index] = model;
        }

        return models;
    }

    private static HashSet<Series> Reach(Series top, bool branch)
    {
        HashSet<Series> reach = [top];
        var waiting = new Stack<Series>(branch ? reach : []);
        while (waiting.TryPop(out var series))
        {
            foreach (var part in series.Splits.SelectMany(split => split.Parts).Where(part => reach.Add(part.Series)))
                waiting.Push(part.Series);
        }

        return reach;
    }
}
