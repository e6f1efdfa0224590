using System.CommandLine;
using Avalonia;
using HrvEdge.Analysis;
using HrvEdge.Telemetry.Links;

namespace HrvEdge.Viewer;

internal static class Program
{
    private const int Failure = 1;
    private const int WrongUsage = 2;

    public static AppBuilder BuildAvaloniaApp(BrokerAddress? broker = null) =>
        AppBuilder.Configure(() => new App { Broker = broker }).WithInterFont();

    [STAThread]
    private static int Main(string[] args)
    {
        var broker = new Option<string>("--broker")
        {
            HelpName = "URL",
            Description = $"mqtt[s]://host:port. Default: {BrokerAddress.Loopback()}, where hrvedge run listens.",
        };
        var command =
            new RootCommand("Shows what HrvEdge devices publish: waveform, heart rate, tachogram and HRV.") { broker };
        command.SetAction(parsed =>
            Show(parsed.GetValue(broker) is { } text ? BrokerAddress.Parse(text) : BrokerAddress.Loopback()));
        try
        {
            ParseResult parsed = command.Parse(args);
            return parsed.Errors is [var error, ..]
                ? throw new UsageException($"{error.Message.TrimEnd('.')}; see 'hrvedge-viewer --help'.")
                : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (HrvEdgeException fault)
        {
            Console.Error.WriteLine($"hrvedge-viewer: {fault.Message}");
            return fault is UsageException ? WrongUsage : Failure;
        }
    }

    private static int Show(BrokerAddress broker)
    {
        try
        {
            return BuildAvaloniaApp(broker).UsePlatformDetect().StartWithClassicDesktopLifetime([]);
        }
        catch (Exception fault) when (fault.Message.Contains("XOpenDisplay"))
        {
            throw new HrvEdgeException(
                "There is no display to open a window on; use a desktop, or watch 'hrvedge run' in the terminal.");
        }
        catch (Exception fault) when (fault.GetBaseException() is DllNotFoundException)
        {
            throw new HrvEdgeException(
                "A desktop library is missing; on Debian, install libx11-6, libice6, libsm6 and libfontconfig1.");
        }
    }
}
