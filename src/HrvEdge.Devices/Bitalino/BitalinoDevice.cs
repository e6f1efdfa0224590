using System.Text.RegularExpressions;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.Bitalino;

/// <summary>
/// <c>bitalino:PORT|MAC</c>: a BITalino, whose commands are single bytes that it does not acknowledge.
/// </summary>
internal sealed partial class BitalinoDevice : IFramedDevice
{
    private const byte Rate100 = 0x83, Rate1000 = 0xC3, AskVersion = 0x07, StopAlways = 0xFF;

    // The only stop of firmware before 4.2. At rest it would change the battery's alarm level instead.
    private const byte StopWhileStreaming = 0x00;

    private const double CommandSeconds = 0.15;
    private const double DrainSeconds = 3;
    private const double AnswerSeconds = 5;

    private readonly string _port;
    private readonly BitalinoFrames _frames;
    private readonly byte _rateCommand, _startCommand;
    private bool _isOld, _isStarted;

    private BitalinoDevice(string port, SourceOptions options)
    {
        double hertz = options.RateHz ?? 1000;
        _rateCommand = hertz switch
        {
            100 => Rate100,
            1000 => Rate1000,
            _ => throw new UsageException($"bitalino takes a --rate of 100 or 1000 Hz, not {hertz}."),
        };
        string[] names = ["A1", "A2", "A3", "A4", "A5", "A6"];
        (Channels, int mask) = PluxChannels.Choose("bitalino", names, options.Channels, hertz, BitalinoFrames.BitsAt);
        (_port, _frames, _startCommand) = (port, new BitalinoFrames(Channels.Count), (byte)((mask << 2) | 1));
    }

    public string Name => "BITalino";

    public IReadOnlyList<(ChannelInfo Info, int Place)> Channels { get; }

    public int SequencePeriod => _frames.SequencePeriod;

    public static Source Open(string port, SourceOptions options) =>
        new FramedSource(new BitalinoDevice(port, options), LinkAddress.OfDevice(port), options);

    /// <summary>Waits for quiet first: while frames flow, the question for the version switches an output on.</summary>
    public void Greet(Connection connection)
    {
        if (!FallsQuietAfter(StopAlways, connection) && !FallsQuietAfter(StopWhileStreaming, connection))
        {
            throw new LinkException($"The device on {_port} does not stop as a BITalino would; check the port.");
        }

        connection.Write(AskVersion);
        string version = connection.AwaitLine("BITalino", AnswerSeconds)
            ?? throw new LinkException(
                $"No BITalino answers on {_port}; check that it is on, charged and within reach.");
        _isOld = BeforeVersion42().IsMatch(version);
        connection.Write(_rateCommand);
        connection.Pause(CommandSeconds);
    }

    public IFrameReader Start(Connection connection, FrameTimeline timeline, ISampleSink sink)
    {
        connection.Write(_startCommand);
        _isStarted = true;
        return new FrameLock(_frames, timeline.Add);
    }

    public void Stop(Connection connection)
    {
        if (_isStarted)
        {
            _isStarted = false;
            connection.Write(_isOld ? StopWhileStreaming : StopAlways);
        }
    }

    private static bool FallsQuietAfter(byte command, Connection connection)
    {
        connection.Write(command);
        double heard = connection.Seconds;
        return connection.Await(DrainSeconds, () =>
        {
            heard = connection.Unread.IsEmpty ? heard : connection.Seconds;
            connection.Keep(0);
            return connection.Seconds - heard >= 2 * CommandSeconds;
        });
    }

    [GeneratedRegex(@"[vV]([0-3]\.|4\.[01]\b)")]
    private static partial Regex BeforeVersion42();
}
