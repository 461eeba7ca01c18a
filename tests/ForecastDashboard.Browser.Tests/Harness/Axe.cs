using Deque.AxeCore.Commons;

namespace ForecastDashboard.Testing;

/// <summary>Runs axe inside the page. It is sent there once, where the package's own runner would send it for every check.</summary>
internal static class Axe
{
    private const string Run = """
        async ([within, dark]) => {
          const { violations } = await axe.run(within, { resultTypes: ["violations"], ...(dark && { runOnly: ["color-contrast", "link-in-text-block"] }) });
          return violations.flatMap(rule => rule.nodes.slice(0, 3).map(node => `${rule.id}: ${node.any[0]?.message ?? rule.help} ${node.html}`));
        }
        """;

    private static readonly string Script = new BundledAxeScriptProvider().GetScript();

    /// <summary>
    /// What axe finds on the screen as it stands, or in one part of it: by its rules about colour in the dark theme, which
    /// changes nothing else, and then by every rule in the light one.
    /// </summary>
    public static async Task<List<string>> ViolationsAsync(this Tab tab, string within = "html")
    {
        await tab.SettleAsync();
        if (!await tab.Page.EvaluateAsync<bool>("'axe' in window"))
            await tab.Page.EvaluateAsync(Script);
        List<string> found = [];
        foreach (var dark in new[] { true, false })
        {
            await tab.SetDarkAsync(dark);
            await tab.SettleAsync();
            var violations = await tab.Page.EvaluateAsync<string[]>(Run, new object[] { within, dark });
            found.AddRange(
                violations.Select(violation =>
                    $"{tab.Page.Url.Split('/')[^1]}, {(dark ? "dark" : "light")}, {violation}"
                )
            );
        }

        return found;
    }
}
