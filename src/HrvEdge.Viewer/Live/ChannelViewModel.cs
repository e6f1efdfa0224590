using CommunityToolkit.Mvvm.ComponentModel;
using HrvEdge.Reports.Charts;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Live;

/// <summary>A channel's waveform, signal state and heart rate.</summary>
internal sealed partial class ChannelViewModel(ChannelHistory history) : ObservableObject
{
    private readonly WaveTracer _tracer = new();
    private (double, long) _waveShows;

    public ChannelHistory History => history;

    public string Name { get; } = history.Status.Name.ToUpperInvariant();

    public bool IsPulse { get; } = history.Status.Signal == "ppg";

    public string Caption { get; } = $"{history.Status.RateHz:0.###} Hz";

    public string RateTitle => IsPulse ? "Pulse rate" : "Heart rate";

    public string VariabilityTitle => IsPulse ? "Pulse rate variability" : "Variability";

    [ObservableProperty]
    public partial Figure? Wave { get; private set; }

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

    /// <summary>The pulse arrival time, where the device gives one.</summary>
    [ObservableProperty]
    public partial string? Arrival { get; private set; }

    public void Refresh(double end, double now, bool sendsWave, string? absence)
    {
        if ((end, history.Beats.Version) != _waveShows)
        {
            _waveShows = (end, history.Beats.Version);
            Wave = _tracer.Draw(history, end);
        }

        ChannelStatus status = history.Status;
        NoWave = Wave is not null ? null
            : absence ?? (sendsWave ? "No waveform is arriving." : "This device does not publish its waveform.");
        State = absence is null && status.State is { } state ? Words.State(Received.Text(state)) : null;
        IsGood = status.State == "good";
        HeartRate = absence is null && status.HeartRateBpm is { } bpm ? $"{bpm:F0}" : null;
        string reason = absence ?? $"Withheld: {Received.Text(status.Withheld ?? "by the device")}";
        NoHeartRate = HeartRate is null ? reason : null;
        Arrival = absence is not null || history.Arrival is not { } pat || now - pat.EndS > 3 * (pat.EndS - pat.StartS)
            ? null
            : pat.PatMs is double ms ? $"Pulse arrival {ms:F0} ms" : $"Pulse arrival withheld: {pat.Withheld}";
    }
}
