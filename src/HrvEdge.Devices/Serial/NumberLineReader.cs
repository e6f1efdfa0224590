using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.Serial;

/// <summary>Reads one row of samples from each line. A line that is anything else takes a sample's time.</summary>
/// <param name="scales">For each column; null for one that is not wanted.</param>
/// <param name="timeline">Gets the rows.</param>
internal sealed class NumberLineReader(ValueScale?[] scales, FrameTimeline timeline) : IFrameReader
{
    private readonly double[] _values = new double[scales.Length];
    private readonly int[] _counts = new int[scales.Length];
    private bool _isPastFirst, _hasBegun;

    public int Read(ref ReadOnlySpan<byte> bytes)
    {
        int valid = 0;
        while (TextLines.TryTake(ref bytes, out ReadOnlySpan<byte> line))
        {
            // The port may have opened in the middle of the first line.
            if (_isPastFirst && Add(line))
            {
                (valid, _hasBegun) = (valid + 1, true);
            }
            else if (_hasBegun)
            {
                timeline.Skip(1, GapCause.Missing);
            }

            _isPastFirst = true;
        }

        return valid;
    }

    private bool Add(ReadOnlySpan<byte> line)
    {
        if (NumberLine.IsLeadOff(line))
        {
            timeline.Skip(1, GapCause.LeadOff);
            return true;
        }

        bool isRow = NumberLine.Parse(line, _values) == scales.Length;
        for (int column = 0; column < scales.Length && isRow; column++)
        {
            isRow = scales[column]?.TryCount(_values[column], out _counts[column]) ?? true;
        }

        if (isRow)
        {
            timeline.Add(0, _counts);
        }

        return isRow;
    }
}
