using System.Globalization;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Analysis;

/// <summary>
/// Turns one channel's samples into labelled beats and signal states. Live sensors, replays and files all go through
/// it, so equal samples give equal beats, however they are split into blocks.
/// </summary>
public sealed class ChannelPipeline
{
    private readonly BeatFinder _finder;
    private readonly FindingRelay? _relay;

    // Core takes arrays, since nanoFramework has no spans.
    private readonly int[] _block = new int[1024];

    /// <param name="channel">The channel's kind and rate.</param>
    /// <param name="sink">Gets the results, on the thread that pushes the samples.</param>
    /// <param name="detector">One of <see cref="Detectors.For"/>, or null for the default.</param>
    public ChannelPipeline(ChannelInfo channel, IBeatSink sink, string? detector = null)
    {
        SampleRate rate = UsableRate(channel);
        Times = new SampleTimes(channel.Hertz);
        sink = new ClockCorrection(Times, sink);
        _finder = new BeatFinder(rate, channel.Kind, sink, Detectors.Find(detector, channel.Kind));
        _relay = channel.HasSamples ? null : new FindingRelay(rate, sink);
    }

    /// <summary>Whether the usual beat points downwards. Beats are found all the same.</summary>
    public bool IsInverted => _finder.IsInverted;

    /// <summary>The times of the last minute's samples, on the axis of the beats.</summary>
    internal SampleTimes Times { get; }

    /// <summary>
    /// Corrects all times for a clock that is off: from the sample with this index on, the true rate is this. Give the
    /// changes in order, each before its sample is pushed.
    /// </summary>
    internal void SetRate(long index, long microhertz) => Times.SetRate(index, microhertz);

    public void Push(ReadOnlySpan<int> samples)
    {
        while (!samples.IsEmpty)
        {
            int count = Math.Min(samples.Length, _block.Length);
            samples[..count].CopyTo(_block);
            _finder.Push(_block, 0, count);
            samples = samples[count..];
        }
    }

    /// <summary>Takes the place of samples on a channel that has none.</summary>
    internal void Push(Finding finding) => _relay?.Push(finding);

    /// <summary>Moves time on by samples that were not measured. No interval spans them.</summary>
    public void Skip(long count) => Skip(count, GapCause.Missing);

    internal void Skip(long count, GapCause cause)
    {
        if (_relay is null)
        {
            _finder.Skip(count, cause == GapCause.LeadOff ? SignalState.LeadOff : SignalState.Gap);
        }
        else
        {
            _relay.Skip(count, cause);
        }
    }

    /// <summary>Ends the recording, and gives the beats that were still pending.</summary>
    public void Finish() => _finder.Finish();

    private static SampleRate UsableRate(ChannelInfo channel)
    {
        const double HighestHertz = 100_000;
        int lowest = BeatFinder.LeastHertz(channel.Kind);
        double hertz = channel.Hertz;
        return hertz >= 0.9 * lowest && hertz <= HighestHertz
            ? SampleRate.FromMillihertz((int)Math.Round(hertz * 1000))
            : throw new UsageException(string.Create(
                CultureInfo.InvariantCulture,
                $"A rate of {hertz:G6} Hz is impossible for {channel.Kind.Name().ToUpperInvariant()}: "
                + $"beats can be timed from {lowest} to {HighestHertz} Hz; check --rate and the kind of signal."));
    }
}
