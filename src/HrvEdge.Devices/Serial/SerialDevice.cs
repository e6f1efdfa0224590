using System.Text;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Links;
using HrvEdge.Formats;

namespace HrvEdge.Devices.Serial;

/// <summary>
/// <c>serial:PORT[,baud=N]</c>: a board that prints a line of numbers for each sample, or the sensor node. Nothing is
/// ever sent to it.
/// </summary>
internal sealed class SerialDevice(string port, int baud, SourceOptions options) : IFramedDevice
{
    // Opening its port restarts an Arduino, which then waits in its boot loader.
    private const double ListenSeconds = 10;
    private const double WidestClockError = 0.1;
    private const double LeastHertz = 25, MostHertz = 8000;

    private NodeHello? _node;
    private string[] _labels = [];
    private ValueScale?[] _scales = [];

    public string Name => _node is null ? "board" : _node.SendsBeats ? "node that sends beats" : "node";

    public IReadOnlyList<(ChannelInfo Info, int Place)> Channels { get; private set; } = [];

    public int SequencePeriod => _node is null ? 1 : FrameTimeline.NeverRepeats;

    public static Source Open(string argument, SourceOptions options)
    {
        (string port, SourceSettings settings) = LinkAddress.Split("serial", argument);
        int baud = (int)settings.Number("baud", LinkAddress.UsualBaud, least: 1200, most: 4_000_000);
        settings.RefuseOthers();
        options.Hertz("serial", usual: LeastHertz, LeastHertz, MostHertz);
        return new FramedSource(new SerialDevice(port, baud, options), LinkAddress.OfDevice(port, baud), options);
    }

    public void Greet(Connection connection)
    {
        var survey = new LineSurvey();
        connection.Await(ListenSeconds, () => survey.Hear(connection.Unread, connection.Seconds));
        if (survey is { Node: null, HasSamples: false })
        {
            throw new LinkException(WhyNoSamples(connection.Unread));
        }

        if (Channels.Count == 0)
        {
            (_node, _labels) = (survey.Node, survey.Labels is [] ? ["1"] : survey.Labels);
            Channels = _node is null ? Columns(survey) : [(NodeChannel(_node), 0)];
        }
        else if (survey.Node != _node
            || (_node is null && survey.Labels is [_, ..] labels && labels.Length != _labels.Length))
        {
            throw new LinkException($"The board on {port} now sends something else; start again to read that.");
        }
    }

    public IFrameReader Start(Connection connection, FrameTimeline timeline, ISampleSink sink)
    {
        if (_node is { SendsBeats: true } && timeline.Count > 0)
        {
            // The first line places the node's time on the axis, so it must be fresh.
            connection.Keep(0);
        }

        return _node is null
            ? new NumberLineReader(_scales, timeline)
            : new NodeReader(_node, connection, timeline, sink);
    }

    public void Stop(Connection connection)
    {
    }

    private string WhyNoSamples(ReadOnlySpan<byte> heard)
    {
        heard = heard[Math.Max(0, heard.Length - 60)..];
        return heard.IsEmpty ? $"Nothing comes from {port}; check that the board runs, and its cable and port."
            : heard.ContainsAnyExceptInRange((byte)'\t', (byte)'~')
                ? $"What comes from {port} is not text at {baud} baud; give the board's speed, as in "
                    + $"serial:{port},baud=9600."
                : $"What comes from {port} is not {LeastHertz} or more lines of numbers a second, but "
                    + $"'{Printable.Of(Encoding.ASCII.GetString(heard))}'; print each sample on a line of its own.";
    }

    private ChannelInfo NodeChannel(NodeHello node)
    {
        ChannelChoice[] choices = options.Channels is { } text ? ChannelChoice.Parse(text) : [new(null, node.Kind)];
        ChannelChoice.Locate(choices, [node.Channel.Name], "The node");
        return (options.RateHz ?? node.Hertz) == node.Hertz && (choices[0].Kind == node.Kind || !node.SendsBeats)
            ? node.Channel with { Kind = choices[0].Kind }
            : throw new UsageException(
                $"The node on {port} measures {node.Kind.Name()} at {node.Hertz} Hz; leave out --rate and --channels.");
    }

    private (ChannelInfo, int)[] Columns(LineSurvey survey)
    {
        ChannelChoice[] choices = options.Channels is { } text ? ChannelChoice.Parse(text)
            : CardiacLabels.Choose(_labels) is [_, ..] named ? named
            : _labels.Length == 1 ? [new ChannelChoice("1", SignalKind.Ecg)]
            : throw new UsageException(
                $"The lines from {port} have {_labels.Length} columns; say which to read, as in --channels 2=ecg.");
        if (survey.Labels is [] && choices is not [{ Input: null or "1" }])
        {
            throw new LinkException($"A lead is off, so {port} shows no columns; put the electrodes on first.");
        }

        int[] columns = ChannelChoice.Locate(choices, _labels, port);
        _scales = [.. _labels.Select((_, column) =>
            columns.Contains(column) ? ValueScale.For(survey.Column(column, _labels.Length)) : (ValueScale?)null)];
        double hertz = Hertz(survey);
        return [.. choices.Zip(columns, (choice, column) =>
            (new ChannelInfo(_labels[column], choice.Kind, hertz), column))];
    }

    private double Hertz(LineSurvey survey)
    {
        // More lines than the wire could carry come from a program that plays a file, and show no rate.
        double? measured =
            options.Speed == 1 && survey.Hertz * survey.BytesPerLine * 10 < 1.2 * baud ? survey.Hertz : null;
        return (options.RateHz, measured) switch
        {
            (double given, double heard) when Math.Abs((heard / given) - 1) > WidestClockError =>
                throw new HrvEdgeException(
                    $"{port} gives {heard:0} lines a second, not {given}; correct --rate, or leave it out."),
            (double given, _) => given,
            (null, < LeastHertz * (1 - WidestClockError)) => throw new HrvEdgeException(
                $"{port} gives only {measured:0} lines a second; an ECG needs 100, and a pulse {LeastHertz}."),
            (null, double heard) => Math.Round(heard),
            _ => throw new UsageException(
                $"The rate of the lines from {port} cannot be measured; give it with --rate."),
        };
    }
}
