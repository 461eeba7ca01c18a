using System.Runtime.CompilerServices;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.Workspace.Tests;

public sealed class MemoryTests
{
    private const long Megabyte = WorkspaceLimits.Megabyte;

    [Fact]
    public async Task Tabs_that_open_one_run_share_one_copy()
    {
        await using var test = await TestWorkspace.StartAsync();
        var run = (await test.ForecastAsync(options: TestWorkspace.Quick)).LastRun;

        var loaded = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => test.NewTab().Runs.LoadAsync(run.Id)));

        Assert.All(loaded, copy => Assert.Same(loaded[0], copy));
    }

    [Fact]
    public async Task The_cache_keeps_the_most_recent_up_to_its_limit_and_still_shares_what_a_tab_holds()
    {
        var cache = new LoadedCache(new WorkspaceOptions { Limits = new() { CacheMegabytes = 3 } });
        var first = Guid.NewGuid();
        var held = await LoadAsync(cache, first);

        for (var k = 0; k < 10; k++)
            await LoadAsync(cache, Guid.NewGuid());

        Assert.Equal(3 * Megabyte, cache.KeptBytes);
        Assert.Same(held, await LoadAsync(cache, first));
    }

    [Fact]
    public async Task What_open_tabs_hold_is_limited_by_name_and_is_freed_when_they_close()
    {
        var cache = new LoadedCache(
            new WorkspaceOptions
            {
                Limits = new() { CacheMegabytes = 1, LoadedMegabytes = 3 },
            }
        );
        var tabs = new List<object>();
        for (var k = 0; k < 3; k++)
            await HoldAsync(cache, tabs);

        var refusal = await Assert.ThrowsAsync<InputException>(() => HoldAsync(cache, tabs));
        tabs.Clear();

        Assert.StartsWith(
            "The limit on memory for open forecasts is 3 MB, and open tabs are using it.",
            refusal.Message
        );
        await Patience.UntilAsync(async () => await Record.ExceptionAsync(() => HoldAsync(cache, tabs)) is null);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static async Task HoldAsync(LoadedCache cache, List<object> tabs) =>
        tabs.Add(await LoadAsync(cache, Guid.NewGuid()));

    private static Task<object> LoadAsync(LoadedCache cache, Guid id) =>
        cache.GetAsync(id, () => Task.FromResult((new object(), Megabyte)));
}
