using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices;

/// <summary>Cuts each channel off at a duration on its time axis, and stops the source after the last.</summary>
internal sealed class DurationLimit(
    ISampleSink sink, IReadOnlyList<ChannelInfo> channels, TimeSpan duration, CancellationTokenSource stop)
    : ISampleSink
{
    private readonly SampleTimes[] _times = [.. channels.Select(channel => new SampleTimes(channel.Hertz))];
    private readonly long[] _left = [.. channels.Select(c => (long)Math.Round(duration.TotalSeconds * c.Hertz))];

    public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
    {
        if (Take(channel, samples.Length) is > 0 and long count)
        {
            sink.OnSamples(channel, firstIndex, samples[..(int)count]);
        }
    }

    public void OnGap(int channel, long firstIndex, long count, GapCause cause)
    {
        if (Take(channel, count) is > 0 and long taken)
        {
            sink.OnGap(channel, firstIndex, taken, cause);
        }
    }

    public void OnRate(int channel, long index, long microhertz)
    {
        if (_left[channel] > 0)
        {
            SampleTimes times = _times[channel];
            times.SetRate(index, microhertz);
            times.ForgetBefore(times.SecondsAt(index));

            // Rounded up, so that a window as long as the duration is complete.
            _left[channel] = Math.Max(1, (long)Math.Ceiling(times.PositionAt(duration.TotalSeconds + 2e-6)) - index);
            sink.OnRate(channel, index, microhertz);
        }
    }

    public void OnNotice(string message) => sink.OnNotice(message);

    public void OnFinding(int channel, Finding finding)
    {
        if (finding.TimeUs <= duration.TotalMicroseconds)
        {
            sink.OnFinding(channel, finding);
        }
    }

    private long Take(int channel, long count)
    {
        long taken = Math.Min(count, _left[channel]);
        _left[channel] -= taken;
        if (!_left.AsSpan().ContainsAnyExcept(0))
        {
            stop.Cancel();
        }

        return taken;
    }
}
