namespace ForecastDashboard.Analysis.Insights;

internal static class Descendants
{
    /// <summary>A series and all that it is made of, each once, the nearest first.</summary>
    public static List<Series> WithSelf(Series top)
    {
        List<Series> found = [top];
        HashSet<Series> seen = [top];
        for (var i = 0; i < found.Count; i++)
        {
            foreach (var part in found[i].Splits.SelectMany(split => split.Parts))
            {
                if (seen.Add(part.Series))
                    found.Add(part.Series);
            }
        }

        return found;
    }
}
