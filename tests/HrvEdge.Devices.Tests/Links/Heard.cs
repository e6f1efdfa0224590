using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Links;
using HrvEdge.Emulators;
using HrvEdge.Formats;
using HrvEdge.Formats.Beats;

namespace HrvEdge.Devices.Tests.Links;

/// <summary>What the pipeline makes of a source's first channel.</summary>
internal sealed class Heard : ISampleSink, IBeatSink
{
    private readonly ChannelPipeline _pipeline;
    private long _count;

    private Heard(ChannelInfo channel) => _pipeline = new ChannelPipeline(channel, this);

    /// <summary>Two minutes of ECG and PPG, with enough noise that few samples are alike.</summary>
    public static Playback Heart { get; } = Playback.Load(
        "simulate:noise=0.02",
        new SourceOptions { RateHz = 1000, Duration = TimeSpan.FromSeconds(130) });

    public List<Beat> Beats { get; } = [];

    public List<(double Seconds, SignalState State)> States { get; } = [];

    public List<string> Notices { get; } = [];

    public long SettledUs { get; private set; }

    public static SourceOptions Options(SourceClock clock, IByteLink link, double seconds) =>
        new() { Clock = clock, OpenLink = _ => link, Duration = TimeSpan.FromSeconds(seconds) };

    public static IEnumerable<int?> Codes(int count, double hertz, int bits, int input = 0, int first = 0) =>
        Enumerable.Range(first, count).Select(n => Heart.Code(input, n / hertz, bits));

    public static Heard From(string spec, SourceOptions options, Action<Source>? onOpen = null)
    {
        using Source source = Sources.Open(spec, options);
        onOpen?.Invoke(source);
        var heard = new Heard(source.Channels[0]);
        source.Read(heard, TestContext.Current.CancellationToken);
        heard._pipeline.Finish();
        return heard;
    }

    public static List<Beat> BeatsOfFile(string path)
    {
        using var input = BeatInput.Open(path, new InputOptions { Signal = InputSignal.Ecg });
        var beats = new BeatList();
        input.Read(beats, cancellation: TestContext.Current.CancellationToken);
        return beats;
    }

    public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples)
    {
        if (Takes(channel, firstIndex, samples.Length))
        {
            _pipeline.Push(samples);
        }
    }

    public void OnGap(int channel, long firstIndex, long count, GapCause cause)
    {
        if (Takes(channel, firstIndex, count))
        {
            _pipeline.Skip(count, cause);
        }
    }

    public void OnRate(int channel, long index, long microhertz)
    {
        if (channel == 0)
        {
            _pipeline.SetRate(index, microhertz);
        }
    }

    public void OnFinding(int channel, Finding finding) => _pipeline.Push(finding);

    public void OnNotice(string message) => Notices.Add(message);

    public void OnBeat(Beat beat)
    {
        Assert.True(beat.TimeUs >= SettledUs);
        Beats.Add(beat);
    }

    public void OnState(long timeUs, SignalState state) => States.Add((timeUs / 1e6, state));

    public void OnSettled(long timeUs) => SettledUs = timeUs;

    private bool Takes(int channel, long firstIndex, long count)
    {
        Assert.True(channel != 0 || firstIndex == _count);
        _count += channel == 0 ? count : 0;
        return channel == 0;
    }
}
