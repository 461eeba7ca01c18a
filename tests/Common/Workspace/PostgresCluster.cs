using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace ForecastDashboard.Testing;

/// <summary>
/// A PostgreSQL server of the tests' own, from the installed binaries, in a temporary folder on a free loopback port. A shell
/// minds it, and removes it when its standard input closes, so it goes even if the tests are killed.
/// </summary>
internal sealed class PostgresCluster : IAsyncDisposable
{
    public const string Missing = "PostgreSQL's server is not installed. On Debian: apt-get install postgresql.";

    private const string Minder = """
        folder=$(mktemp -d /tmp/forecast-dashboard-postgres-XXXXXX) && cd "$folder" || exit 1
        start() { "$BIN/pg_ctl" start -w -t 300 -D data -l log -o "-h 127.0.0.1 -p $PORT -k '' -c max_connections=300 -c fsync=$FSYNC" </dev/null >>out 2>&1; }
        stop() { "$BIN/pg_ctl" stop -w -t 300 -D data -m immediate </dev/null >>out 2>&1; }
        answer() { if "$@"; then echo done; else cat out log 2>&1 | tr '\n' ' '; echo; fi; }
        trap 'stop; rm -rf "$folder"' EXIT
        trap exit INT TERM HUP PIPE
        echo "$PGPASSWORD" >password
        "$BIN/initdb" -D data -U forecasts --pwfile password -A scram-sha-256 -E UTF8 --locale C --no-sync >>out 2>&1
        while read -r command; do answer "$command"; done
        """;

    private static readonly Lazy<Task<PostgresCluster>> SharedCluster = new(() => StartAsync());

    private readonly int _port = FreePort();
    private Process _minder;

    /// <summary>The folder of the newest installed server, or null.</summary>
    public static string Binaries { get; } =
        (Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : [])
            .OrderDescending(StringComparer.Ordinal)
            .Select(version => Path.Combine(version, "bin"))
            .Concat(OperatingSystem.IsWindows() ? [] : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':'))
            .FirstOrDefault(folder => File.Exists(Path.Combine(folder, "initdb")));

    /// <summary>One server for all the tests of a process that do not stop it.</summary>
    public static Task<PostgresCluster> Shared => SharedCluster.Value;

    public string Password { get; } = Guid.NewGuid().ToString("N");

    /// <param name="durable">Whether commits wait for the disk, as they do in use.</param>
    public static async Task<PostgresCluster> StartAsync(bool durable = false)
    {
        var cluster = new PostgresCluster();
        cluster._minder = Process.Start(
            new ProcessStartInfo("/bin/sh", ["-c", Minder])
            {
                // PostgreSQL refuses to run as root.
                UserName = Environment.IsPrivilegedProcess ? "nobody" : null,
                WorkingDirectory = "/",
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment =
                {
                    ["BIN"] = Binaries ?? throw new InvalidOperationException(Missing),
                    ["PORT"] = cluster._port.ToString(CultureInfo.InvariantCulture),
                    ["PGPASSWORD"] = cluster.Password,
                    ["FSYNC"] = durable ? "on" : "off",
                },
            }
        );
        await cluster.ResumeAsync();
        return cluster;
    }

    public static async Task ExecuteAsync(string connectionString, string sql)
    {
        await using var connection = new NpgsqlConnection(
            $"{connectionString};Pooling=false;GSS Encryption Mode=Disable"
        );
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 300 };
        await command.ExecuteNonQueryAsync();
    }

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> NewDatabaseAsync()
    {
        var name = $"test_{Guid.NewGuid():N}";
        await ExecuteAsync(ConnectionTo("postgres"), $"CREATE DATABASE {name} TEMPLATE template0");
        return ConnectionTo(name);
    }

    /// <summary>Stops at once, with no checkpoint and no word to the clients.</summary>
    public Task CrashAsync() => TellAsync("stop");

    public Task ResumeAsync() => TellAsync("start");

    public async ValueTask DisposeAsync()
    {
        _minder.StandardInput.Close();
        await _minder.WaitForExitAsync();
        _minder.Dispose();
    }

    private string ConnectionTo(string database) =>
        FormattableString.Invariant(
            $"Host=127.0.0.1;Port={_port};Database={database};Username=forecasts;Password={Password};Timeout=120;Command Timeout=120"
        );

    private async Task TellAsync(string command)
    {
        await _minder.StandardInput.WriteLineAsync(command);
        var answer = await _minder.StandardOutput.ReadLineAsync();
        if (answer != "done")
            throw new InvalidOperationException(
                $"PostgreSQL did not {command}: {answer ?? await _minder.StandardError.ReadToEndAsync()}"
            );
    }

    /// <summary>Below the range that the system hands out, so that nothing takes it while the server is down.</summary>
    private static int FreePort()
    {
        while (true)
        {
            var port = Random.Shared.Next(20_000, 30_000);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException failure) when (failure.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Another will be free.
            }
        }
    }
}
