using HrvEdge.Analysis.Signals;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Telemetry.Publishing;

/// <summary>
/// Gathers one channel's samples between two flushes. What does not fit in one message is left out, so that a fast
/// replay sends no more messages than a live sensor does. <paramref name="send"/> must not keep the message.
/// </summary>
internal sealed class WaveFeed(string recording, SampleTimes times, Action<WaveMessage> send)
{
    private readonly int[] _samples = new int[WaveMessage.MostSamples];
    private long _firstIndex;
    private double _startSeconds;
    private int _count;

    public void Add(long firstIndex, ReadOnlySpan<int> samples)
    {
        if (_count == 0)
        {
            (_firstIndex, _startSeconds) = (firstIndex, times.SecondsAt(firstIndex));
        }

        // A message holds consecutive samples only, so it ends at a gap.
        if (firstIndex == _firstIndex + _count)
        {
            int taken = Math.Min(samples.Length, _samples.Length - _count);
            samples[..taken].CopyTo(_samples.AsSpan(_count));
            _count += taken;
        }
    }

    public void Flush()
    {
        if (_count > 0)
        {
            send(new WaveMessage
            {
                Recording = recording,
                StartS = Math.Round(_startSeconds, 6),
                RateHz = times.Hertz,
                Samples = _samples.AsMemory(0, _count),
            });
            _count = 0;
        }
    }
}
