using System.Text.RegularExpressions;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Copying;

/// <summary>
/// The ids that a copy of a data set has in place of its original's. Original files and the content of publications
/// never change, so the two share those.
/// </summary>
internal sealed partial class NewIds(Dictionary<Guid, Guid> byOld)
{
    public static NewIds None { get; } = new([]);

    public Guid this[Guid old] => byOld.GetValueOrDefault(old, old);

    public static async Task<NewIds> ForAsync(Tables from, Guid dataSetId)
    {
        Guid[] old =
        [
            dataSetId,
            .. await from.Versions.Where(row => row.DataSetId == dataSetId).Select(row => row.Id).ToListAsync(),
            .. await from.Runs.Where(row => row.DataSetId == dataSetId).Select(row => row.Id).ToListAsync(),
            .. await from.Publications.Where(row => row.DataSetId == dataSetId).Select(row => row.Id).ToListAsync(),
        ];
        return new NewIds(old.ToDictionary(id => id, _ => Guid.NewGuid()));
    }

    /// <summary>Changes the ids in a row's columns, and those inside its JSON, such as a vintage's run.</summary>
    public void ApplyTo(object row)
    {
        if (byOld.Count == 0)
            return;
        foreach (var column in row.GetType().GetProperties().Where(property => property.CanWrite))
        {
            switch (column.GetValue(row))
            {
                case Guid id:
                    column.SetValue(row, this[id]);
                    break;
                case string text:
                    column.SetValue(row, IdInText().Replace(text, found => this[Guid.Parse(found.Value)].ToString()));
                    break;
            }
        }
    }

    [GeneratedRegex("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")]
    private static partial Regex IdInText();
}
