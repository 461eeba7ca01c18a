using System.Text;

namespace ForecastDashboard.App.Commands;

/// <summary>
/// Has every command print UTF-8, whatever the locale or code page. A Windows console outlives the program, so it gets
/// its own code page back on disposal.
/// </summary>
internal sealed class Utf8Console : IDisposable
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly Encoding? _before;

    public Utf8Console()
    {
        if (!Console.IsOutputRedirected)
        {
            var before = Console.OutputEncoding;
            if (TrySet(Utf8))
                _before = before;
        }
        else
        {
            Console.SetOut(WriterOn(Console.OpenStandardOutput()));
        }

        if (Console.IsErrorRedirected)
            Console.SetError(WriterOn(Console.OpenStandardError()));
    }

    public void Dispose()
    {
        if (_before is not null)
            TrySet(_before);
    }

    private static StreamWriter WriterOn(Stream stream) => new(stream, Utf8) { AutoFlush = true };

    private static bool TrySet(Encoding encoding)
    {
        try
        {
            Console.OutputEncoding = encoding;
            return true;
        }
        catch (IOException)
        {
            // The console has gone.
            return false;
        }
    }
}
