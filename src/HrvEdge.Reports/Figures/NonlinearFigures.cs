using HrvEdge.Analysis.Nonlinear;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Model;
using ScottPlot;
using ScottPlot.Colormaps;
using ScottPlot.Plottables;
using static HrvEdge.Analysis.Metrics.Wording;

namespace HrvEdge.Reports.Figures;

internal static class NonlinearFigures
{
    public static Figure PoincarePlot(AnalysedSpan recording) => new(
        "Poincaré plot",
        "Each interval against a later one, darker where they crowd. The ellipse has half-axes SD1 and SD2.",
        recording.Withheld("sd1_ms"),
        chart =>
        {
            var cloud = Poincare.Of(recording.Span);
            (double sin, double cos) = Math.SinCos(cloud.AxisAngle);
            Coordinates At(double turn)
            {
                (double along, double across) =
                    (cloud.Sd2 * double.CosPi(2 * turn), cloud.Sd1 * double.SinPi(2 * turn));
                return new(
                    cloud.CentroidX + (along * cos) - (across * sin), cloud.CentroidY + (along * sin) + (across * cos));
            }

            CoordinateRange range = Chart.Around(cloud.X.Concat(cloud.Y));
            chart.Straight(range, 0, 1, chart.Theme.Muted, dashed: true);
            chart.Cloud(cloud.X, cloud.Y);
            chart.Line(
                chart.Theme.Text, null, dashed: false, [.. Enumerable.Range(0, 73).Select(step => At(step / 72.0))]);
            var centre = new Coordinates(cloud.CentroidX, cloud.CentroidY);
            chart.Line(chart.Theme.Danger, $"SD1 {Short(recording["sd1_ms"])} ms", dashed: false, centre, At(0.25));
            chart.Line(chart.Theme.Fit, $"SD2 {Short(recording["sd2_ms"])} ms", dashed: false, centre, At(0));
            chart.Square("Interval n (ms)", $"Interval n + {recording.Span.Settings.PoincareLag} (ms)", range);
        });

    public static Figure SequentialTrendPlot(AnalysedSpan recording) => new(
        "Sequential trend",
        "Each change of interval against the next. Upper right: slowing; lower left: speeding up.",
        recording.Withheld("trend_up_up_pct"),
        chart =>
        {
            var trend = SequentialTrend.Of(recording.Span);
            double reach = Chart.Around(trend.X.Concat(trend.Y).SelectMany(ms => (double[])[ms, -ms])).Max;
            chart.Line(chart.Theme.Muted, null, dashed: true, new(-3 * reach, 0), new(3 * reach, 0));
            chart.Line(chart.Theme.Muted, null, dashed: true, new(0, -3 * reach), new(0, 3 * reach));
            chart.Cloud(trend.X, trend.Y);
            foreach (TrendRegion quadrant in trend.Regions.Where(region => region.First * region.Second != 0))
            {
                (double x, double y) = (0.95 * reach * quadrant.First, 0.9 * reach * quadrant.Second);
                Alignment inwards = x < 0 ? Alignment.MiddleLeft : Alignment.MiddleRight;
                chart.Label(Phrases.Percent(quadrant.Percent), x, y, inwards);
            }

            chart.Square("Change n (ms)", "Change n + 1 (ms)", new(-reach, reach));
        });

    public static Figure Fluctuation(AnalysedSpan recording) => new(
        "Detrended fluctuation",
        "How fluctuations grow with the number of beats. The slopes are the exponents.",
        recording.Withheld("dfa_alpha1"),
        chart =>
        {
            List<Dfa> fits = [Dfa.ShortTerm(recording.Span)];
            if (recording.Withheld("dfa_alpha2") is null)
            {
                fits.Add(Dfa.LongTerm(recording.Span));
            }

            foreach ((int i, Dfa fit) in fits.Index())
            {
                Coordinates At(double x) => new(x, fit.Intercept + (fit.Alpha * x));
                chart.Marks(fit.LogBoxes, fit.LogFluctuations, chart.Theme.Data, size: 4);
                chart.Line(
                    i == 0 ? chart.Theme.Danger : chart.Theme.Fit, $"α{i + 1} {Short(fit.Alpha)}", dashed: false,
                    At(fit.LogBoxes[0]), At(fit.LogBoxes[^1]));
            }

            chart.X("Box size (beats)", Chart.Around(fits.SelectMany(fit => fit.LogBoxes)), Scale.Log);
            chart.Y("Fluctuation (ms)", Chart.Around(fits.SelectMany(fit => fit.LogFluctuations)), Scale.Log);
        });

    public static Figure MultiscaleEntropy(AnalysedSpan recording) => new(
        "Multiscale entropy",
        "The sample entropy of means of successive intervals, as far as the recording's length allows.",
        recording.Withheld("sampen"),
        chart =>
        {
            double[] entropy = Entropy.Of(recording.Span).Multiscale;
            double[] scales = [.. entropy.Select((_, i) => i + 1.0)];
            chart.Curve(scales, entropy, chart.Theme.Data);
            chart.Marks(scales, entropy, chart.Theme.Data);
            chart.X("Scale (intervals in each mean)", new(0.5, entropy.Length + 0.5), Scale.Whole);
            chart.Y("Sample entropy", Chart.FromZero(entropy));
        });

    public static Figure RecurrencePlot(AnalysedSpan recording) => new(
        "Recurrence plot",
        "Filled where two patterns are alike, for up to 500 beats. Diagonal lines are rhythms that repeat.",
        recording.Withheld("rqa_rec_pct"),
        chart =>
        {
            (bool[,] recurs, double startS) = Recurrence.Plot(recording.Span);
            int size = recurs.GetLength(0);
            double[,] levels = new double[size, size];
            for (int cell = 0; cell < recurs.Length; cell++)
            {
                levels[cell / size, cell % size] = recurs[size - 1 - (cell / size), cell % size] ? 1 : 0;
            }

            Heatmap map = chart.Plot.Add.Heatmap(levels);
            (map.Colormap, map.ManualRange) =
                (new Custom([chart.Theme.Paper, chart.Theme.Data]), new ScottPlot.Range(0, 1));
            (map.Smooth, map.Rectangle) = (true, new CoordinateRect(0, size, 0, size));
            map.Update();
            chart.X($"Beats from {Phrases.Clock(Math.Floor(startS))}", new(0, size), Scale.Whole);
            chart.Y("Beats", new(0, size), Scale.Whole);
        });
}
