using HrvEdge.Analysis.Quality;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Recording.Format;

namespace HrvEdge.Recording.Writing;

/// <summary>Gathers one channel's samples and beats in memory. The sampling thread calls it, and never waits.</summary>
internal sealed class ChannelRecorder(int channel, Lock gate, Action<ChannelBatch> onBatch) : IBeatSink
{
    private const int MostRows = 64;

    private readonly int[] _samples = new int[SampleCodec.MostSamples];
    private ChannelBatch _batch = new(channel, new StateChange(0, SignalState.Gap));
    private SignalState _state = SignalState.Gap;
    private int _count;
    private long _length;

    public void Add(ReadOnlySpan<int> samples)
    {
        lock (gate)
        {
            while (!samples.IsEmpty)
            {
                int taken = Math.Min(samples.Length, _samples.Length - _count);
                samples[..taken].CopyTo(_samples.AsSpan(_count));
                samples = samples[taken..];
                (_count, _length) = (_count + taken, _length + taken);
                if (_count == _samples.Length)
                {
                    Pack();
                    SealIfFull();
                }
            }
        }
    }

    public void Skip(long count, GapCause cause)
    {
        string gap = cause == GapCause.LeadOff ? StoredNames.LeadOffGap : StoredNames.MissingGap;
        lock (gate)
        {
            Pack();
            if (_batch.Blocks is [.., var last] && last.Gap == gap && last.First + last.Count == _length)
            {
                _batch.Blocks[^1] = last with { Count = last.Count + count };
            }
            else if (count > 0 && cause != GapCause.NotSent)
            {
                _batch.Blocks.Add(new StoredBlock(_length, count, gap, null));
            }

            _length += count;
            SealIfFull();
        }
    }

    public void OnBeat(Beat beat)
    {
        lock (gate)
        {
            _batch.Beats.Add(beat);
            _batch.SettledUs = Math.Max(_batch.SettledUs, beat.TimeUs);
        }
    }

    public void OnState(long timeUs, SignalState state)
    {
        lock (gate)
        {
            _batch.States.Add(new StateChange(timeUs, _state = state));
        }
    }

    public void OnSettled(long timeUs)
    {
        lock (gate)
        {
            _batch.SettledUs = Math.Max(_batch.SettledUs, timeUs);
        }
    }

    /// <summary>Hands on what has gathered. The caller holds the lock.</summary>
    public void Seal()
    {
        Pack();
        if (!_batch.IsEmpty)
        {
            _batch.Length = _length;
            onBatch(_batch);
            _batch = new ChannelBatch(channel, new StateChange(_batch.SettledUs, _state));
        }
    }

    private void Pack()
    {
        if (_count > 0)
        {
            _batch.Blocks.Add(
                new StoredBlock(_length - _count, _count, null, SampleCodec.Encode(_samples.AsSpan(0, _count))));
            _count = 0;
        }
    }

    private void SealIfFull()
    {
        if (_batch.Blocks.Count + _batch.Beats.Count >= MostRows)
        {
            Seal();
        }
    }
}
