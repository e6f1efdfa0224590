using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices;

/// <summary>Holds each block of a replay or simulation back until its last sample is due at the chosen speed.</summary>
internal sealed class PacedSink(
    ISampleSink sink, IReadOnlyList<ChannelInfo> channels, SourceOptions options, CancellationToken cancellation)
    : ISampleSink
{
    private const double BlockSeconds = 0.05;

    // A fast run takes longer blocks, to spend less on each.
    private const double LongestBlockSeconds = 1;

    private readonly double _start = options.Clock.Seconds;

    /// <summary>How many samples of a channel to pass on at a time.</summary>
    public int BlockLength(int channel) => Math.Max(
        1, (int)(Math.Min(BlockSeconds * options.Speed, LongestBlockSeconds) * channels[channel].Rate.Hertz));

    public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
    {
        WaitFor(channel, firstIndex + samples.Length);
        sink.OnSamples(channel, firstIndex, samples);
    }

    public void OnGap(int channel, long firstIndex, long count, GapCause cause)
    {
        WaitFor(channel, firstIndex + count);
        sink.OnGap(channel, firstIndex, count, cause);
    }

    public void OnNotice(string message) => sink.OnNotice(message);

    private void WaitFor(int channel, long index) =>
        options.Clock.WaitUntil(_start + (index / channels[channel].Rate.Hertz / options.Speed), cancellation);
}
