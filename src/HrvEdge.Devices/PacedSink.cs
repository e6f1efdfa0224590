using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices;

/// <summary>Passes a replay or simulation on in short blocks, each when its last sample is due.</summary>
internal sealed class PacedSink(
    ISampleSink sink,
    IReadOnlyList<ChannelInfo> channels,
    SourceOptions options,
    double? origin,
    CancellationToken cancellation) : ISampleSink
{
    private const double BlockSeconds = 0.125;

    private readonly double _start = origin ?? options.Clock.Seconds;
    private readonly SampleTimes[] _times = [.. channels.Select(channel => new SampleTimes(channel.Hertz))];

    /// <summary>How many samples of a channel, up to a limit, make one block.</summary>
    public long BlockLength(int channel, long most) =>
        (long)Math.Min(most, Math.Max(1, BlockSeconds * options.Speed * channels[channel].Hertz));

    public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
    {
        for (long index = firstIndex; AwaitBlock(channel, index, samples.Length, out long count); index += count)
        {
            sink.OnSamples(channel, index, samples[..(int)count]);
            samples = samples[(int)count..];
        }
    }

    public void OnGap(int channel, long firstIndex, long count, GapCause cause)
    {
        for (long done = 0; AwaitBlock(channel, firstIndex + done, count - done, out long part); done += part)
        {
            sink.OnGap(channel, firstIndex + done, part, cause);
        }
    }

    public void OnRate(int channel, long index, long microhertz)
    {
        if (!cancellation.IsCancellationRequested)
        {
            _times[channel].SetRate(index, microhertz);
            sink.OnRate(channel, index, microhertz);
        }
    }

    public void OnNotice(string message) => sink.OnNotice(message);

    private bool AwaitBlock(int channel, long index, long left, out long count)
    {
        count = BlockLength(channel, left);
        double due = _times[channel].SecondsAt(index + count) / options.Speed;
        options.Clock.WaitUntil(_start + due, cancellation);
        return count > 0 && !cancellation.IsCancellationRequested;
    }
}
