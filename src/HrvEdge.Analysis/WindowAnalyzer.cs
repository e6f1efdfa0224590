using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Core.Hrv;

namespace HrvEdge.Analysis;

/// <summary>
/// Gives the HRV of each window as soon as it is complete, in constant memory. Windows start at whole steps from the
/// start of the recording. An interval is in a window when both of its beats lie at or after the start and before the
/// end. Call it from one thread at a time.
/// </summary>
public sealed class WindowAnalyzer : IBeatSink
{
    private const long ShortestUsualIntervalUs = 200_000;

    private readonly long _windowUs;
    private readonly long _stepUs;
    private readonly AnalysisSettings _settings;
    private readonly Action<HrvResult> _onWindow;
    private readonly RunningHrv _running;
    private readonly BeatLog _log = new();
    private long _nextStartUs;
    private long _summedUs;
    private long _settledUs;

    /// <exception cref="UsageException">The window or step is out of range, or the settings conflict.</exception>
    public WindowAnalyzer(TimeSpan window, TimeSpan step, AnalysisSettings settings, Action<HrvResult> onWindow)
    {
        if (window < TimeSpan.FromSeconds(1) || window > TimeSpan.FromHours(24) || step < TimeSpan.FromSeconds(0.1))
        {
            throw new UsageException("A window lasts from 1 s to 24 h, and its step is 0.1 s or more.");
        }

        (_windowUs, _stepUs) = (window.ToMicroseconds(), step.ToMicroseconds());
        (_settings, _onWindow) = (settings.Checked(), onWindow);
        _running = new RunningHrv((int)(_windowUs / ShortestUsualIntervalUs), settings.EveryIntervalCounts);
    }

    /// <summary>The beats and states held in memory.</summary>
    internal int Held => _log.Count;

    /// <summary>Leaves out the windows that start before a time. Call it before the first beat.</summary>
    internal void StartAt(TimeSpan time) => _nextStartUs = (time.ToMicroseconds() + _stepUs - 1) / _stepUs * _stepUs;

    public void OnBeat(Beat beat) => _log.Add(beat);

    public void OnState(long timeUs, SignalState state) => _log.Add(timeUs, state);

    public void OnSettled(long timeUs)
    {
        _settledUs = Math.Max(_settledUs, timeUs);
        while (_nextStartUs + _windowUs <= _settledUs)
        {
            HrvResult result = Measure(_nextStartUs, _nextStartUs + _windowUs);
            _nextStartUs += _stepUs;
            _onWindow(result);
        }

        _log.ForgetBefore(_settledUs - _windowUs);
    }

    /// <summary>The newest stretch of one window's length, or all that there is so far if that is less.</summary>
    public HrvResult Current() => Measure(Math.Max(0, _settledUs - _windowUs), _settledUs);

    /// <summary>Neither edge ever moves back, so each beat enters and leaves the running sums once.</summary>
    private HrvResult Measure(long startUs, long endUs)
    {
        _running.StartAt(startUs);
        foreach (Beat beat in _log.Beats(Math.Max(startUs, _summedUs), endUs))
        {
            _running.Add(beat);
        }

        _summedUs = endUs;
        var span = new SpanAnalysis(
            _log.Beats(startUs, endUs), _log.States(startUs, endUs), startUs, endUs, _settings, _running.Sums);
        return span.Measure();
    }
}
