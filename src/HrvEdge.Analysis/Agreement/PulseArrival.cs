using HrvEdge.Analysis.Metrics;
using HrvEdge.Core;

namespace HrvEdge.Analysis.Agreement;

/// <summary>The time from the R wave to the top of the pulse, over the normal beats of one window.</summary>
/// <param name="StartS">The window holds the pulses from this time.</param>
/// <param name="EndS">And before this one.</param>
/// <param name="Pairs">How many normal pulses have their normal R wave.</param>
/// <param name="QuartilesMs">The lower quartile, median and upper quartile; null if they are withheld.</param>
/// <param name="Withheld">Why, or null.</param>
internal sealed record ArrivalWindow(double StartS, double EndS, int Pairs, double[]? QuartilesMs, string? Withheld);

/// <summary>
/// Gives the pulse arrival time of each window as soon as an ECG and a PPG on one time axis have both passed it, in
/// constant memory. Call it from one thread at a time.
/// </summary>
internal sealed class PulseArrival
{
    public const int WindowSeconds = 30;
    public const int StepSeconds = 5;

    /// <summary>From the R wave to the top of the pulse at a finger, roughly.</summary>
    public const double UsualS = 0.4;

    // No pulse reaches an ear sooner, or a toe later.
    private const double ShortestMs = 100, LongestMs = 800;
    private const long Second = 1_000_000;

    // A side that is this far behind has ended, and is no longer waited for.
    private const long LongestWaitUs = 120 * Second;

    private readonly Side _ecg, _ppg;
    private readonly Action<ArrivalWindow> _onWindow;
    private long _endUs = WindowSeconds * Second;

    public PulseArrival(Action<ArrivalWindow> onWindow) => (_ecg, _ppg, _onWindow) = (new(this), new(this), onWindow);

    public IBeatSink Ecg => _ecg;

    public IBeatSink Ppg => _ppg;

    private void CloseWindows()
    {
        long settledUs = Math.Max(
            Math.Min(_ecg.SettledUs, _ppg.SettledUs), Math.Max(_ecg.SettledUs, _ppg.SettledUs) - LongestWaitUs);
        for (; _endUs <= settledUs; _endUs += StepSeconds * Second)
        {
            long startUs = _endUs - (WindowSeconds * Second);
            _onWindow(Measure(startUs, _ecg.Log.Beats(startUs - Second, _endUs), _ppg.Log.Beats(startUs, _endUs)));
            _ecg.Log.ForgetBefore(startUs);
            _ppg.Log.ForgetBefore(startUs);
        }
    }

    private ArrivalWindow Measure(long startUs, ReadOnlySpan<Beat> waves, ReadOnlySpan<Beat> pulses)
    {
        static double[] Times(ReadOnlySpan<Beat> beats) => Array.ConvertAll(beats.ToArray(), beat => beat.TimeUs / 1e6);

        string? withheld = Needs.TooFew(waves.Length, PairedValues.LeastPairs, "beats in the ECG")
            ?? Needs.TooFew(pulses.Length, PairedValues.LeastPairs, "pulses in the PPG");
        List<BeatPair> pairs = withheld is null ? new BeatPairing(Times(waves), Times(pulses)).OnOneClock(UsualS) : [];
        var paired = PairedBeats.Of(waves, pulses, pairs, everyIntervalCounts: false);
        withheld ??= pairs.Count == 0 ? "the pulses are not in step with the ECG"
            : paired.DelayQuartilesMs is [_, < ShortestMs or > LongestMs, _]
                ? "the delay is not one that a pulse can have"
            : paired.DelayWithheld;
        double[]? quartiles = withheld is null ? paired.DelayQuartilesMs : null;
        return new ArrivalWindow(startUs / 1e6, _endUs / 1e6, paired.DelaysMs.Length, quartiles, withheld);
    }

    private sealed class Side(PulseArrival owner) : IBeatSink
    {
        public BeatLog Log { get; } = new();

        public long SettledUs { get; private set; }

        public void OnBeat(Beat beat) => Log.Add(beat);

        public void OnState(long timeUs, SignalState state)
        {
        }

        public void OnSettled(long timeUs)
        {
            SettledUs = timeUs;
            owner.CloseWindows();
        }
    }
}
