using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Formats.Beats;
using HrvEdge.Reports;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Figures;

namespace HrvEdge.Viewer.Live;

/// <summary>The figures under the waveforms. Each has a copy of what it needs, for another thread.</summary>
internal static class LiveFigures
{
    private const double TachogramSeconds = 300;
    private const double ShortestTachogram = 60;
    private const double TrendSeconds = 3600;

    // A longer window would take long enough to hold up the waveform.
    private const double LongestWindowSeconds = 1800;

    public static Figure Tachogram(ChannelHistory channel, double now)
    {
        double end = Math.Max(now, channel.NewestBeatSeconds);
        BeatTrack track = channel.Track(end - TachogramSeconds, end);
        if (track.Beats.Length == 0)
        {
            return Figure.Absent("Tachogram", "no beats have been received");
        }

        double start = Math.Floor(track.Beats[0].TimeUs / 1e6);
        return new BeatFigures(track, start, Math.Max(end + 2, start + ShortestTachogram))
        {
            IsAnnotated = true,
            IsPulse = channel.Status.Signal == "ppg",
        }.Intervals("Tachogram");
    }

    /// <summary>LF/HF needs more than a short window, so it comes from the longest.</summary>
    public static Figure[] Trends(ChannelHistory channel, int windowSeconds)
    {
        Figure Trend(int seconds, string title, params string[] keys) =>
            channel.Windows.GetValueOrDefault(seconds) is { Items: [_, .., var last] } windows
                ? TimeFigures.Trend(
                    windows.Between(last.End.TotalSeconds - TrendSeconds, double.MaxValue), Scale.Linear, keys).AsStrip()
                : Figure.Absent(title, $"needs two windows of {Wording.Duration(seconds)}");

        return
        [
            Trend(windowSeconds, "RMSSD and SDNN", "rmssd_ms", "sdnn_ms"),
            Trend(channel.Windows.Keys.DefaultIfEmpty().Max(), "LF/HF", "lf_hf"),
        ];
    }

    /// <summary>
    /// The spectrum and Poincaré plot behind one of the device's windows, from its beats and settings. The device's
    /// own numbers and reasons decide what is shown, since it knows more of the signal.
    /// </summary>
    public static Figure[] Of(HrvResult? window, ChannelHistory channel)
    {
        BeatTrack? track = (window?.End - window?.Start)?.TotalSeconds is > 0 and <= LongestWindowSeconds
            ? channel.Track(window!.Start.TotalSeconds, window.End.TotalSeconds - 1e-7)
            : null;
        string? absence = window is null ? "no window has been received"
            : track is null || window.Settings is null ? "the window's length or settings are beyond this viewer"
            : track.Beats.Length < window.Quality.Beats
                ? $"{track.Beats.Length} of the window's {window.Quality.Beats} beats have been received"
            : null;
        if (absence is not null)
        {
            return [Figure.Absent("Spectrum", absence), Figure.Absent("Poincaré plot", absence)];
        }

        var beats = new SpanAnalyzer();
        (track! with { EndUs = (long)window!.End.TotalMicroseconds }).Replay(beats);
        SpanAnalysis span = beats.Analyze(window.Settings!, window.Start, window.End);
        Figure Checked(Figure figure, string key) =>
            figure.OneAtATime(span) with { Withheld = figure.Withheld ?? MetricTable.Find(key)!.Needs.Unmet(span) };

        var analysed = new AnalysedSpan(beats, span, window);
        return
        [
            Checked(SpectrumFigures.Bands(analysed), "hf_ms2"),
            Checked(NonlinearFigures.PoincarePlot(analysed), "sd1_ms"),
        ];
    }
}
