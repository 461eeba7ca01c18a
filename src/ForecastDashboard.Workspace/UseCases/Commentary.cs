using System.Text;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>One period's comments, as they are stored.</summary>
internal sealed record CommentSheet(IReadOnlyList<Comment> Comments);

/// <summary>The analysts' words on the statement: one comment for each row, slice and period.</summary>
internal sealed class Commentary(UserWorkspace workspace, TimeProvider? clock = null)
{
    public const int MaxLength = 2000;

    private const string Kind = "commentary";

    /// <summary>Every comment, the oldest first, under the names that its line has in a forecast.</summary>
    public async Task<IReadOnlyList<Comment>> ListAsync(ShownForecast shown)
    {
        var sheets = await workspace.Documents.ListAsync<CommentSheet>(shown.Info.Id, Kind);
        var comments = sheets.SelectMany(sheet => sheet.Value.Comments).OrderBy(comment => comment.At);
        return [.. comments.Select(comment => shown.Names.Follow(comment, shown.Fitted.Hierarchy))];
    }

    /// <summary>
    /// Saves a comment, or with no text removes one. Comments that others have saved on other rows meanwhile are kept.
    /// </summary>
    /// <param name="shown">The forecast that it was written on.</param>
    /// <param name="comment">Its row, period, text and basis.</param>
    /// <param name="replacing">The comment that its author saw there; null if she saw none.</param>
    /// <exception cref="StaleException">
    /// Someone has since written on the same row, and their words are kept.
    /// </exception>
    /// <exception cref="InputException">It is too long.</exception>
    public async Task SaveAsync(ShownForecast shown, Comment comment, Comment? replacing)
    {
        var text = Tidy(comment.Text);
        EngineLimits.Require(text.Length, MaxLength, "the length of a comment", "Shorten it.");
        var me = workspace.Me;
        var now = (clock ?? TimeProvider.System).GetUtcNow();
        var signed = comment with { Id = Guid.NewGuid(), Text = text, AuthorId = me.Id, Author = me.Name, At = now };
        if (replacing?.Text == text)
            signed = signed with { AuthorId = replacing.AuthorId, Author = replacing.Author };

        bool IsOnRow(Comment other) =>
            other.Period == comment.Period
            && shown.Names.Follow(other, shown.Fitted.Hierarchy).Series == comment.Series;
        var name = comment.Period.ToString();
        await Retry.WhileStaleAsync<CommentSheet>(async () =>
        {
            var saved = await workspace.Documents.GetAsync<CommentSheet>(shown.Info.Id, Kind, name);
            var comments = saved?.Value.Comments.ToList() ?? [];
            var present = comments.FindLast(IsOnRow);
            if (present is not null && present.Id != replacing?.Id && present.Text != text)
                throw new StaleException(
                    $"{present.Author} has since commented on this line, so your comment was not saved. "
                        + "Read theirs, and save again to replace it."
                );

            // Where lines were merged, the comment that was hidden behind this one comes back into view.
            comments.RemoveAll(other => other.Id == present?.Id);
            var sheet = new CommentSheet(text == "" ? comments : [.. comments, signed]);
            return async () =>
            {
                await workspace.Documents.SaveAsync(shown.Info.Id, Kind, name, sheet, saved?.Revision ?? 0, signed);
                return sheet;
            };
        });
    }

    /// <summary>Control characters and broken surrogates cannot stand in a slide or a cell. Line breaks can.</summary>
    private static string Tidy(string text)
    {
        var letters = text.ReplaceLineEndings("\n").EnumerateRunes();
        return string.Concat(letters.Select(rune => Rune.IsControl(rune) && rune.Value != '\n' ? " " : rune.ToString()))
            .Trim();
    }
}
