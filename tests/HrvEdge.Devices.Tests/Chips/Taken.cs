using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;

namespace HrvEdge.Devices.Tests;

/// <summary>All that a source gave in so many seconds.</summary>
internal sealed record Taken(RecordingSink Sink, IReadOnlyList<ChannelInfo> Channels, SamplingHealth? Health)
{
    public List<int?> Samples => Sink.Samples[0];

    public List<string> Notices => Sink.Notices;

    public static Taken From(string spec, SourceOptions options, double seconds) =>
        From(Sources.Open(spec, options with { Duration = TimeSpan.FromSeconds(seconds) }));

    public static Taken From(Source source)
    {
        using (source)
        {
            var sink = new RecordingSink(source.Channels.Count);
            source.Read(sink, TestContext.Current.CancellationToken);
            return new Taken(sink, source.Channels, source.Health);
        }
    }

    public SampleTimes Times(int channel = 0) => new(Channels[channel].Hertz, Sink.Rates[channel]);

    /// <summary>Where each run of missing samples begins and ends, in seconds.</summary>
    public List<(double From, double To)> Gaps(GapCause cause = GapCause.Missing, int channel = 0)
    {
        SampleTimes times = Times(channel);
        List<(double From, double To)> runs = [];
        foreach ((_, long first, long count, _) in Sink.Gaps.Where(gap => gap.Channel == channel && gap.Cause == cause))
        {
            (double from, double to) = (times.SecondsAt(first), times.SecondsAt(first + count));
            if (runs.Count > 0 && runs[^1].To == from)
            {
                from = runs[^1].From;
                runs.RemoveAt(runs.Count - 1);
            }

            runs.Add((from, to));
        }

        return runs;
    }

    public Beat[] Beats(int channel = 0)
    {
        var beats = new BeatList();
        var pipeline = new ChannelPipeline(Channels[channel], beats);
        Sink.Rates[channel].ForEach(change => pipeline.SetRate(change.Index, change.Microhertz));
        foreach (int? sample in Sink.Samples[channel])
        {
            pipeline.Push(sample is int value ? [value] : []);
            pipeline.Skip(sample is null ? 1 : 0, GapCause.Missing);
        }

        pipeline.Finish();
        return [.. beats];
    }

    /// <summary>For a chip whose codes count its conversions: in a run without a gap, each follows the last.</summary>
    public void AssertNoneRepeatedOrSkipped(int modulus, int step = 1) => Assert.DoesNotContain(
        Samples.Zip(Samples.Skip(1)), pair => (pair.Second - pair.First - step) % modulus is not (null or 0));

    /// <summary>
    /// For a signal that is the time itself, at so many counts a second and wrapping at a modulus: the largest change,
    /// in ms, of the difference between the time of a sample and the time that it shows.
    /// </summary>
    public double WorstSlipMs(double countsPerSecond, int modulus, double fromSeconds = 0)
    {
        SampleTimes times = Times();
        double[] offsets = [.. Samples
            .Select((code, index) => (Code: code, Seconds: times.SecondsAt(index)))
            .Where(sample => sample.Code is not null && sample.Seconds >= fromSeconds)
            .Select(sample => sample.Code!.Value - (sample.Seconds * countsPerSecond))];
        return offsets.Max(offset => Math.Abs(Math.IEEERemainder(offset - offsets[0], modulus)))
            / countsPerSecond * 1000;
    }
}
