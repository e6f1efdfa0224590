using System.Numerics;
using System.Text.Json;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.OpenSignals;

/// <summary>Reads one device's rows from the messages.</summary>
/// <param name="hub">The device.</param>
/// <param name="scales">For each column; null for one that is not wanted.</param>
/// <param name="timeline">Gets the rows.</param>
internal sealed class OpenSignalsReader(OpenSignalsHub hub, ValueScale?[] scales, FrameTimeline timeline) : IFrameReader
{
    public const int BitalinoPeriod = 16;

    // A longer jump of the counter is a new acquisition. If it was a loss, the clock will show as much.
    private const int LongestJump = 10_000;

    private readonly bool _isNumbered = hub.IsNumbered;
    private readonly int[] _counts = new int[scales.Length];
    private long? _last;

    public int Read(ref ReadOnlySpan<byte> bytes)
    {
        int valid = 0;
        while (OpenSignalsMessages.TryTake(ref bytes, out JsonDocument? message))
        {
            using (message)
            {
                foreach (JsonElement row in message.RootElement.Get("returnData").Get(hub.Id).Items())
                {
                    valid += Add(row) ? 1 : 0;
                }
            }
        }

        return valid;
    }

    private bool Add(JsonElement row)
    {
        bool isRow = row.ValueKind == JsonValueKind.Array && row.GetArrayLength() == scales.Length
            && (!_isNumbered || row[0].Number() is >= 0 and <= uint.MaxValue);
        for (int column = 0; column < scales.Length && isRow; column++)
        {
            isRow = scales[column]?.TryCount(row[column].Number(), out _counts[column]) ?? true;
        }

        if (isRow)
        {
            timeline.Add(_isNumbered ? LostBefore((long)row[0].Number()) : 0, _counts);
        }
        else if (!_isNumbered)
        {
            timeline.Skip(1, GapCause.Missing);
        }

        return isRow;
    }

    // The counter's width is not documented, so where it falls it is taken to have wrapped at the next power of two.
    private int LostBefore(long number)
    {
        long last = _last ?? number - 1;
        long period = (long)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(BitalinoPeriod, last + 1));
        long lost = number - last - 1 + (number > last ? 0 : period);
        _last = number;
        return lost <= (number > last ? LongestJump : BitalinoPeriod)
            ? (int)lost
            : throw new LinkException("The rows from OpenSignals are out of sequence, as after a new start.");
    }
}
