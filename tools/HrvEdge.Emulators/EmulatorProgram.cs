using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices;
using HrvEdge.Node;

namespace HrvEdge.Emulators;

/// <summary>The <c>hrvedge-emulator</c> command line.</summary>
internal static class EmulatorProgram
{
    private const int Failure = 1;
    private const int WrongUsage = 2;

    private static readonly Argument<string> Recording =
        new("FILE") { Description = "Any recording that 'hrvedge run' can replay." };

    private static readonly Option<string?> Channels = new("--channels")
    {
        Description = "The file's channels for inputs 1 and up, such as 2=ecg. Default: its cardiac channels.",
    };

    private static readonly Option<string?> Speed =
        new("--speed") { Description = "How many times faster than life to play: 1 or more, or max." };

    private static readonly Option<string?> Link =
        new("--link") { Description = "Make a symbolic link to the port here." };
    private static readonly Option<ushort> Port =
        new("--port") { Description = "The port on 127.0.0.1. Default: a free one." };
    private static readonly Option<int?> Rate =
        new("--rate") { Description = "Samples per second. Default: the file's." };
    private static readonly Option<bool> Beats = new("--beats") { Description = "Send beats in place of samples." };

    private static readonly SourceClock Clock = new();

    private delegate StreamingEmulator Create(ParseResult parsed, Playback playback, double speed);

    private static async Task<int> Main(string[] args)
    {
        var root = new RootCommand("Devices that play recordings, to try HrvEdge without a sensor.")
        {
            Device("bioplux", "A bioPLUX on a pseudo-terminal.", [Link], (_, playback, speed) =>
                new BioPluxEmulator(playback, Clock, speed)),
            Device("bitalino", "A BITalino on a pseudo-terminal.", [Link], (_, playback, speed) =>
                new BitalinoEmulator(playback, Clock, speed)),
            Device("opensignals", "OpenSignals on a TCP port.", [Port, Rate], (parsed, playback, speed) =>
                new OpenSignalsEmulator(playback, Clock, Hertz(parsed, playback), speed)),
            Device("serial", "An Arduino's lines on a pseudo-terminal.", [Link, Rate], (parsed, playback, speed) =>
                new ArduinoEmulator(playback, Clock, Hertz(parsed, playback), speed)),
            Device("node", "The sensor node on a pseudo-terminal.", [Link, Rate, Beats], (parsed, playback, speed) =>
                new NodeEmulator(playback, Clock, ModeOf(parsed), Hertz(parsed, playback), speed)),
        };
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

    private static Command Device(string name, string description, Option[] options, Create create)
    {
        var command = new Command(name, description) { Recording, Channels, Speed };
        Array.ForEach(options, command.Add);
        command.SetAction(async (parsed, stop) =>
        {
            double speed = ParseSpeed(parsed.GetValue(Speed) ?? "1");
            Playback playback = Playback.Load(parsed.GetRequiredValue(Recording), parsed.GetValue(Channels));
            StreamingEmulator device = create(parsed, playback, speed);
            using LoopbackServer? server = options.Contains(Port) ? new(device, parsed.GetValue(Port)) : null;
            using PseudoTerminal? terminal = server is null ? new(device, parsed.GetValue(Link)) : null;
            Console.WriteLine(server?.Address ?? terminal!.Port);
            string source =
                $"{(name == "node" ? "serial" : name)}:{server?.Address ?? parsed.GetValue(Link) ?? terminal!.Port}";
            IEnumerable<string> inputs = playback.Channels.Select((channel, i) => $"{i + 1}={channel.Kind.Name()}");
            Console.Error.WriteLine(
                $"Ready with {playback.Seconds:0.#} s: hrvedge run --source {source}"
                + (name == "node" ? "" : $" --channels {string.Join(',', inputs.Take(6))}")
                + (name == "serial" && speed > 1 ? $" --rate {Hertz(parsed, playback)} --speed max" : ""));
            await Task.WhenAny(device.Done, Task.Delay(Timeout.Infinite, stop));
        });
        return command;
    }

    // To the driver, a device that is slower than life is one that loses frames.
    private static double ParseSpeed(string text) =>
        text == "max" ? double.PositiveInfinity
        : double.TryParse(text, out double speed) && speed >= 1 ? speed
        : throw new UsageException($"--speed takes a number of 1 or more, or max, not '{text}'.");

    private static NodeMode ModeOf(ParseResult parsed) => parsed.GetValue(Beats) ? NodeMode.Beats : NodeMode.Raw;

    private static int Hertz(ParseResult parsed, Playback playback)
    {
        int least = playback.Channels.Max(channel => BeatFinder.LeastHertz(channel.Kind));
        int hertz = parsed.GetValue(Rate) ?? (int)Math.Clamp(Math.Round(playback.Channels[0].Hertz), least, 1000);
        return hertz >= least && hertz <= 1000
            ? hertz
            : throw new UsageException($"--rate takes a whole number from {least} to 1000, not {hertz}.");
    }
}
