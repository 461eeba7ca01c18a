using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Import.Maps;

/// <summary>The labels that are ticked, and what can be done with them.</summary>
/// <param name="Hierarchy">The series as last read.</param>
/// <param name="Outline">The dimension on show.</param>
/// <param name="Rows">Its ticked labels, in order.</param>
/// <param name="AreLines">Whether they are lines or accounts, which have a sign, a kind and a sense.</param>
/// <param name="Clear">Takes the ticks away.</param>
internal sealed record MapSelection(
    Hierarchy Hierarchy,
    MapOutline Outline,
    IReadOnlyList<MapRow> Rows,
    bool AreLines,
    Action Clear
)
{
    /// <summary>Whether something is ticked, and no subtotal, which its formula decides.</summary>
    public bool ArePosted => Rows.Count > 0 && !Rows.Any(row => row.IsSubtotal);

    public bool AreOfOneDepth => ArePosted && Rows.All(row => row.Depth == Rows[0].Depth);

    public bool AreSiblings => ArePosted && Rows.All(row => row.Group == Rows[0].Group);

    /// <summary>The labels of the same depth that the ticked ones could be merged into.</summary>
    public List<MapRow> Peers =>
        AreOfOneDepth ? [.. Outline.Rows.Where(row => row.Depth == Rows[0].Depth && !row.IsSubtotal).Except(Rows)] : [];

    /// <summary>The groups that they could be moved under.</summary>
    public List<MapRow> Groups
    {
        get
        {
            if (!AreOfOneDepth)
                return [];
            var groups = Outline.Rows.Where(row => row.Depth == Rows[0].Depth - 1 && !row.IsSubtotal);
            return [.. groups.Where(group => Rows.Any(row => row.Group != group))];
        }
    }

    /// <summary>The one ticked label and its siblings after it has moved some places; null where it cannot.</summary>
    public List<Series>? Shifted(int places)
    {
        if (!ArePosted || Rows is not [var row])
            return null;
        var siblings = Outline.SiblingsOf(row);
        var to = siblings.IndexOf(row) + places;
        if (to < 0 || to >= siblings.Count)
            return null;
        siblings.Remove(row);
        siblings.Insert(to, row);
        return siblings.ConvertAll(sibling => sibling.Series);
    }
}
