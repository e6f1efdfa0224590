using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Formats.Writing;
using HrvEdge.Reports.Html;
using HrvEdge.Reports.Model;
using HrvEdge.Reports.Pdf;
using SkiaSharp;

namespace HrvEdge.Reports;

/// <summary>
/// A report's place on disk, in the format that its extension names. Open it before the work, so that a bad name is
/// refused at once. The file appears whole or not at all.
/// </summary>
internal sealed class ReportFile : IDisposable
{
    private readonly string _path;
    private readonly Action<Report, Stream> _write;
    private readonly OutputFiles _files;
    private bool _isInput;

    public ReportFile(string path, bool overwrite)
    {
        _path = path;
        _write = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".html" or ".htm" => HtmlPage.Write,
            ".pdf" => PdfDocument.Write,
            _ => throw new UsageException(
                $"A report's name must end in .html or .pdf, and '{Printable.Of(path)}' does not."),
        };
        LoadSkia();
        _files = new OutputFiles([path], overwrite);
    }

    /// <summary>Call it with every file that is read.</summary>
    public void RefuseToReplace(InputFile input)
    {
        _isInput |= input.IsReadFrom(_path);
        ThrowIfInput();
    }

    public void Write(Report report)
    {
        // A study goes on past a file that is refused.
        ThrowIfInput();
        _write(report, _files[0]);
        _files.Commit();
    }

    public void Dispose() => _files.Dispose();

    private void ThrowIfInput()
    {
        if (_isInput)
        {
            throw new UsageException($"'{_path}' is being read, so it cannot be replaced; choose another name.");
        }
    }

    private static void LoadSkia()
    {
        try
        {
            _ = SkiaSharpVersion.Native;
        }
        catch (Exception fault) when (fault is DllNotFoundException or TypeInitializationException)
        {
            throw new HrvEdgeException(
                "Reports need the library libSkiaSharp that comes with this program; keep it in the same folder.",
                fault);
        }
    }
}
