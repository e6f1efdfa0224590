using System;
using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Detection;
using HrvEdge.Core.Labelling;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core;

/// <summary>
/// Turns one channel's samples into labelled beats and signal states, in integer arithmetic and with no allocation
/// after construction. ECG needs about 100 Hz or more, and PPG about 25 Hz. Gain, offset and polarity do not matter, as
/// long as the samples span at most 24 bits.
/// </summary>
public sealed class BeatFinder
{
    // Work is done in ticks of fixed length, which is why the size of the caller's blocks changes nothing.
    private const int TickMs = 80;

    // Longer than the quiet between two beats at 30 bpm.
    private const int FlatAfterUs = 2_200_000;
    private const int LongestDelayUs = (PeakDetector.LongestDelayMs + (3 * TickMs)) * 1000;

    // After a longer break the electrodes may have moved.
    private const int RememberForUs = 2_000_000;

    private readonly SampleRate _rate;
    private readonly int[] _tick;
    private readonly long _tickUs;
    private readonly RangeWatch _watch = new();
    private readonly StretchReader _reader;
    private readonly RhythmLabeller _labeller;
    private readonly BeatStates _states = new();
    private readonly Timeline _timeline;
    private int _filled;
    private long _count;
    private long _nowUs;
    private long _stretchUs;
    private long _signalEndedUs;
    private long _lastBeatUs = -1;
    private bool _flat;

    public BeatFinder(SampleRate rate, SignalKind kind, IBeatSink sink)
        : this(rate, kind, sink, paper: null)
    {
    }

    internal BeatFinder(SampleRate rate, SignalKind kind, IBeatSink sink, PeakDetectorFactory? paper)
    {
        if (rate.Millihertz < LeastHertz(kind) * 900)
        {
            throw new ArgumentOutOfRangeException(nameof(rate), "The rate is too low to time beats.");
        }

        _rate = rate;
        _tick = new int[rate.SamplesIn(TickMs)];
        _tickUs = rate.TimeUs(_tick.Length);
        _reader = new StretchReader(rate, kind, _tick.Length, paper, OnSighted);
        _labeller = new RhythmLabeller(OnLabelled);
        _timeline = new Timeline(sink);
        _states.Lose();
    }

    /// <summary>Whether the usual beat points downwards. Beats are found all the same.</summary>
    public bool IsInverted => _reader.IsInverted;

    public void Push(int[] samples, int offset, int count)
    {
        while (count > 0)
        {
            int taken = Min(count, _tick.Length - _filled);
            Array.Copy(samples, offset, _tick, _filled, taken);
            offset += taken;
            count -= taken;
            _filled += taken;
            if (_filled == _tick.Length)
            {
                Tick();
            }
        }
    }

    /// <summary>Moves time on by samples that were not measured. No interval spans them.</summary>
    /// <param name="count">How many.</param>
    /// <param name="state">Why: <see cref="SignalState.Gap"/> or <see cref="SignalState.LeadOff"/>.</param>
    public void Skip(long count, SignalState state)
    {
        if (count <= 0)
        {
            return;
        }

        Finish();
        _count += count;
        _stretchUs = _nowUs = _rate.TimeUs(_count);
        _timeline.Pass(_nowUs, state);
        if (_nowUs - _signalEndedUs > RememberForUs)
        {
            _reader.Forget();
        }
    }

    /// <summary>Ends the recording, and gives the beats that were still pending.</summary>
    public void Finish()
    {
        if (_filled > 0)
        {
            Tick();
        }

        if (!_flat && _nowUs > _stretchUs)
        {
            // A whole stretch without movement is flat, however short.
            bool still = _watch.StillTicks * _tickUs >= _nowUs - _stretchUs;
            EndStretch(_nowUs, still);
        }

        _watch.Reset();
        _flat = false;
    }

    /// <summary>The lowest nominal rate. A rate measured from time stamps may fall short of it by a tenth.</summary>
    internal static int LeastHertz(SignalKind kind) => kind == SignalKind.Ecg ? 100 : 25;

    private void Tick()
    {
        int count = _filled;
        _filled = 0;
        _count += count;
        _nowUs = _rate.TimeUs(_count);
        _watch.Push(_tick, count);
        if (_flat)
        {
            // The tick in which the signal returns holds the step, so it is left out too.
            _flat = _watch.StillTicks > 1;
            _stretchUs = _nowUs;
            _timeline.Pass(_nowUs, SignalState.Flat);
            return;
        }

        _reader.Push(_tick, count, _nowUs - _stretchUs);
        long stillUs = _watch.StillTicks * _tickUs;
        if (stillUs >= FlatAfterUs)
        {
            EndStretch(_nowUs - stillUs, still: false);
            _reader.Forget();
            _timeline.Pass(_nowUs, SignalState.Flat);
            _flat = true;
            return;
        }

        long horizonUs = _nowUs - LongestDelayUs;
        if (_labeller.IsWaiting && _labeller.WaitingUs <= horizonUs)
        {
            _labeller.StopWaiting();
        }

        if (IsSilent(horizonUs))
        {
            PassSilence(horizonUs);
        }
    }

    private void EndStretch(long endUs, bool still)
    {
        _reader.Finish(_nowUs - _stretchUs);
        _labeller.Break();
        if (still)
        {
            _timeline.Pass(endUs, SignalState.Flat);
        }
        else if (IsSilent(endUs - 2_000_000) || _lastBeatUs < _stretchUs)
        {
            PassSilence(endUs);
        }
        else
        {
            _timeline.Pass(endUs, _timeline.State);
        }

        _signalEndedUs = endUs;
        _stretchUs = _nowUs;
    }

    private bool IsSilent(long untilUs) => untilUs - Max(_lastBeatUs, _stretchUs) > 500_000;

    private void PassSilence(long untilUs)
    {
        _states.Lose();
        _timeline.Pass(untilUs, WasClipped(untilUs) ? SignalState.Clipped : SignalState.Noisy);
    }

    private bool WasClipped(long untilUs) =>
        _watch.WasClipped((_nowUs - _timeline.SettledUs) / _tickUs, (_nowUs - untilUs) / _tickUs);

    private void OnSighted(Sighting sighting)
    {
        sighting.TimeUs += _stretchUs;

        // What looks like no beat and is followed by a still signal is the step into it.
        long stillUs = _watch.StillTicks * _tickUs;
        bool isStep =
            !sighting.LooksSinus && stillUs > 3 * _tickUs && sighting.TimeUs > _nowUs - stillUs - (2 * _tickUs);
        if (!isStep && sighting.TimeUs > _lastBeatUs && sighting.TimeUs >= _timeline.SettledUs
            && sighting.TimeUs < _nowUs)
        {
            _lastBeatUs = sighting.TimeUs;
            _labeller.Push(sighting);
        }
    }

    private void OnLabelled(Beat beat)
    {
        SignalState state = _states.After(beat, _labeller.IsIrregular);
        _timeline.Add(beat, WasClipped(beat.TimeUs) ? SignalState.Clipped : state);
    }
}
