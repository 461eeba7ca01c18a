using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace ForecastDashboard.Testing;

/// <summary>
/// Stands in front of a test's own PostgreSQL and does what PgBouncer does in transaction mode: LISTEN succeeds, and no
/// notification is ever delivered.
/// </summary>
internal sealed class DeafPooler : IDisposable
{
    private const byte Notification = (byte)'A';

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly int _databasePort;

    public DeafPooler(string connectionString)
    {
        _listener.Start();
        _databasePort = new NpgsqlConnectionStringBuilder(connectionString).Port;
        var port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        ConnectionString = FormattableString.Invariant($"{connectionString};Port={port};SSL Mode=Disable");
        _ = Task.Run(AcceptAsync);
    }

    public string ConnectionString { get; }

    public bool DropsNotifications { get; set; } = true;

    public void Dispose() => _listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
            _ = RelayAsync(await _listener.AcceptTcpClientAsync());
    }

    private async Task RelayAsync(TcpClient accepted)
    {
        using var client = accepted;
        using var server = new TcpClient { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, _databasePort);
        var asking = client.GetStream().CopyToAsync(server.GetStream());
        await Task.WhenAny(asking, AnswerAsync(server.GetStream(), client.GetStream()));
    }

    /// <summary>A message from the server is a byte for its type, then its length, which counts itself.</summary>
    private async Task AnswerAsync(Stream server, Stream client)
    {
        var head = new byte[1 + sizeof(int)];
        while (true)
        {
            await server.ReadExactlyAsync(head);
            var message = new byte[1 + BinaryPrimitives.ReadInt32BigEndian(head.AsSpan(1))];
            head.CopyTo(message, 0);
            await server.ReadExactlyAsync(message.AsMemory(head.Length));
            if (head[0] != Notification || !DropsNotifications)
                await client.WriteAsync(message);
        }
    }
}
