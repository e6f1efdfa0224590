using HrvEdge.Analysis;
using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Model;
using ScottPlot;

namespace HrvEdge.Reports.Figures;

/// <summary>The figures that run along the recording's time.</summary>
internal static class TimeFigures
{
    public const string TimeLabel = "Time from the start of the recording";

    private const MarkerShape Beyond = MarkerShape.OpenTriangleUp;

    /// <summary>A short stretch of a recording that has a waveform, with the beats found in it.</summary>
    public static Figure Waveform(AnalysedRecording recording, string title, double fromS, double toS) => new(
        title, "The samples as recorded, with each beat that was found.", Withheld: null, chart =>
        {
            Waveform waveform = recording.Source.Waveform!;
            (TimeSpan from, TimeSpan to) = (TimeSpan.FromSeconds(fromS), TimeSpan.FromSeconds(toS));
            double[] samples = waveform.Excerpt(from, to);
            long first = waveform.Indices(from, to).First;
            ShadeStates(chart, recording, fromS, toS);
            double[] times = [.. samples.Select((_, i) => waveform.Times.SecondsAt(first + i))];
            chart.Curve(times, samples, chart.Theme.Data, width: 1);

            // In a row above the trace, where they hide none of it.
            CoordinateRange range = Chart.Around(samples);
            Beat[] beats = [.. recording.Beats.Beats];
            void Mark(BeatLabel label, string key, Color color, MarkerShape shape, float size)
            {
                double[] times = [.. beats.Where(beat => beat.Label == label).Select(beat => beat.TimeUs / 1e6)
                    .Where(t => t >= fromS && t < toS)];
                chart.Marks(
                    times, Array.ConvertAll(times, _ => range.Max + (0.03 * range.Span)), color, key, shape, size);
            }

            Mark(BeatLabel.Normal, "Normal", chart.Theme.Muted, MarkerShape.FilledCircle, 5);
            Mark(BeatLabel.Ectopic, "Ectopic", chart.Theme.Warning, MarkerShape.OpenDiamond, 8);
            Mark(BeatLabel.Doubtful, "Doubtful", chart.Theme.Danger, MarkerShape.Eks, 6);
            chart.X(TimeLabel, new(fromS, toS), Scale.Time);
            string unit = waveform.Data.VoltsPerCount is null ? "counts" : "mV";
            chart.Y(
                Phrases.WithUnit(recording.Input.Signal.ToUpperInvariant(), unit),
                new(range.Min, range.Max + (0.1 * range.Span)));
        });

    public static Figure Tachogram(AnalysedSpan recording) => new(
        "Tachogram",
        "Each interval at the time it ends. The line joins those used, after correction and before detrending.",
        recording.Span.Corrected is { Series.Count: 0, Changes.Count: 0 } ? "there are no intervals" : null,
        chart =>
        {
            (IntervalSeries series, IReadOnlyList<IntervalChange> changes, _) = recording.Span.Corrected;
            (double fromS, double toS) = (recording.Span.Start.TotalSeconds, recording.Span.End.TotalSeconds);
            ShadeStates(chart, recording, fromS, toS);

            // One long dropout would flatten all the rest, so it is pinned to the top and its length given.
            double ceiling = series.Count == 0
                ? double.MaxValue
                : Math.Max(1.2 * series.Ms.Max(), 2 * series.Ms.Average());
            void Mark(Func<IntervalChange, double?> ms, string key, Color color, MarkerShape shape)
            {
                IntervalChange[] marked = [.. changes.Where(change => ms(change) is not null)];
                chart.Marks(
                    [.. marked.Select(change => change.TimeS)], [.. marked.Select(change => ms(change)!.Value)],
                    color, key, shape, marked.Length > 300 ? 3 : 5);
            }

            (Color danger, double longest) = (chart.Theme.Danger, changes.Max(change => change.MeasuredMs) ?? 0);
            Mark(c => c.MeasuredMs <= ceiling ? c.MeasuredMs : null, "Not used", danger, MarkerShape.Eks);
            Mark(c => c.MeasuredMs > ceiling ? ceiling : null, $"Up to {longest:0} ms", danger, Beyond);
            string? key = changes.Count > 0 ? "Used" : null;
            chart.Curve(WithBreaks(series), chart.Theme.Data, key, width: series.Count > 1000 ? 0.7f : 1.2f);
            Mark(change => change.UsedMs, "Repair", chart.Theme.Fit, MarkerShape.OpenDiamond);
            chart.X(TimeLabel, new(fromS, toS), Scale.Time);
            chart.Y("Interval (ms)", Chart.Around(
                series.Ms.Concat(changes.Select(change => Math.Min(ceiling, change.MeasuredMs ?? double.NaN)))));
        });

    /// <summary>One or two metrics of the same unit, over successive windows.</summary>
    public static Figure Trend(IReadOnlyList<HrvResult> windows, Scale scale, params string[] keys)
    {
        Metric[] metrics = Array.ConvertAll(keys, key => MetricTable.Find(key)!);
        HrvResult[] withheld = [.. windows.Where(window => window.Metrics[keys[0]] is null)];
        string? reason = withheld.CountBy(window => window.Withheld[keys[0]]).OrderByDescending(count => count.Value)
            .FirstOrDefault().Key;
        return new Figure(
            string.Join(" and ", metrics.Select(metric => metric.Label)),
            $"In windows of {Wording.Duration((windows[0].End - windows[0].Start).TotalSeconds)}."
                + (reason is null ? "" : $" Withheld in {withheld.Length} of {windows.Count}, most often: {reason}."),
            withheld.Length == windows.Count ? reason : null,
            chart =>
            {
                chart.Bands([.. withheld.Select(w => new CoordinateRange(w.Start.TotalSeconds, w.End.TotalSeconds))],
                    Shade(chart), "Withheld");
                double[] times = [.. windows.Select(window => (window.Start + window.End).TotalSeconds / 2)];
                double[][] lines = Array.ConvertAll(keys, key => windows
                    .Select(window => window.Metrics[key] ?? double.NaN)
                    .Select(value => scale != Scale.Log ? value : value > 0 ? Math.Log10(value) : double.NaN)
                    .ToArray());
                foreach ((int i, double[] values) in lines.Index())
                {
                    (Color color, MarkerShape shape) = i == 0
                        ? (chart.Theme.Data, MarkerShape.FilledCircle)
                        : (chart.Theme.Tint(chart.Theme.Fit, 0.65), MarkerShape.OpenDiamond);
                    chart.Curve(times, values, color, width: i == 0 ? 1.3f : 0.9f);
                    chart.Marks(times, values, color, keys.Length > 1 ? metrics[i].Label : null, shape,
                        times.Length > 60 ? 2 : 6);
                }

                chart.X(TimeLabel, new(windows[0].Start.TotalSeconds, windows[^1].End.TotalSeconds), Scale.Time);
                string unit = metrics[0].Unit is "" ? "Ratio" : metrics[0].Unit;
                chart.Y(unit, Chart.Around(lines.SelectMany(values => values)), scale);
            });
    }

    private static IEnumerable<Coordinates> WithBreaks(IntervalSeries series)
    {
        for (int i = 0; i < series.Count; i++)
        {
            if (!series.Follows[i])
            {
                yield return new Coordinates(Math.BitDecrement(series.TimesS[i]), double.NaN);
            }

            yield return new Coordinates(series.TimesS[i], series.Ms[i]);
        }
    }

    private static Color Shade(Chart chart) => chart.Theme.Tint(chart.Theme.Warning, 0.14);

    private static void ShadeStates(Chart chart, AnalysedSpan recording, double fromS, double toS)
    {
        var poor = recording.Stretches()
            .FindAll(part => part.State != SignalState.Good && part.ToS > fromS && part.FromS < toS);
        string[] names = [.. poor.Select(part => Phrases.Spaced(part.State.Name())).Distinct()];
        string key = names.Length is 1 or 2 ? string.Join(" or ", names) : "poor signal or rhythm";
        chart.Bands([.. poor.Select(part => new CoordinateRange(part.FromS, part.ToS))], Shade(chart),
            char.ToUpperInvariant(key[0]) + key[1..]);
    }
}
