using System.Text;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.BioPlux;

/// <summary>
/// <c>bioplux:PORT|MAC[,bits=8]</c>: the bioPLUX research hub. The commands follow the observed behaviour of PLUX's
/// client libraries; there is no published specification.
/// </summary>
internal sealed class BioPluxDevice : IFramedDevice
{
    private const double AnswerSeconds = 5;

    private readonly string _port;
    private readonly BioPluxFrames _frames;
    private readonly byte[] _startCommand;

    private BioPluxDevice(string port, int bits, SourceOptions options)
    {
        double hertz = options.Hertz("bioplux", usual: 1000, least: 36, most: 1000);
        if (!double.IsInteger(hertz))
        {
            throw new UsageException($"bioplux takes a --rate that is a whole number, not {hertz}.");
        }

        string[] names = [.. Enumerable.Range(1, 8).Select(number => $"CH{number}")];
        (Channels, int mask) = PluxChannels.Choose("bioplux", names, options.Channels, hertz, _ => bits);
        _frames = new BioPluxFrames(Channels.Count, bits);
        _startCommand = Encoding.ASCII.GetBytes($"@START,{hertz:0000},{mask:X2},{bits:00};");
        _port = port;
    }

    public string Name => "bioPLUX";

    public IReadOnlyList<(ChannelInfo Info, int Place)> Channels { get; }

    public int SequencePeriod => _frames.SequencePeriod;

    public static Source Open(string argument, SourceOptions options)
    {
        (string port, SourceSettings settings) = LinkAddress.Split("bioplux", argument);
        int bits = settings.OneOf("bits", 12, 8);
        settings.RefuseOthers();
        return new FramedSource(new BioPluxDevice(port, bits, options), LinkAddress.OfDevice(port), options);
    }

    /// <summary>Stops the stream and asks for the version, whose line follows the last frame in flight.</summary>
    public void Greet(Connection connection)
    {
        connection.Write("RV"u8);
        if (connection.AwaitLine("BioPlux", AnswerSeconds) is not null)
        {
            return;
        }

        if (connection.Unread is [])
        {
            throw new LinkException($"No bioPLUX answers on {_port}; check that it is on, charged and within reach.");
        }

        if (connection.Unread is [0, ..])
        {
            throw new LinkException(
                $"The device on {_port} answers like a newer biosignalsplux hub, whose protocol is not public; "
                + "let OpenSignals read it, and use the source opensignals:HOST:PORT.");
        }

        // The version's text is not known for every firmware, so any other answer is given a chance to stream.
        connection.Keep(0);
    }

    public IFrameReader Start(Connection connection, FrameTimeline timeline, ISampleSink sink)
    {
        connection.Write(_startCommand);
        return new FrameLock(_frames, timeline.Add);
    }

    public void Stop(Connection connection) => connection.Write("R"u8);
}
