using HrvEdge.Analysis;
using HrvEdge.Analysis.Quality;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Live;

/// <summary>What has been received of one channel.</summary>
internal sealed class ChannelHistory(ChannelStatus status, IEnumerable<int> windowSeconds)
{
    public ChannelStatus Status { get; set; } = status;

    public WaveHistory Wave { get; } = new();

    public Timeline<(long Seq, Beat Beat)> Beats { get; } = new(item => item.Beat.TimeUs / 1e6);

    public Timeline<StateChange> States { get; } = new(change => change.TimeUs / 1e6);

    /// <summary>By their length in seconds.</summary>
    public Dictionary<int, Timeline<HrvResult>> Windows { get; } = windowSeconds.Distinct()
        .ToDictionary(seconds => seconds, _ => new Timeline<HrvResult>(window => window.End.TotalSeconds));

    public PatMessage? Arrival { get; set; }

    public double NewestBeatSeconds => Beats.Items is [.., var last] ? last.Beat.TimeUs / 1e6 : 0;

    public void Trim(Allowance allowance)
    {
        Wave.Trim(allowance.Samples);
        Beats.Trim(allowance.Beats);
        States.Trim(allowance.Beats);
        foreach (Timeline<HrvResult> windows in Windows.Values)
        {
            windows.Trim(allowance.Windows);
        }
    }

    /// <summary>A copy of a stretch. Where a beat was not received, the next one ends no interval.</summary>
    public BeatTrack Track(double fromS, double toS)
    {
        (long Seq, Beat Beat)[] received = [.. Beats.Between(fromS, toS).DistinctBy(item => item.Beat.TimeUs)];
        Beat[] beats =
        [
            .. received.Select((item, i) => i == 0 || item.Seq == received[i - 1].Seq + 1
                ? item.Beat
                : new Beat(item.Beat.TimeUs, 0, item.Beat.Label, item.Beat.Reason, isNormalToNormal: false)),
        ];
        return new BeatTrack(beats, States.Between(0, toS), (long)(toS * 1e6));
    }
}
