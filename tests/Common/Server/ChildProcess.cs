using System.Diagnostics;
using System.Globalization;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.Testing;

/// <summary>A real process, with every line that it has written to either stream. It is killed on disposal.</summary>
internal sealed class ChildProcess : IAsyncDisposable
{
    private readonly List<string> _lines = [];
    private readonly Process _process;

    public ChildProcess(string[] command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Whoever runs the tests may have a workspace, a provider or a collector of their own set up.
        string[] own =
        [
            "Workspace__",
            "SignIn__",
            "Limits__",
            "OTEL_",
            "ASPNETCORE_",
            "Kestrel__",
            "DOTNET_ENVIRONMENT",
        ];
        foreach (
            var name in start
                .Environment.Keys.Where(name =>
                    own.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
                )
                .ToList()
        )
            start.Environment.Remove(name);

        // A killed runtime would leave its diagnostic pipes in the temporary folder.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        foreach (var (name, value) in environment)
            start.Environment[name] = value;

        _process = Process.Start(start);
        _process.OutputDataReceived += Keep;
        _process.ErrorDataReceived += Keep;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>The command that runs the product as built beside this assembly.</summary>
    public static string[] Product { get; } =
    ["dotnet", Path.Combine(AppContext.BaseDirectory, "forecast-dashboard.dll")];

    public int Id => _process.Id;

    public double ProcessorSeconds => _process.TotalProcessorTime.TotalSeconds;

    public string[] Lines
    {
        get
        {
            lock (_lines)
                return [.. _lines];
        }
    }

    public string Text => string.Join('\n', Lines);

    /// <summary>A worker that logs each batch that it takes and stores.</summary>
    public static async Task<ChildProcess> WorkerAsync(WorkspaceOptions options, params string[] prefix)
    {
        var worker = new ChildProcess(
            [.. prefix, .. Product, "worker", "--data", options.Folder],
            ("Workspace__Postgres", options.Postgres),
            ("Workspace__LeaseSeconds", options.LeaseSeconds.ToString(CultureInfo.InvariantCulture)),
            ("Logging__LogLevel__ForecastDashboard", "Information")
        );
        await worker.LineAsync("The worker is ready");
        return worker;
    }

    /// <summary>Waits for the <paramref name="count"/>th line that holds the text, after the first <paramref name="skip"/> lines.</summary>
    public async Task<string> LineAsync(string text, int count = 1, int skip = 0)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(5))
        {
            var over = _process.HasExited;
            if (over)
                await _process.WaitForExitAsync();
            if (
                Lines
                    .Skip(skip)
                    .Where(line => line.Contains(text, StringComparison.Ordinal))
                    .ElementAtOrDefault(count - 1) is
                { } found
            )
                return found;
            if (!over && clock.Elapsed < Patience.Limit)
                continue;

            await KillAsync();
            throw new InvalidOperationException(
                $"The process never wrote \"{text}\". Its last lines:\n{string.Join('\n', Lines.TakeLast(40))}"
            );
        }
    }

    /// <summary>The address that a server prints once it listens.</summary>
    public async Task<string> UrlAsync() => (await LineAsync("http://127.0.0.1:")).Split(' ')[^1];

    /// <summary>Closes its standard input, and waits for its exit status.</summary>
    public async Task<int> FinishAsync()
    {
        _process.StandardInput.Close();
        await _process.WaitForExitAsync().WaitAsync(Patience.Limit);
        return _process.ExitCode;
    }

    /// <summary>Asks it to stop, as a service manager would.</summary>
    public async Task<int> TerminateAsync()
    {
        using var signal = Process.Start("/bin/sh", ["-c", FormattableString.Invariant($"kill -TERM {Id}")]);
        await signal.WaitForExitAsync();
        return await FinishAsync();
    }

    /// <summary>SIGKILL: it gets no chance to tidy up.</summary>
    public async Task KillAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill(entireProcessTree: true);
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is null)
            return;
        lock (_lines)
            _lines.Add(line.Data);
    }
}
