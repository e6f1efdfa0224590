using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Formats.Writing;

/// <summary>Writes a row for every beat, with no allocation. The header waits, so a refusal leaves no output.</summary>
internal sealed class BeatCsv(TextWriter output) : IBeatSink
{
    private bool _started;

    public void OnBeat(Beat beat)
    {
        Start();
        WriteFixed(beat.TimeUs, decimals: 6);
        output.Write(',');
        if (beat.IntervalUs > 0)
        {
            WriteFixed(beat.IntervalUs, decimals: 3);
        }

        output.Write(',');
        output.Write(beat.Label.Name());
        output.Write(',');
        output.Write(beat.Reason.Name());
        output.Write(beat.IsNormalToNormal ? ",1\n" : ",0\n");
    }

    public void OnState(long timeUs, SignalState state)
    {
    }

    public void OnSettled(long timeUs) => Start();

    private void Start()
    {
        if (!_started)
        {
            output.Write("time_s,rr_ms,label,reason,nn\n");
            _started = true;
        }
    }

    private void WriteFixed(long value, int decimals)
    {
        Span<char> text = stackalloc char[24];
        int at = text.Length;
        for (int digits = 0; value > 0 || digits <= decimals; digits++, value /= 10)
        {
            if (digits == decimals)
            {
                text[--at] = '.';
            }

            text[--at] = (char)('0' + (value % 10));
        }

        output.Write(text[at..]);
    }
}
