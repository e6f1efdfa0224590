using HrvEdge.Analysis.Quality;
using HrvEdge.Analysis.Scoring;

namespace HrvEdge.Core.Tests.Beats;

/// <summary>
/// Keeps what a finder or labeller reports, and fails if it breaks a promise of <see cref="IBeatSink"/>.
/// </summary>
internal sealed class Found : IBeatSink
{
    private double _fedSeconds;

    public List<Beat> Beats { get; } = [];

    public List<StateChange> States { get; } = [];

    /// <summary>For each beat, the seconds of signal that followed it before it was reported.</summary>
    public List<double> Delays { get; } = [];

    public long SettledUs { get; private set; }

    public bool IsInverted { get; private set; }

    public double[] Times => [.. Beats.Select(beat => beat.TimeUs / 1e6)];

    public double RmssdMs => Math.Sqrt(Beats.Zip(Beats.Skip(1))
        .Where(pair => pair.First.IsNormalToNormal && pair.Second.IsNormalToNormal)
        .Average(pair => Math.Pow((pair.Second.IntervalUs - pair.First.IntervalUs) / 1000.0, 2)));

    public SpanQuality Quality => QualityAssessor.Assess([.. Beats], [.. States], 0, SettledUs);

    /// <summary>Runs the default detector; <paramref name="missing"/> is a range of samples to give as a gap.</summary>
    public static Found In(
        int[] samples, SignalKind kind, double hertz, Func<int>? blockSize = null, (int Start, int End)? missing = null,
        SignalState cause = SignalState.Gap)
    {
        var found = new Found();
        var finder = new BeatFinder(SampleRate.FromMillihertz((int)Math.Round(hertz * 1000)), kind, found);
        for (int at = 0; at < samples.Length;)
        {
            if (at == missing?.Start)
            {
                finder.Skip(missing.Value.End - at, cause);
                at = missing.Value.End;
                continue;
            }

            int end = at < missing?.Start ? missing.Value.Start : samples.Length;
            int count = Math.Min(blockSize?.Invoke() ?? Math.Max(1, (int)hertz / 100), end - at);
            found._fedSeconds = (at + count) / hertz;
            finder.Push(samples, at, count);
            at += count;
        }

        finder.Finish();
        found.IsInverted = finder.IsInverted;
        return found;
    }

    /// <summary>Labels intervals in milliseconds; NaN stands for a gap of five seconds.</summary>
    public static Found FromIntervals(IEnumerable<double> intervalsMs)
    {
        var found = new Found();
        var labeller = new IntervalLabeller(found);
        long timeUs = 0;
        labeller.Push(timeUs);
        foreach (double ms in intervalsMs)
        {
            if (double.IsNaN(ms))
            {
                labeller.Break();
            }

            labeller.Push(timeUs += (long)Math.Round(1000 * (double.IsNaN(ms) ? 5000 : ms)));
        }

        labeller.Finish();
        return found;
    }

    public SignalState StateAt(double seconds) => States.Last(change => change.TimeUs <= seconds * 1e6).State;

    /// <summary>Asserts that between two times exactly the true beats were found.</summary>
    public BeatScore AssertFinds(double[] truth, double from = 0.3, double? to = null)
    {
        double end = to ?? (SettledUs / 1e6) - 0.3;
        double Between(double time) => truth.Where(t => t < time).DefaultIfEmpty(-0.2).Max() + 0.135;
        BeatScore score = new ReferenceBeats(truth, [(-1, Between(from)), (Between(end), 1e9)]).Score(Times);
        Assert.True(score is { Hits: > 0, Extra: 0, Missed: 0 }, $"{score.Hits} found, {score.Extra} extra, {score.Missed} missed");
        return score;
    }

    public void OnBeat(Beat beat)
    {
        Assert.NotEmpty(States);
        Assert.True(beat.TimeUs >= SettledUs, "A beat came after its time was settled.");
        if (beat.IntervalUs > 0)
        {
            Assert.Equal(beat.TimeUs - Beats[^1].TimeUs, beat.IntervalUs);
        }

        Assert.False(beat.IsNormalToNormal
            && (beat.IntervalUs == 0 || beat.Label != BeatLabel.Normal || Beats[^1].Label != BeatLabel.Normal));
        Beats.Add(beat);
        Delays.Add(_fedSeconds - (beat.TimeUs / 1e6));
    }

    public void OnState(long timeUs, SignalState state)
    {
        Assert.True(timeUs >= SettledUs, "A state came after its time was settled.");
        Assert.True(States.Count == 0 ? timeUs == 0 : state != States[^1].State);
        States.Add(new StateChange(timeUs, state));
    }

    public void OnSettled(long timeUs)
    {
        Assert.True(timeUs >= SettledUs, "Settled time went back.");
        SettledUs = timeUs;
    }
}
