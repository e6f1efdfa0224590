using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices;

namespace HrvEdge.Emulators;

/// <summary>The <c>hrvedge-emulator</c> command line.</summary>
internal static class EmulatorProgram
{
    private const int Failure = 1;
    private const int WrongUsage = 2;

    private static async Task<int> Main(string[] args)
    {
        var file = new Argument<string>("FILE") { Description = "Any recording that 'hrvedge run' can replay." };
        var channels = new Option<string?>("--channels")
        {
            Description = "The file's channels for inputs 1 and up, such as 2=ecg. Default: its cardiac channels.",
        };
        var speed = new Option<string>("--speed")
        {
            Description = "How many times faster than life to play: 1 or more, or max.",
            DefaultValueFactory = _ => "1",
        };
        var link = new Option<string?>("--link") { Description = "Make a symbolic link to the port here." };
        var bioplux = new Command("bioplux", "Play a recording as a bioPLUX on a pseudo-terminal, and print its port.")
        {
            file, channels, speed, link,
        };
        bioplux.SetAction((parsed, cancellation) => Play(
            parsed.GetRequiredValue(file),
            parsed.GetValue(channels),
            ParseSpeed(parsed.GetRequiredValue(speed)),
            parsed.GetValue(link),
            cancellation));

        var root = new RootCommand("Devices that play recordings, to try HrvEdge without a sensor.") { bioplux };
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            return parsed.Errors.Count == 0
                ? await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false })
                : throw new UsageException($"{parsed.Errors[^1].Message.TrimEnd('.')}; see 'hrvedge-emulator --help'.");
        }
        catch (Exception fault) when (fault is HrvEdgeException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine(fault.Message);
            return fault is UsageException ? WrongUsage : Failure;
        }
    }

    // To the driver, a device that is slower than life is one that loses frames.
    private static double ParseSpeed(string text) =>
        text == "max" ? double.PositiveInfinity
        : double.TryParse(text, out double speed) && speed >= 1 ? speed
        : throw new UsageException($"--speed takes a number of 1 or more, or max, not '{text}'.");

    private static async Task Play(string file, string? channels, double speed, string? link, CancellationToken stop)
    {
        Playback playback = Playback.Load(file, channels);
        var device = new BioPluxEmulator(playback, new SourceClock(), speed);
        using var terminal = new PseudoTerminal(device);
        FileSystemInfo? shortcut = link is null ? null : CreateLink(link, terminal.Port);
        try
        {
            Console.WriteLine(terminal.Port);
            IEnumerable<string> inputs = playback.Channels.Select((channel, i) => $"{i + 1}={channel.Kind.Name()}");
            Console.Error.WriteLine(
                $"Ready with {playback.Seconds:0.#} s: hrvedge run --source bioplux:{link ?? terminal.Port} "
                + $"--channels {string.Join(',', inputs.Take(8))}");
            await Task.WhenAny(device.Done, Task.Delay(Timeout.Infinite, stop));
        }
        finally
        {
            shortcut?.Delete();
        }
    }

    private static FileSystemInfo CreateLink(string path, string port)
    {
        // Only the link of an emulator that was killed may be replaced.
        if (new FileInfo(path).LinkTarget is { } target && target.StartsWith("/dev/pts/", StringComparison.Ordinal)
            && (target == port || !File.Exists(target)))
        {
            File.Delete(path);
        }

        return Path.Exists(path)
            ? throw new HrvEdgeException($"{path} exists already; remove it, or give --link another path.")
            : File.CreateSymbolicLink(path, port);
    }
}
