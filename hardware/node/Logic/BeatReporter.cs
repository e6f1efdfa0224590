using HrvEdge.Core;
using HrvEdge.Core.Hrv;

namespace HrvEdge.Node;

/// <summary>Finds the beats, and sends each with the RMSSD of the last minute.</summary>
internal sealed class BeatReporter : IReporter, IBeatSink
{
    private const int WindowUs = 60_000_000;
    private const int MostIntervals = 240;
    private const int LongestQuietUs = 1_000_000;

    private readonly LineWriter _lines;
    private readonly BeatFinder _finder;
    private readonly RunningHrv _running = new(MostIntervals);
    private readonly int[] _sample = new int[1];
    private SignalState _state;
    private long _toldUs;

    public BeatReporter(LineWriter lines, int hertz, SignalKind kind)
    {
        _lines = lines;
        _finder = new BeatFinder(SampleRate.FromHertz(hertz), kind, this);
    }

    public void Add(int sample)
    {
        _lines.Index++;
        _sample[0] = sample;
        _finder.Push(_sample, 0, 1);
    }

    public void AddLeadOff() => Skip(1, SignalState.LeadOff);

    public void AddMissed(int count) => Skip(count, SignalState.Gap);

    public void Flush()
    {
    }

    public void OnBeat(Beat beat)
    {
        _running.StartAt(beat.TimeUs - WindowUs);
        _running.Add(beat);
        Begin('B', beat.TimeUs);
        _lines.Add(beat.IntervalUs);
        _lines.Add((int)beat.Label);
        _lines.Add((int)beat.Reason);
        _lines.Add((beat.IsNormalToNormal ? 1 : 0) + (beat.IsCloseCall ? 2 : 0));
        _lines.Add(beat.JitterUs);

        // Withheld unless adjacent normal intervals fill half of the minute.
        HrvSums sums = _running.Sums;
        if (_state == SignalState.Good && (long)sums.DifferenceCount * sums.MeanNnUs >= WindowUs / 2)
        {
            _lines.Add(sums.RmssdUs);
        }

        _lines.End();
    }

    public void OnState(long timeUs, SignalState state)
    {
        TellState(timeUs, 1);
        _state = state;
    }

    public void OnSettled(long timeUs) => TellState(timeUs, LongestQuietUs);

    private void Skip(int count, SignalState state)
    {
        _lines.Index += count;
        _finder.Skip(count, state);
    }

    private void TellState(long untilUs, int leastUs)
    {
        if (untilUs - _toldUs >= leastUs)
        {
            Begin('S', untilUs);
            _lines.End();
        }
    }

    private void Begin(char type, long timeUs)
    {
        _toldUs = timeUs;
        _lines.Begin(type);
        _lines.Add(timeUs);
        _lines.Add((int)_state);
    }
}
