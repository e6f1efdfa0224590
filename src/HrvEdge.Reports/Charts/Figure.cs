using ScottPlot;
using SkiaSharp;

namespace HrvEdge.Reports.Charts;

/// <summary>A figure, for a page or a window. Nothing is computed or loaded until it is drawn.</summary>
/// <param name="Title">Shown above it.</param>
/// <param name="Caption">How to read it.</param>
/// <param name="Withheld">Why it cannot be drawn, or null if it can.</param>
/// <param name="Define">Adds its content; called only if it is not withheld.</param>
internal sealed record Figure(string Title, string Caption, string? Withheld, Action<Chart> Define)
{
    public static Figure Absent(string title, string reason) => new(title, "", reason, _ => { });

    /// <summary>The same figure without the title of its x axis, for where height is short.</summary>
    public Figure AsStrip() => this with
    {
        Define = chart =>
        {
            Define(chart);
            chart.Plot.Axes.Bottom.Label.Text = "";
            chart.Strip(hasKey: true);
        },
    };

    /// <summary>The same figure, for several threads that share what it is computed from.</summary>
    public Figure OneAtATime(object shared) => this with
    {
        Define = chart =>
        {
            lock (shared)
            {
                Define(chart);
            }
        },
    };

    /// <summary>Replaces whatever the plot shows. It keeps all of the data, so zooming in shows more.</summary>
    public void DrawOn(Plot plot, Theme theme)
    {
        var chart = new Chart(plot, theme);
        if (Withheld is null)
        {
            Define(chart);
        }
    }

    /// <summary>Draws it for paper, from the canvas's origin.</summary>
    public void Render(SKCanvas canvas, int width, int height)
    {
        _ = Typefaces.Family;
        using var plot = new Plot();
        DrawOn(plot, Theme.Light);
        plot.RenderManager.ClearCanvasBeforeEachRender = false;

        // Hinting suits a screen's pixels; on paper it spaces letters unevenly.
        plot.RenderManager.RenderStarting += (_, pack) =>
            (pack.Paint.SKFont.Hinting, pack.Paint.SKFont.LinearMetrics) = (SKFontHinting.None, true);

        // A new plot draws itself twice while its axes settle, and a vector page would keep both.
        using var nowhere = new SKNoDrawCanvas(width, height);
        plot.Render(nowhere, width, height);
        plot.Render(canvas, width, height);
    }
}
