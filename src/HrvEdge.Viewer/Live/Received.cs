using System.Collections.ObjectModel;
using System.Text.Json;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Quality;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Live;

/// <summary>Messages as the values that figures and files take, cut to a size that is safe to keep.</summary>
internal static class Received
{
    private const int LongestText = 200;
    private const int MostReasons = 8;

    private static readonly Dictionary<string, BeatLabel> Labels = ByName<BeatLabel>(Names.Name);
    private static readonly Dictionary<string, BeatReason> Reasons = ByName<BeatReason>(Names.Name);
    private static readonly Dictionary<string, SignalState> States = ByName<SignalState>(Names.Name);

    /// <summary>On one line, and short.</summary>
    public static string Text(string text) =>
        string.Concat(text.Take(LongestText).Select(c => char.IsControl(c) ? ' ' : c))
        + (text.Length > LongestText ? "…" : "");

    public static SignalState State(string name) => States.GetValueOrDefault(name, SignalState.Noisy);

    public static Beat Beat(BeatMessage beat) => new(
        (long)Math.Round(beat.TimeS * 1e6),
        beat.RrMs * 1e3 is < int.MaxValue and double us ? (int)Math.Round(us) : 0,
        Labels.GetValueOrDefault(beat.Label, BeatLabel.Doubtful),
        Reasons.GetValueOrDefault(beat.Reason ?? ""),
        beat.Nn && beat.RrMs * 1e3 is >= 1 and < int.MaxValue);

    public static HrvResult Window(HrvMessage window)
    {
        Dictionary<string, string> reasons =
            window.Withheld.Values.Distinct().Take(MostReasons).ToDictionary(r => r, Text);
        var metrics = new OrderedDictionary<string, double?>(MetricTable.All.Count);
        var withheld = new OrderedDictionary<string, string>();
        foreach (Metric metric in MetricTable.All)
        {
            string? reason = window.Withheld.GetValueOrDefault(metric.Key);
            if ((metrics[metric.Key] = reason is null ? window.Metrics.GetValueOrDefault(metric.Key) : null) is null)
            {
                withheld[metric.Key] = reason is null
                    ? "the device does not give it"
                    : reasons.GetValueOrDefault(reason, "by the device");
            }
        }

        (TimeSpan start, TimeSpan end) = (TimeSpan.FromSeconds(window.StartS), TimeSpan.FromSeconds(window.EndS));
        return new(start, end, metrics, withheld, Quality(window.Quality)) { Settings = Settings(window.Settings) };
    }

    private static Dictionary<string, T> ByName<T>(Func<T, string> name)
        where T : struct, Enum => Enum.GetValues<T>().ToDictionary(name);

    private static SpanQuality Quality(WindowQuality quality) => new()
    {
        State = State(quality.State),
        StatePercent = ReadOnlyDictionary<SignalState, double>.Empty,
        CoveragePercent = Math.Clamp(quality.CoveragePct, 0, 100),
        Beats = quality.Beats,
        EctopicBeats = quality.EctopicBeats,
        DoubtfulBeats = quality.DoubtfulBeats,
    };

    /// <summary>Null if they are missing, or are not settings that this program has.</summary>
    private static AnalysisSettings? Settings(JsonElement? json)
    {
        try
        {
            return json is { ValueKind: JsonValueKind.Object } given
                ? given.EnumerateObject().Aggregate(AnalysisSettings.Default, (settings, pair) => pair.Name == "preset"
                    ? AnalysisSettings.FromPreset($"{pair.Value}")
                    : settings.With(pair.Name, $"{pair.Value}")).Checked()
                : null;
        }
        catch (Exception fault) when (fault is UsageException or InvalidOperationException)
        {
            return null;
        }
    }
}
