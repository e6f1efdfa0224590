namespace HrvEdge.Node;

/// <summary>Sends the samples as they are, a few to a line.</summary>
internal sealed class RawReporter(LineWriter lines) : IReporter
{
    private const int SamplesPerLine = 10;

    private int _held;
    private bool _isLeadOff;

    public void Add(int sample)
    {
        Hold(isLeadOff: false);
        lines.Add(sample);
    }

    public void AddLeadOff() => Hold(isLeadOff: true);

    public void AddMissed(int count)
    {
        Flush();
        lines.Index += count;
    }

    public void Flush()
    {
        if (_held == 0)
        {
            return;
        }

        if (_isLeadOff)
        {
            lines.Add(_held);
        }

        lines.End();
        lines.Index += _held;
        _held = 0;
    }

    private void Hold(bool isLeadOff)
    {
        if (_held == SamplesPerLine || isLeadOff != _isLeadOff)
        {
            Flush();
        }

        if (_held++ == 0)
        {
            _isLeadOff = isLeadOff;
            lines.Begin(isLeadOff ? 'L' : 'R');
        }
    }
}
