using System.Globalization;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Admin;

public sealed partial class JobsPage : IDisposable
{
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromSeconds(2);

    private readonly PeriodicTimer _timer = new(RefreshInterval);
    private JobsOverview? _overview;
    private string? _refusal;
    private bool _isAdministrator;
    private Guid _myId;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    public void Dispose() => _timer.Dispose();

    protected override Task OnInitializedAsync()
    {
        _isAdministrator = Workspace.Workers.IsAdministrator;
        _myId = Workspace.Me.Id;
        return LookAsync();
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        while (firstRender && _isAdministrator && await _timer.WaitForNextTickAsync())
        {
            await LookAsync();
            StateHasChanged();
        }
    }

    private static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private async Task LookAsync()
    {
        try
        {
            _overview = await Workspace.Workers.OverviewAsync();
            _refusal = null;
        }
        catch (InputException refused)
        {
            _overview = null;
            _refusal = refused.Message;
        }
    }

    private TableColumn Count(string heading) => new(heading, count => count.ToString("N0", Preferences.Locale));

    private TableView WorkersOf(JobsOverview overview)
    {
        static TableRow Row(WorkerInfo worker) =>
            new([
                worker.Name,
                worker.IsAnswering ? "Answering" : "Silent",
                Time(worker.StartedAt),
                worker.BatchesInHand,
            ]);

        TableColumn[] columns =
        [
            new("Machine and process"),
            new("State"),
            new("Since (UTC)"),
            Count("Batches in hand"),
        ];
        return new TableView("Workers", columns, [.. overview.Workers.Select(Row)]);
    }

    private TableView QueuesOf(JobsOverview overview)
    {
        static TableRow Row(QueueInfo queue) =>
            new([queue.Name, queue.Runs, queue.BatchesLeft, queue.JobsWaiting])
            {
                Note = $"{(queue.IsForSmallRuns ? "up to" : "over")} {Runs.SmallRunSeries} series",
            };

        TableColumn[] columns = [new("Queue"), Count("Runs"), Count("Batches left"), Count("Jobs waiting")];
        return new TableView("Queues", columns, [.. overview.Queues.Select(Row)]);
    }

    private TableView RunsOf(JobsOverview overview)
    {
        static TableRow Row(QueuedRun run) =>
            new([run.Author, Time(run.CreatedAt), run.Queue, run.Batches, run.Left]) { Note = run.Id.ToString() };

        TableColumn[] columns = [new("Started by"), new("At (UTC)"), new("Queue"), Count("Batches"), Count("Left")];
        return new TableView("Runs under way", columns, [.. overview.Runs.Select(Row)]);
    }
}
