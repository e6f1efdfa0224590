using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Settings;
using HrvEdge.Analysis.Spectra;
using HrvEdge.Reports.Charts;
using ScottPlot;

namespace HrvEdge.Reports.Figures;

internal enum SpectrumAxes
{
    Linear,
    SemiLog,
    LogLog,
}

internal static class SpectrumFigures
{
    private const string FrequencyLabel = "Frequency (Hz)";
    private const string DensityLabel = "Density (ms²/Hz)";

    /// <summary>The spectrum that the band powers come from. It starts at the slowest band that was given.</summary>
    public static Figure Bands(AnalysedSpan recording) => new(
        "Spectrum",
        $"By the {Name(recording.Span.Settings.Spectrum)} method. Each shaded area is the power of its band"
            + (recording.Withheld("ulf_ms2") is null ? "; ULF is taken out first." : "."),
        recording.Withheld("hf_ms2"),
        chart =>
        {
            AnalysisSettings settings = recording.Span.Settings;
            Coordinates[] all = Points(Spectrum.Of(recording.Span)!);
            Coordinates[] shown = Between(all, LowestHz(recording), settings.HfHz);
            (string Name, double FromHz, double ToHz, Color Color)[] bands =
            [
                ("VLF", 0, settings.VlfHz, chart.Theme.Tint(chart.Theme.Muted, 0.25)),
                ("LF", settings.VlfHz, settings.LfHz, chart.Theme.Tint(chart.Theme.Fit, 0.6)),
                ("HF", settings.LfHz, settings.HfHz, chart.Theme.Tint(chart.Theme.Data, 0.4)),
            ];
            foreach ((string name, double fromHz, double toHz, Color color) in bands.Where(b => b.FromHz >= shown[0].X))
            {
                chart.Area(Between(all, fromHz, toHz), color, name);
            }

            chart.Curve(shown, chart.Theme.Text, width: 0.8f);
            chart.X(FrequencyLabel, new(shown[0].X, settings.HfHz));

            // VLF often towers over the bands that are read most, so its peak may be cut off and its height given.
            double peak = shown.Max(point => point.Y);
            double top = Math.Min(peak, 2 * shown.Where(point => point.X >= settings.VlfHz).Max(point => point.Y));
            chart.Y(DensityLabel, Chart.FromZero([top]));
            if (peak > top)
            {
                chart.Label($"VLF peak: {Wording.Short(Wording.Round(peak, 3))}", 1.2 * settings.VlfHz, top,
                    Alignment.UpperLeft);
            }
        });

    /// <summary>Every method that the intervals allow.</summary>
    public static Figure Methods(AnalysedSpan recording, SpectrumAxes axes = SpectrumAxes.SemiLog) => new(
        "Spectrum by each method",
        (axes == SpectrumAxes.Linear ? "" : "On a logarithmic scale. ")
            + "A peak that only one method shows deserves doubt.",
        recording.Withheld("hf_ms2"),
        chart =>
        {
            const double MostDecades = 6;
            (SpectrumMethod Method, Color Color)[] methods =
            [
                (SpectrumMethod.Fft, chart.Theme.Rule),
                (SpectrumMethod.Lomb, chart.Theme.Tint(chart.Theme.Warning, 0.45)),
                (SpectrumMethod.Welch, chart.Theme.Data),
                (SpectrumMethod.Burg, chart.Theme.Fit),
            ];
            double Across(double hertz) => axes == SpectrumAxes.LogLog ? Math.Log10(hertz) : hertz;
            double Up(double density) =>
                axes == SpectrumAxes.Linear ? density : density > 0 ? Math.Log10(density) : double.NaN;

            // A logarithmic axis has no zero, so it starts where VLF usually does.
            double fromHz = Math.Max(LowestHz(recording), axes == SpectrumAxes.LogLog ? 0.003 : 0);
            List<double> levels = [];
            foreach ((SpectrumMethod method, Color color) in methods)
            {
                if (Spectrum.Of(recording.Span, method) is { } spectrum)
                {
                    Coordinates[] line = Array.ConvertAll(
                        Between(Points(spectrum), fromHz, recording.Span.Settings.HfHz),
                        point => new Coordinates(Across(point.X), Up(point.Y)));
                    chart.Curve(line, color, Name(method), method == SpectrumMethod.Burg ? 1.6f : 0.9f);
                    levels.AddRange(line.Select(point => point.Y));
                }
            }

            CoordinateRange range = Chart.Around(levels);
            chart.X(FrequencyLabel, new(Across(fromHz), Across(recording.Span.Settings.HfHz)),
                axes == SpectrumAxes.LogLog ? Scale.Log : Scale.Linear);
            chart.Y(
                DensityLabel,
                new(axes == SpectrumAxes.Linear ? 0 : Math.Max(range.Min, range.Max - MostDecades), range.Max),
                axes == SpectrumAxes.Linear ? Scale.Linear : Scale.Log);
        });

    private static string Name(SpectrumMethod method) => method == SpectrumMethod.Fft ? "FFT" : method.ToString();

    private static double LowestHz(AnalysedSpan recording) =>
        recording.Withheld("vlf_ms2") is null ? 0
        : recording.Withheld("lf_ms2") is null ? recording.Span.Settings.VlfHz
        : recording.Span.Settings.LfHz;

    private static Coordinates[] Points(Spectrum spectrum) =>
        [.. spectrum.Density.Select((density, bin) => new Coordinates(bin * spectrum.StepHz, density))];

    /// <summary>The points inside a band, and one on each of its edges.</summary>
    private static Coordinates[] Between(Coordinates[] points, double fromHz, double toHz)
    {
        Coordinates At(double hertz)
        {
            int bin = Math.Min(points.Length - 2, (int)(hertz / points[1].X));
            return new(hertz, double.Lerp(points[bin].Y, points[bin + 1].Y, (hertz / points[1].X) - bin));
        }

        return [At(fromHz), .. points.Where(point => point.X > fromHz && point.X < toHz), At(toHz)];
    }
}
