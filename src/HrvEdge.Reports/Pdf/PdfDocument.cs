using HrvEdge.Reports.Model;
using SkiaSharp;

namespace HrvEdge.Reports.Pdf;

/// <summary>Writes a report as A4 pages of vector drawing and real text.</summary>
internal static class PdfDocument
{
    private const float PointsPerPixel = 0.75f;
    private const float PageWidth = 794;
    private const float PageHeight = 1123;
    private const float Margin = (PageWidth - Report.Width) / 2;
    private const float FooterSpace = 16;
    private const float ContentHeight = PageHeight - (2 * Margin) - FooterSpace;

    public static void Write(Report report, Stream stream)
    {
        List<List<(float Top, Strip Strip)>> pages = Paginate([.. Strips.Of(report)]);
        var metadata = new SKDocumentPdfMetadata
        {
            Title = $"{report.Subject}: {report.Title}",
            Creator = "HrvEdge",
            RasterDpi = SKDocument.DefaultRasterDpi,
            EncodingQuality = SKDocumentPdfMetadata.DefaultEncodingQuality,
        };

        // Through memory, since a full disk must not throw inside Skia's native frames.
        using var bytes = new MemoryStream();
        using (SKDocument document = SKDocument.CreatePdf(bytes, metadata))
        {
            foreach ((int i, List<(float, Strip)> page) in pages.Index())
            {
                SKCanvas canvas = document.BeginPage(PageWidth * PointsPerPixel, PageHeight * PointsPerPixel);
                canvas.Scale(PointsPerPixel);
                Strip footer = Strips.Footer(report.Subject, i + 1, pages.Count);
                foreach ((float top, Strip strip) in page.Append((ContentHeight + FooterSpace, footer)))
                {
                    using var restore = new SKAutoCanvasRestore(canvas);
                    canvas.Translate(Margin, Margin + top);
                    strip.Draw(canvas);
                }

                document.EndPage();
            }

            document.Close();
        }

        bytes.WriteTo(stream);
    }

    public static List<List<(float Top, Strip Strip)>> Paginate(Strip[] strips)
    {
        List<List<(float, Strip)>> pages = [[]];
        float y = 0;
        void Place(Strip strip)
        {
            y += y > 0 ? strip.Space : 0;
            pages[^1].Add((y, strip));
            y += strip.Height;
        }

        for (int i = 0; i < strips.Length; i++)
        {
            int last = Array.FindIndex(strips, i, strip => !strip.StaysWithNext) is int end and >= 0
                ? end
                : strips.Length - 1;
            if (y > 0 && y + strips[i..(last + 1)].Sum(strip => strip.Space + strip.Height) > ContentHeight)
            {
                pages.Add([]);
                y = 0;
                if (strips[i].Header is { } header)
                {
                    Place(header);
                }
            }

            Place(strips[i]);
        }

        return pages;
    }
}
