using System.Diagnostics;

namespace HrvEdge.Cli.Analysis;

/// <summary>Shows how far long work has come: in place on a terminal, and as a line now and then in a log.</summary>
internal sealed class ProgressLine(Terminal terminal, bool mayRedraw = true) : IDisposable
{
    private const string EraseLine = "\r\e[K";

    private readonly bool _redraws = mayRedraw && terminal.ErrorIsInteractive;
    private long _shownAt = Stopwatch.GetTimestamp();
    private bool _isDrawn;

    public void Show(string work, double share)
    {
        if (Stopwatch.GetElapsedTime(_shownAt).TotalSeconds < (_redraws ? 0.5 : 10))
        {
            return;
        }

        (_shownAt, _isDrawn) = (Stopwatch.GetTimestamp(), _redraws);
        string text = $"{work}: {(int)(100 * share)} %";
        if (_redraws)
        {
            terminal.Error.Write(EraseLine + text);
        }
        else
        {
            terminal.Note(text);
        }
    }

    public void Dispose() => terminal.Error.Write(_isDrawn ? EraseLine : "");
}
