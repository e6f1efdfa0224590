using System.Globalization;
using System.Text.RegularExpressions;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Model;
using ScottPlot;

namespace HrvEdge.Reports.Tests;

public class ThinningTests
{
    private const int Count = 200_000;

    private static readonly double[] X = [.. Enumerable.Range(0, Count).Select(i => (double)i)];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Dense_data_stays_small_and_keeps_its_lone_extremes(bool asCurve)
    {
        double[] y = [.. X.Select(x => Math.Sin(x))];
        (y[54_321], y[154_321]) = (50, -50);

        (float X, float Y)[] points = Draw(chart =>
        {
            if (asCurve)
            {
                chart.Curve(X, y, chart.Theme.Data);
            }
            else
            {
                chart.Cloud(X, y);
            }
        });

        // The plot is 634 by 200 pixels, and starts 56 from the left and 22 from the top.
        Assert.InRange(points.Length, 600, 4000);
        Assert.Equal((228.25f, 72f), points.MinBy(point => point.Y));
        Assert.Equal((545.25f, 172f), points.MaxBy(point => point.Y));
    }

    [Fact]
    public void A_curve_is_not_drawn_across_a_hole()
    {
        (float X, float Y)[] points =
            Draw(chart => chart.Curve([0, 1e4, 2e4, 1e5, 2e5], [0, 0, double.NaN, 0, 0], chart.Theme.Data), "M");

        Assert.Equal([(56, 122), (373, 122)], points);
    }

    private static (float X, float Y)[] Draw(Action<Chart> define, string commands = "ML")
    {
        var figure = new Figure("", "", null, chart =>
        {
            define(chart);
            chart.X("", new CoordinateRange(0, Count));
            chart.Y("", new CoordinateRange(-100, 100));
        });

        return [.. Recordings.Html(new Report("", "", [new FigureRow(260, figure)])).Descendants("path")
            .Where(path => path.Attribute("stroke-linecap")?.Value == "round")
            .SelectMany(path => Regex.Matches(path.Attribute("d")!.Value, $@"[{commands}]([\d.]+) ([\d.]+)"))
            .Select(match => (Number(match.Groups[1].Value), Number(match.Groups[2].Value)))];

        static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);
    }
}
