using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Lets tabs change one thing at once without undoing each other's work.</summary>
internal static class Retry
{
    private const int MaxAttempts = 50;

    /// <summary>Works a change out and saves it, and starts again if another tab has saved in between.</summary>
    /// <param name="prepare">
    /// Reads what is stored, and gives the call that saves the change. Whatever it throws itself is final.
    /// </param>
    public static async Task<T> WhileStaleAsync<T>(Func<Task<Func<Task<T>>>> prepare)
    {
        for (var attempt = 1; ; attempt++)
        {
            var save = await prepare();
            try
            {
                return await save();
            }
            catch (StaleException) when (attempt < MaxAttempts)
            {
                // What the change was worked out on is no longer what is stored.
            }
        }
    }
}
