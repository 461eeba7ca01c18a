using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>A history with a delivery in it.</summary>
/// <param name="History">The result.</param>
/// <param name="Renamings">The renamings that this delivery made.</param>
/// <param name="Warnings">What to know before it is saved.</param>
internal sealed record Delivered(
    SavedHistory History,
    IReadOnlyList<Renaming> Renamings,
    IReadOnlyList<DeliveryWarning> Warnings
)
{
    /// <summary>The saved periods to which its transactions were added.</summary>
    public IReadOnlyList<Period> AddedTo { get; init; } = [];
}

/// <summary>The steps that add a file's stated lines to the saved history.</summary>
internal static class Delivery
{
    /// <summary>A long weekend may pass between a period's last transaction and its end.</summary>
    private const int DaysOffAtPeriodEnd = 4;

    /// <exception cref="DeliveryQuestion">
    /// The file can be taken in more than one way, and the choices do not say which.
    /// </exception>
    /// <exception cref="InputException">A declared rename cannot be made.</exception>
    public static Delivered Add(SavedHistory saved, StatedFile file, DeliveryChoices choices)
    {
        List<DeliveryWarning> warnings = [];
        var history = saved;
        foreach (var declared in choices.Renamed)
            history = Relabelling.Apply(history, Relabelling.Resolve(declared, history, file));

        var matched = MatchInSavedConventions(history, file, choices, warnings);
        matched = FollowRenames(matched, choices, warnings);
        RequireSomeKnownLine(matched, choices);

        var ignored = UnknownLines.SetAsideAsBefore(matched, choices);
        OfferRenames(matched, choices, warnings);
        var structure = matched.Chart is { } chart
            ? new Placement(matched, chart, choices, warnings).PlaceNewLines()
            : matched.Saved.Structure;

        var lines = matched.Lines().FindAll(line => !ignored.Contains(line.Stated));
        var passedOver = matched.File.Lines.Except(lines.Select(line => line.Stated));
        lines.AddRange(OtherwiseNamedTotals.Among(matched, passedOver));

        var overlay = new Overlay(matched, lines, choices, warnings);
        overlay.Write();
        var joined = new StatedTotals(matched.Saved, structure, matched.File, overlay, warnings).Check();

        warnings.AddRange(WhatIsLacking(matched, joined).Select(cause => new DeliveryWarning(new Problem(cause))));
        return new Delivered(joined, [.. joined.Renamings.Skip(saved.Renamings.Count)], warnings)
        {
            AddedTo = [.. overlay.AddedTo],
        };
    }

    private static MatchedFile MatchInSavedConventions(
        SavedHistory saved,
        StatedFile file,
        DeliveryChoices choices,
        List<DeliveryWarning> warnings
    )
    {
        var matched = new MatchedFile(saved, Conventions.InSavedUnit(file, saved, choices, warnings));
        RequireSavedColumns(matched);
        if (choices.Scale is null)
            Conventions.RequireSavedUnit(matched);

        var signed = Conventions.WithSavedSigns(matched, choices.Signs);
        return ReferenceEquals(signed, matched.File) ? matched : new MatchedFile(saved, signed);
    }

    private static MatchedFile FollowRenames(
        MatchedFile matched,
        DeliveryChoices choices,
        List<DeliveryWarning> warnings
    )
    {
        var recognised = new RenameSearch(matched).Recognised().FindAll(renaming => !IsDenied(renaming, choices));
        foreach (var renaming in recognised)
        {
            var cause =
                $"{Words.Quote(renaming.To)} has the saved values of {Words.Quote(renaming.OldName())}, "
                + $"so it is taken as its new name.";
            var remedy = new Remedy(
                "If they are two lines, say so",
                new Setting(nameof(choices.NotRenamed), $"\"{renaming.To}\"")
            );
            warnings.Add(
                new(new Problem(cause, remedy))
                {
                    Fix = new("They are two lines", given =>
                        given with
                        {
                            NotRenamed = [.. given.NotRenamed, renaming.To],
                        }
                    ),
                }
            );
        }

        return recognised.Count == 0
            ? matched
            : new MatchedFile(recognised.Aggregate(matched.Saved, Relabelling.Apply), matched.File);
    }

    private static void OfferRenames(MatchedFile matched, DeliveryChoices choices, List<DeliveryWarning> warnings)
    {
        var offers = new RenameSearch(matched).Offered().Where(offer => !IsDenied(offer, choices));
        foreach (var offer in offers)
        {
            var declared = new DeclaredRename(offer.OldName(), offer.To);
            var cause =
                $"{Words.Quote(declared.Old)} stops as {Words.Quote(declared.New)} starts, "
                + $"and they are taken as two lines.";
            var remedy = new Remedy(
                "If it is one line renamed, say so",
                new Setting(nameof(choices.Renamed), $"\"{declared.Old}={declared.New}\"")
            );
            warnings.Add(
                new(new Problem(cause, remedy))
                {
                    Fix = new("It is one line, renamed", given =>
                        given with
                        {
                            Renamed = [.. given.Renamed, declared],
                        }
                    ),
                }
            );
        }
    }

    private static bool IsDenied(Renaming renaming, DeliveryChoices choices) =>
        choices.NotRenamed.Any(label => Spelling.Same(label, renaming.To));

    private static void RequireSavedColumns(MatchedFile matched)
    {
        var columns = matched.Columns;
        var losesLines =
            matched.Saved.Actuals.Columns.Count == 0 && matched.File.Lines.Count > 1 && !matched.File.IsPostings;
        if (columns.Lacking.Count == 0 && !losesLines)
            return;

        var cause = losesLines
            ? $"The file has {Words.Count(matched.File.Lines.Count, "line")}, and the saved actuals are one series."
            : $"The saved lines are told apart by {Words.List(columns.Lacking)}, which this file does not have.";
        throw Misfit(cause);
    }

    private static void RequireSomeKnownLine(MatchedFile matched, DeliveryChoices choices)
    {
        if (choices.NewLines || matched.Lines().Exists(line => matched.RowOf(line) is not null))
            return;

        var cause =
            $"None of the file's lines is saved. It has {Words.List(matched.File.Lines.Select(line => line.Name), 4)}.";
        var remedy = new Remedy(
            "Check that it is the right file, or say whether to add its lines or replace the history",
            new Setting(nameof(choices.NewLines)),
            new Setting(nameof(choices.Replace))
        );
        throw new DeliveryQuestion(
            new Problem(cause, remedy),
            new DeliveryAnswer("Add them as new lines", given => given with { NewLines = true }),
            DeliveryAnswer.ReplaceHistory
        );
    }

    /// <summary>The question about a file that cannot be laid on the history at all.</summary>
    public static DeliveryQuestion Misfit(string cause) =>
        new(
            new Problem(
                cause,
                new Remedy(
                    "Choose another file, or replace the whole history with this one",
                    new Setting(nameof(DeliveryChoices.Replace))
                )
            ),
            DeliveryAnswer.ReplaceHistory
        );

    /// <summary>
    /// What the file does not tell: a dimension, the end of its last period, or the lines that it lacks.
    /// </summary>
    private static IEnumerable<string> WhatIsLacking(MatchedFile matched, SavedHistory joined)
    {
        var file = matched.File;
        if (matched.Columns.SummedOver.Count > 0 && !file.IsPostings)
        {
            var columns = Words.List(matched.Columns.SummedOver);
            yield return $"The saved lines are not divided by {columns}, so the file's rows were added over it.";
        }

        var lastSaved = matched.Saved.Hierarchy.Last;
        if (file.Last <= lastSaved)
            yield break;
        if (file.LastDay is { } day && EndsEarly(file.Last, day))
        {
            yield return $"The file ends on {day:O}, so {file.Last} may be unfinished. "
                + "Models take it as a whole period.";
        }

        var unknown = joined
            .LeafRows()
            .Where(row => Sums.OrZero(joined.ValueIn(row.Values, lastSaved)) != 0 && double.IsNaN(row.Values[^1]))
            .Select(row => string.Join(" / ", row.Labels.Where(label => label != "")))
            .ToList();
        if (unknown.Count > 0)
        {
            yield return $"The file has no value for {Words.List(unknown, 6)} in {file.Last}. "
                + "It is left unknown, and totals go without it.";
        }
    }

    private static bool EndsEarly(Period period, DateOnly lastDay) =>
        period.Frequency.IsLongerThan(Frequency.Week) && period.End.DayNumber - lastDay.DayNumber > DaysOffAtPeriodEnd;
}
