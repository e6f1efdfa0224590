using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Telemetry.Channels;

/// <summary>One channel's pipeline and windows, with their results going to the feed.</summary>
internal sealed class LiveChannel : IBeatSink
{
    public const int PulseSeconds = 10;
    public const int ShortSeconds = 60;
    public const int LongSeconds = 300;

    private const int ShortStepSeconds = 5;
    private const int LongStepSeconds = 30;

    private readonly ChannelPlan _plan;
    private readonly RecordingFeed _feed;
    private readonly ChannelPipeline _pipeline;
    private readonly WaveFeed? _wave;
    private readonly WindowAnalyzer _pulse;
    private readonly WindowAnalyzer _short;
    private readonly WindowAnalyzer _long;
    private HrvResult? _newestShort;
    private HrvResult? _newestLong;
    private SignalState? _state;
    private long _samples;
    private double _nextLongEstimate;

    /// <summary>
    /// With no <paramref name="sendWave"/>, the waveform is not published. <paramref name="first"/> gets each beat
    /// before any message is made of it.
    /// </summary>
    public LiveChannel(
        ChannelPlan plan,
        AnalysisSettings settings,
        RecordingFeed feed,
        Action<string, Message>? sendWave,
        IBeatSink first)
    {
        WindowAnalyzer Windows(int seconds, int stepSeconds, Action<HrvResult> onWindow) =>
            new(TimeSpan.FromSeconds(seconds), TimeSpan.FromSeconds(stepSeconds), settings, onWindow);

        (_plan, _feed) = (plan, feed);
        _pulse = Windows(PulseSeconds, PulseSeconds, _ => { });
        _short = Windows(ShortSeconds, ShortStepSeconds, window => feed.AddWindow(plan.Name, _newestShort = window));
        _long = Windows(LongSeconds, LongStepSeconds, window => feed.AddWindow(plan.Name, _newestLong = window));
        _pipeline = new ChannelPipeline(plan.Info, new BeatFanOut(first, this, _pulse, _short, _long), plan.Detector);
        if (sendWave is not null)
        {
            string topic = new Topic(feed.Device, TopicKind.Wave, plan.Name).ToString();
            _wave = new WaveFeed(feed.Id, _pipeline.Times, message => sendWave(topic, message));
        }
    }

    public long Beats { get; private set; }

    public double Seconds => Math.Round(_pipeline.Times.SecondsAt(_samples), 6);

    public void Push(long firstIndex, ReadOnlySpan<int> samples)
    {
        _samples = firstIndex + samples.Length;
        _wave?.Add(firstIndex, samples);
        _pipeline.Push(samples);
    }

    public void Push(Finding finding) => _pipeline.Push(finding);

    public void Skip(long firstIndex, long count, GapCause cause)
    {
        _samples = firstIndex + count;
        _pipeline.Skip(count, cause);
    }

    public void SetRate(long index, long microhertz) => _pipeline.SetRate(index, microhertz);

    public void FlushWave() => _wave?.Flush();

    public void Finish()
    {
        FlushWave();
        _pipeline.Finish();
    }

    public ChannelReading Read()
    {
        Reading pulse = Reading.Of(_pulse.Current(), "mean_hr_bpm");
        if (_state is not { } state || (state == SignalState.Good && pulse.Value is null && Seconds < PulseSeconds))
        {
            return ChannelReading.Withheld(_plan, null, "the first beats are being found");
        }

        // Until a window is full, its metrics come from what there is.
        HrvResult shortWindow = _newestShort ?? _short.Current();
        if (_newestLong is null || (_newestLong.End.TotalSeconds < LongSeconds && Seconds >= _nextLongEstimate))
        {
            // A long stretch costs milliseconds, so it is measured no more often than its windows will be.
            _newestLong = _long.Current();
            _nextLongEstimate = Seconds + LongStepSeconds;
        }

        return new ChannelReading(
            _plan,
            state,
            state is SignalState.Flat or SignalState.LeadOff or SignalState.Gap
                ? Reading.Withheld(Words.Explain(state.Name()))
                : pulse,
            Reading.Of(shortWindow, "rmssd_ms"),
            Reading.Of(shortWindow, "sdnn_ms"),
            Reading.Of(_newestLong, "lf_hf"));
    }

    public void OnBeat(Beat beat)
    {
        Beats++;
        _feed.AddBeat(_plan.Name, beat);
    }

    public void OnState(long timeUs, SignalState state)
    {
        _state = state;
        _feed.AddEvent(EventMessage.ForState(_plan.Name, timeUs, state));
    }

    public void OnSettled(long timeUs)
    {
    }
}
