using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Live;
using HrvEdge.Viewer.Plots;

namespace HrvEdge.Viewer.ViewModels;

/// <summary>A channel's waveform, signal state and heart rate.</summary>
internal sealed partial class ChannelViewModel(ChannelHistory history) : ObservableObject
{
    private readonly WaveTracer _tracer = new();
    private (double, BeatMessage?) _waveShows;

    public ChannelHistory History => history;

    public string Name { get; } = history.Status.Name.ToUpperInvariant();

    public bool IsPulse { get; } = history.Status.Signal == "ppg";

    public string Caption { get; } =
        $"{history.Status.RateHz:0.###} Hz{(history.Status.MvPerCount is null ? "" : "  ·  mV")}";

    public string RateTitle => IsPulse ? "Pulse rate" : "Heart rate";

    public string VariabilityTitle => IsPulse ? "Pulse rate variability" : "Variability";

    [ObservableProperty]
    public partial Trace Wave { get; private set; } = Trace.Empty;

    /// <summary>Why there is no waveform to show.</summary>
    [ObservableProperty]
    public partial string? NoWave { get; private set; }

    [ObservableProperty]
    public partial string? State { get; private set; }

    [ObservableProperty]
    public partial bool IsGood { get; private set; }

    [ObservableProperty]
    public partial string? HeartRate { get; private set; }

    [ObservableProperty]
    public partial string? NoHeartRate { get; private set; }

    public void Refresh(double end, bool sendsWave, string? absence)
    {
        if ((end, history.NewestBeat) != _waveShows)
        {
            _waveShows = (end, history.NewestBeat);
            Wave = _tracer.Draw(history, end);
        }

        ChannelStatus status = history.Status;
        NoWave = Wave.Line.Length > 0 ? null
            : absence ?? (sendsWave ? "Waiting for the waveform…" : "This device does not publish its waveform.");
        State = absence is null && status.State is { } state ? Words.State(state) : null;
        IsGood = status.State == "good";
        HeartRate = absence is null && status.HeartRateBpm is { } bpm ? $"{bpm:F0}" : null;
        NoHeartRate = HeartRate is null ? absence ?? $"Withheld: {status.Withheld}" : null;
    }
}
