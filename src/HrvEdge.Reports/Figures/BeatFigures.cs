using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Edits;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Reports.Charts;
using ScottPlot;

namespace HrvEdge.Reports.Figures;

/// <summary>A moment that somebody marked while recording.</summary>
internal sealed record Marker(double Seconds, string Text);

/// <summary>A stretch of a channel of any length, for watching and correcting its beats.</summary>
internal sealed record BeatFigures(BeatTrack Track, double FromS, double ToS)
{
    private const int MostSamplesInALine = 6000;
    private const int MostDotted = 400;
    private const int MostNumbered = 18;
    private const double LeastRangeMs = 100;

    public IReadOnlyList<TimeRange> Excluded { get; init; } = [];

    public IReadOnlyList<Marker> Markers { get; init; } = [];

    public bool IsPulse { get; init; }

    /// <summary>Whether it has the key, and bands over the intervals that deserve a look.</summary>
    public bool IsAnnotated { get; init; }

    public Figure Waveform(string title, HeldSamples samples) => new(title, "", null, chart =>
    {
        (long first, long end) = (samples.IndexAt(FromS), samples.IndexAt(ToS) + 2);

        // The scale is that of whole pages, so that it stays still while one is panned across.
        long page = Math.Max(1, (long)Math.Round((ToS - FromS) * samples.Hertz));
        (double low, double high) = samples.Extremes(first / page * page, ((first / page) + 2) * page);
        Waveform(chart, Chart.Around([low, high]), samples.Unit, color =>
        {
            if (samples.IsWhole && end - first <= MostSamplesInALine)
            {
                double[] values = samples.Read(first, (int)(end - first));
                chart.Curve([.. values.Select((_, i) => samples.SecondsAt(first + i))], values, color, width: 1.3f);
            }
            else
            {
                chart.Outline((from, to) => samples.Extremes(samples.IndexAt(from), samples.IndexAt(to) + 1), color);
            }
        });
    });

    /// <summary>With no unit, the heights mean nothing and get no scale.</summary>
    public Figure Waveform(string title, Coordinates[] line, CoordinateRange range, string? unit) =>
        new(title, "", null, chart => Waveform(chart, range, unit, color => chart.Curve(line, color, width: 1.4f)));

    /// <summary>The line joins adjacent normal-to-normal intervals only: those that HRV is made of.</summary>
    public Figure Intervals(string title) => new(title, "", null, chart =>
    {
        Beat[] all = Shown();
        Beat[] beats = Array.FindAll(all, beat => beat.IntervalUs > 0);
        double[] ms = [.. beats.Select(beat => beat.IntervalUs / 1e3).Order().DefaultIfEmpty(1000)];

        // Long intervals would flatten all the rest, so they are pinned to the top.
        double usualTop = beats.Where(beat => beat.Suspicion() != Suspicion.Long)
            .Select(beat => beat.IntervalUs / 1e3).DefaultIfEmpty(ms[^1]).Max();
        double ceiling = Math.Min(ms[^1], Math.Min(1.1 * usualTop, 2.5 * ms[ms.Length / 2]));
        double Height(Beat beat) => Math.Min(ceiling, beat.IntervalUs / 1e3);
        Shade(chart, all);
        chart.Curve(
            Array.ConvertAll(all, Seconds),
            [.. all.Select(beat => beat.IsNormalToNormal ? Height(beat) : double.NaN)],
            Ink(chart),
            width: all.Length > 1000 ? 0.8f : 1.3f);

        // Such as the pause after an ectopic beat.
        static bool IsMerelyLeftOut(Beat beat) => !beat.IsNormalToNormal && beat.Suspicion() == Suspicion.None;
        Beat[] leftOut = Array.FindAll(beats, IsMerelyLeftOut);
        Color grey = chart.Theme.Tint(chart.Theme.Muted, 0.7);
        chart.Marks(Array.ConvertAll(leftOut, Seconds), Array.ConvertAll(leftOut, Height), grey, size: 3);
        Mark(chart, Array.FindAll(beats, beat => !IsMerelyLeftOut(beat)), Height, beats.Length > 100 ? 3 : 4.5f);
        double middle = (ms[0] + ceiling) / 2;
        double half = 0.58 * Math.Max(LeastRangeMs, ceiling - ms[0]);
        Finish(chart, "ms", new(middle - half, middle + half));
    });

    private static double Seconds(Beat beat) => beat.TimeUs / 1e6;

    private static (string Key, Color Color, MarkerShape Shape, Color? Band) LookOf(Suspicion kind, Theme theme) =>
        kind switch
        {
            Suspicion.Long => ("Long interval", theme.Danger, MarkerShape.OpenTriangleUp, theme.LongFill),
            Suspicion.Ectopic => ("Ectopic", theme.Warning, MarkerShape.OpenDiamond, theme.EctopicFill),
            _ => ("Doubtful", theme.Danger, MarkerShape.Eks, null),
        };

    private Color Ink(Chart chart) => IsPulse ? chart.Theme.Fit : chart.Theme.Data;

    /// <summary>With one more on either side, so that lines and bands reach the edges.</summary>
    private Beat[] Shown()
    {
        int first = Math.Max(0, Track.CountBefore((long)(FromS * 1e6)) - 1);
        return Track.Beats[first..Math.Min(Track.Beats.Length, Track.CountBefore((long)(ToS * 1e6)) + 1)];
    }

    private void Waveform(Chart chart, CoordinateRange range, string? unit, Action<Color> trace)
    {
        Beat[] beats = Shown();
        Shade(chart, beats);
        trace(Ink(chart));

        // In a row above the trace, where they hide none of it.
        double row = range.Max + (0.08 * range.Span);
        Mark(chart, beats, _ => row, beats.Length > 100 ? 3 : 6);
        foreach (Beat beat in IsAnnotated && beats.Length <= MostNumbered ? beats : [])
        {
            double middle = Seconds(beat) - (beat.IntervalUs / 2e6);
            if (beat.IntervalUs > 0 && Math.Min(middle - FromS, ToS - middle) > 0.02 * (ToS - FromS))
            {
                chart.Label($"{beat.IntervalUs / 1e3:0}", middle, row, Alignment.MiddleCenter, chart.Theme.Muted);
            }
        }

        Finish(chart, unit, new(range.Min, range.Max + (0.18 * range.Span)));
    }

    private void Finish(Chart chart, string? unit, CoordinateRange range)
    {
        chart.Y(unit ?? "", range, unit is null ? Scale.None : Scale.Linear);
        Marker[] shown = [.. Markers.Where(marker => marker.Seconds >= FromS && marker.Seconds <= ToS)];
        foreach ((double seconds, string text) in shown.Take(MostDotted))
        {
            chart.Line(chart.Theme.Text, null, dashed: true, new(seconds, range.Min), new(seconds, range.Max));
            if (IsAnnotated && shown.Length <= MostNumbered)
            {
                chart.Label($"  {text}", seconds, range.Min, Alignment.LowerLeft);
            }
        }
    }

    private void Shade(Chart chart, Beat[] beats)
    {
        Theme theme = chart.Theme;
        chart.Strip(hasKey: IsAnnotated);
        chart.X("", new(FromS, ToS), Scale.Time);
        Color poor = theme.Tint(theme.Muted, 0.14);
        chart.Bands(
            [.. Track.Stretches((long)(FromS * 1e6), (long)(ToS * 1e6))
                .Where(part => part.State != SignalState.Good)
                .Select(part => new CoordinateRange(part.FromUs / 1e6, part.ToUs / 1e6))],
            poor,
            key: null);
        chart.Hatching([.. Excluded.Select(range => new CoordinateRange(range.FromUs / 1e6, range.ToUs / 1e6))]);
        if (!IsAnnotated)
        {
            return;
        }

        chart.Key("Normal", Ink(chart), MarkerShape.FilledCircle);
        foreach (Suspicion kind in Enum.GetValues<Suspicion>()[1..])
        {
            (string key, Color color, MarkerShape shape, Color? band) = LookOf(kind, theme);
            chart.Key(key, color, shape, band);
            chart.Bands(
                [.. beats.Where(beat => band is not null && beat.Suspicion() == kind)
                    .Select(beat => new CoordinateRange((beat.TimeUs - beat.IntervalUs) / 1e6, Seconds(beat)))],
                band ?? color,
                key: null);
        }

        chart.Key("Poor signal or rhythm", poor, MarkerShape.None, poor);
        if (Excluded.Count > 0)
        {
            chart.HatchingKey("Excluded");
        }
    }

    private void Mark(Chart chart, Beat[] beats, Func<Beat, double> height, float dot)
    {
        foreach (IGrouping<Suspicion, Beat> kind in beats.GroupBy(beat => beat.Suspicion()).OrderBy(kind => kind.Key))
        {
            (double[] x, double[] y) = ([.. kind.Select(Seconds)], [.. kind.Select(height)]);
            if (kind.Key != Suspicion.None)
            {
                (_, Color color, MarkerShape shape, _) = LookOf(kind.Key, chart.Theme);
                chart.Marks(x, y, color, null, shape, x.Length > 60 ? 4.5f : 8.5f);
            }
            else if (beats.Length <= MostDotted)
            {
                chart.Marks(x, y, Ink(chart), size: dot);
            }
        }
    }
}
