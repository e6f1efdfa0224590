using System.Text;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Links;
using UnitsNet;

namespace HrvEdge.Devices.BioPlux;

/// <summary>
/// <c>bioplux:PORT[,bits=8]</c>: the bioPLUX research hub. The commands follow the observed behaviour of PLUX's client
/// libraries; there is no published specification.
/// </summary>
internal sealed class BioPluxDevice : IFramedDevice
{
    private const double AnswerSeconds = 5;
    private const double PollSeconds = 0.02;
    private const int LongestAnswer = 64;
    private const double SupplyVolts = 3;
    private const double EcgGain = 1019;

    private readonly string _port;
    private readonly SourceClock _clock;
    private readonly byte[] _startCommand;

    private BioPluxDevice(string port, int bits, SourceOptions options)
    {
        double hertz = options.Hertz("bioplux", usual: 1000, least: 36, most: 1000);
        if (!double.IsInteger(hertz))
        {
            throw new UsageException($"bioplux takes a --rate that is a whole number, not {hertz}.");
        }

        string[] names = [.. Enumerable.Range(1, 8).Select(number => $"CH{number}")];
        ChannelChoice[] choices = ChannelChoice.Parse(options.Channels ?? "1=ecg");
        int[] inputs = ChannelChoice.Locate(choices, names, "bioplux");
        Channels = [.. choices.Zip(inputs, (choice, input) => (
            new ChannelInfo(names[input], choice.Kind, Frequency.FromHertz(hertz))
            {
                Baseline = 1 << (bits - 1),
                Resolution = choice.Kind == SignalKind.Ecg
                    ? ElectricPotential.FromVolts(SupplyVolts / (1 << bits) / EcgGain)
                    : null,
            },
            inputs.Count(other => other < input)))];
        Format = new BioPluxFrames(inputs.Length, bits);
        _startCommand = Encoding.ASCII.GetBytes($"@START,{hertz:0000},{inputs.Sum(input => 1 << input):X2},{bits:00};");
        _port = port;
        _clock = options.Clock;
    }

    public string Name => "bioPLUX";

    public IFrameFormat Format { get; }

    public IReadOnlyList<(ChannelInfo Info, int Place)> Channels { get; }

    public static Source Open(string argument, SourceOptions options)
    {
        string[] parts = argument.Split(',', 2);
        var settings = new SourceSettings("bioplux", parts.ElementAtOrDefault(1) ?? "");
        int bits = settings.OneOf("bits", 12, 8);
        settings.RefuseOthers();
        return new FramedSource(new BioPluxDevice(parts[0], bits, options), parts[0], options);
    }

    /// <summary>Stops the stream and asks for the version, whose line follows the last frame in flight.</summary>
    public void Greet(IByteLink link, CancellationToken cancellation)
    {
        link.Write("RV"u8);
        string answer = "";
        Span<byte> bytes = stackalloc byte[4096];
        double end = _clock.Seconds + AnswerSeconds;
        while (_clock.Seconds < end && !cancellation.IsCancellationRequested)
        {
            // Waiting comes first, so that a pause of this process cannot use up the time unread.
            _clock.Wait(PollSeconds, cancellation);
            int count = link.Read(bytes);
            answer = answer[Math.Max(0, answer.Length - LongestAnswer)..] + Encoding.Latin1.GetString(bytes[..count]);
            if (answer.IndexOf("BioPlux", StringComparison.OrdinalIgnoreCase) is >= 0 and int at
                && answer.IndexOf('\n', at) >= 0)
            {
                return;
            }
        }

        // The version's text is not known for every firmware, so any other answer is given a chance to stream.
        if (answer.Length == 0)
        {
            throw new IOException($"No bioPLUX answers on {_port}; check that it is on, charged and within reach.");
        }

        if (answer[0] == 0)
        {
            throw new IOException(
                $"The device on {_port} answers like a newer biosignalsplux hub, whose protocol is not public; "
                + "record with OpenSignals and replay its file.");
        }
    }

    public void Start(IByteLink link) => link.Write(_startCommand);

    public void Stop(IByteLink link) => link.Write("R"u8);
}
