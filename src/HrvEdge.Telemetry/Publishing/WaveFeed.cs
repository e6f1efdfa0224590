using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Telemetry.Publishing;

/// <summary>
/// Gathers one channel's samples between two flushes. What does not fit in one message is left out, so that a fast
/// replay sends no more messages than a live sensor does. <paramref name="send"/> must not keep the message.
/// </summary>
internal sealed class WaveFeed(string recording, double rateHz, Action<WaveMessage> send)
{
    private readonly int[] _samples = new int[WaveMessage.MostSamples];
    private long _firstIndex;
    private int _count;

    public void Add(long firstIndex, ReadOnlySpan<int> samples)
    {
        if (_count == 0)
        {
            _firstIndex = firstIndex;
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
                StartS = Math.Round(_firstIndex / rateHz, 6),
                RateHz = rateHz,
                Samples = _samples.AsMemory(0, _count),
            });
            _count = 0;
        }
    }
}
