using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.Serial;

/// <summary>
/// Reads the sensor node's samples or beats. Each line says where it stands, so any loss is known exactly.
/// </summary>
internal sealed class NodeReader(NodeHello hello, Connection connection, FrameTimeline timeline, ISampleSink sink)
    : IFrameReader
{
    private const int LongestJumpSeconds = 600;
    private const int IsNormalToNormal = 1, IsCloseCall = 2;

    private readonly SampleRate _rate = SampleRate.FromHertz(hello.Hertz);
    private long? _index;
    private long _sequence, _offsetUs;
    private bool _hasLostLines;

    public int Read(ref ReadOnlySpan<byte> bytes)
    {
        Span<long> numbers = stackalloc long[NodeLine.MostFields];
        int valid = 0;
        while (TextLines.TryTake(ref bytes, out ReadOnlySpan<byte> text))
        {
            if (NodeLine.TryParse(text, numbers, out NodeLine line))
            {
                MoveTo(line);
                Add(line);
                valid++;
            }
        }

        return valid;
    }

    private void MoveTo(NodeLine line)
    {
        if (_index is null && hello.SendsBeats)
        {
            // This closes any gap, and so fixes where the node's time lies on the axis.
            timeline.Arrived(connection.Seconds);
            _offsetUs = _rate.TimeUs(timeline.Count) - _rate.TimeUs(line.Index);
        }

        long jump = line.Index - (_index ?? line.Index);
        if (jump < 0 || jump > LongestJumpSeconds * hello.Hertz || (NodeHello.Of(line) ?? hello) != hello)
        {
            throw new LinkException("The node has restarted; if this goes on, check its supply.");
        }

        timeline.Skip((int)jump, hello.SendsBeats ? GapCause.NotSent : GapCause.Missing);
        _hasLostLines |= _index is not null && line.Sequence != (_sequence + 1) % NodeLine.SequencePeriod;
        (_index, _sequence) = (line.Index, line.Sequence);
    }

    private void Add(NodeLine line)
    {
        const long LastState = (long)SignalState.IrregularRhythm;
        switch (line.Type, hello.SendsBeats)
        {
            case ('R', false) when !line.Fields.ContainsAnyExceptInRange(0, (1 << hello.Bits) - 1):
                foreach (long sample in line.Fields)
                {
                    timeline.Add(0, [(int)sample]);
                }

                _index += line.Fields.Length;
                break;
            case ('L', false) when line.Fields is [long count] && count <= hello.Hertz:
                timeline.Skip((int)count, GapCause.LeadOff);
                _index += count;
                break;
            case ('S', true) when line.Fields is [long timeUs, <= LastState and long state, ..]:
                Give(line, new Finding(timeUs + _offsetUs, (SignalState)state));
                break;
            case ('B', true) when line.Fields is [long timeUs, <= LastState and long state, .. var rest]:
                Give(line, new Finding(timeUs + _offsetUs, (SignalState)state, BeatOf(timeUs + _offsetUs, rest)));
                break;
        }
    }

    private static Beat? BeatOf(long timeUs, ReadOnlySpan<long> fields) => fields is
    [
        <= int.MaxValue and long intervalUs, <= (long)BeatLabel.Doubtful and long label,
        <= (long)BeatReason.Noise and long reason, long flags, <= int.MaxValue and long jitterUs, ..,
    ]
        ? new Beat(
            timeUs, (int)intervalUs, (BeatLabel)label, (BeatReason)reason,
            (flags & IsNormalToNormal) != 0, (int)jitterUs, (flags & IsCloseCall) != 0)
        : null;

    private void Give(NodeLine line, Finding finding)
    {
        if (finding.TimeUs - _offsetUs > _rate.TimeUs(line.Index))
        {
            _hasLostLines = true;
            return;
        }

        if (_hasLostLines)
        {
            _hasLostLines = false;
            sink.OnFinding(0, new Finding(finding.TimeUs, SignalState.Gap));
        }

        sink.OnFinding(0, finding);
    }
}
