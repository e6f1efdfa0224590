using HrvEdge.Analysis.Signals;

namespace HrvEdge.Devices.Tests;

/// <summary>Keeps what a source gives, with null for each missing sample, and checks that time has no hole.</summary>
internal sealed class RecordingSink(int channels) : ISampleSink
{
    public List<int?>[] Samples { get; } = [.. Enumerable.Range(0, channels).Select(_ => new List<int?>())];

    public List<RateChange>[] Rates { get; } = [.. Enumerable.Range(0, channels).Select(_ => new List<RateChange>())];

    public List<(int Channel, long First, long Count, GapCause Cause)> Gaps { get; } = [];

    public List<string> Notices { get; } = [];

    public Action<RecordingSink>? AfterBlock { get; init; }

    public static RecordingSink Read(string spec, SourceOptions options)
    {
        using Source source = Sources.Open(spec, options);
        var sink = new RecordingSink(source.Channels.Count);
        source.Read(sink, TestContext.Current.CancellationToken);
        return sink;
    }

    public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
    {
        Assert.Equal(Samples[channel].Count, firstIndex);
        foreach (int sample in samples)
        {
            Samples[channel].Add(sample);
        }

        AfterBlock?.Invoke(this);
    }

    public void OnGap(int channel, long firstIndex, long count, GapCause cause)
    {
        Assert.Equal(Samples[channel].Count, firstIndex);
        Assert.True(count > 0);
        Samples[channel].AddRange(new int?[count]);
        Gaps.Add((channel, firstIndex, count, cause));
    }

    public void OnRate(int channel, long index, long microhertz)
    {
        Assert.Equal(Samples[channel].Count, index);
        Rates[channel].Add(new RateChange(index, microhertz));
    }

    public void OnNotice(string message) => Notices.Add(message);
}
