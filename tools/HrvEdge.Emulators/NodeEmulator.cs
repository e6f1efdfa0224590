using HrvEdge.Core;
using HrvEdge.Devices;
using HrvEdge.Node;

namespace HrvEdge.Emulators;

/// <summary>The sensor node's own logic, on a board whose converter reads the recording's first channel.</summary>
internal sealed class NodeEmulator(Playback playback, SourceClock clock, NodeMode mode, int hertz, double speed = 1)
    : TalkingEmulator(playback, clock, hertz, speed), IBoard
{
    private readonly SignalKind _kind = playback.Channels[0].Kind;
    private readonly int _hertz = hertz;
    private readonly List<byte> _sent = [];
    private SensorNode? _node;
    private long _instant, _bootInstant;

    /// <summary>Injects faults, at the instants for which each holds.</summary>
    public Func<long, bool> IsBusy { get; init; } = _ => false;

    public Func<long, bool> IsOffBody { get; init; } = _ => false;

    public Func<long, bool> Restarts { get; init; } = _ => false;

    long IBoard.Microseconds => (((_instant - _bootInstant) * 1_000_000) + _hertz - 1) / _hertz;

    int IBoard.AdcBits => 12;

    bool IBoard.IsLeadOff => IsOffBody(_instant) || Codes([0], _instant, 12) is null;

    int IBoard.ReadAdc() => Codes([0], _instant, 12)![0];

    void IBoard.Send(byte[] bytes, int count) => _sent.AddRange(bytes.AsSpan(0, count));

    protected override byte[] BytesAt(long instant)
    {
        _instant = instant;
        if (instant == 0 || Restarts(instant))
        {
            _bootInstant = instant;
            _node = new SensorNode(this, mode, _kind, _hertz);
        }

        _sent.Clear();
        if (!IsBusy(instant))
        {
            _node!.Sample();
            while (_node.Report())
            {
            }
        }

        return [.. _sent];
    }
}
