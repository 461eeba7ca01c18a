namespace ForecastDashboard.Engine.Models.Options;

/// <summary>
/// The rules by which the automatic model and method work. A stored run fits further models when a break, a driver path
/// or a tie is opened, and its numbers must not move when the product is updated. So a run keeps the edition that it
/// was started under, and a change to those rules that moves a number needs a new edition.
/// </summary>
internal enum Edition
{
    /// <summary>Release 0.1.</summary>
    First = 1,

    /// <summary>Seasons from one year of history, yearly postings and steps, robust WLS, and heavy tails.</summary>
    Second = 2,
}
