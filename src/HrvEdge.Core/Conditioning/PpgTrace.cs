using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Conditioning;

/// <summary>
/// Shows a pulse by its slope, which offset and slow drift hardly touch. A pulse rises faster than it falls, and its
/// top is narrower than its foot; where the signal shows the opposite, as raw light counts do, the trace is turned
/// over.
/// </summary>
internal sealed class PpgTrace : Trace
{
    private const int Delay = 1;

    // The top is sought within 280 ms of the upstroke, in a band of about 1 to 3 Hz.
    private const int TopReach = 8;
    private const int BaselineReach = 23;
    private const int LongestRise = 14;

    // Polarity is voted on once a second, from two seconds of signal, and first just before the search starts.
    private const int VoteEvery = 50;
    private const int VoteLength = 100;
    private const int FirstVote = 110;
    private const int SlopeWeight = 8;
    private const int TopWeight = 6;
    private const int StrongestVote = 64;
    private const int MostVotes = 128;
    private const int VotesToTurn = 24;

    private readonly SampleHistory _pulse = new(5 * Traits.Ppg.Hertz);
    private int _votes;
    private bool _draining;

    public PpgTrace(SampleRate input, int longestBlock)
        : base(input, longestBlock, Traits.Ppg, cornerHertz: 8, delaySamples: Delay)
    {
    }

    private int Sign => IsTurned ? -1 : 1;

    public override void Drain()
    {
        _draining = true;
        base.Drain();
    }

    public override void Restart()
    {
        base.Restart();
        _pulse.Reset();
        _votes = 0;
        _draining = false;
    }

    /// <summary>The roughness of the slope, which a pulse has little of.</summary>
    public override int Background(long index)
    {
        long sum = 0;
        long last = index + Traits.BeatReach - 1;
        for (long i = last - 32; i < last; i++)
        {
            sum += Abs((long)Shape[i + 1] - (2L * Shape[i]) + Shape[i - 1]);
        }

        return (int)(sum >> 5);
    }

    public override long MainDeflection(long index) => index;

    /// <summary>The top of the smoothed pulse that follows the upstroke.</summary>
    public override long Fiducial(long position)
    {
        long index = position >> PositionBits;
        long last = index + LongestRise;
        long before = Smoothed(index - 1);
        long middle = Smoothed(index);
        for (; index < last; index++)
        {
            long after = Smoothed(index + 1);
            if (after <= middle)
            {
                return (index << PositionBits) + PeakOffset(before, middle, after);
            }

            before = middle;
            middle = after;
        }

        return index << PositionBits;
    }

    protected override void Filter(int[] samples, int count)
    {
        for (int i = 0; i < count; i++)
        {
            long centre = _pulse.Count - Delay;
            _pulse.Push(samples[i]);
            int slope = Sign * (_pulse[centre + 1] - _pulse[centre - 1]);
            Shape.Push(slope);
            Envelope.Push(slope);
            if (Shape.Count >= FirstVote && Shape.Count % VoteEvery == FirstVote % VoteEvery && !_draining)
            {
                Vote();
            }
        }
    }

    /// <summary>A narrow triangular average less a wide one, since a sloping baseline would move the top.</summary>
    private long Smoothed(long index)
    {
        long narrow = 0;
        long wide = 0;
        for (int k = 1 - BaselineReach; k < BaselineReach; k++)
        {
            long value = _pulse[index - Delay + k];
            narrow += Max(0, TopReach - Abs(k)) * value;
            wide += (BaselineReach - Abs(k)) * value;
        }

        return Sign * ((narrow * BaselineReach * BaselineReach) - (wide * TopReach * TopReach));
    }

    /// <summary>How much farther values reach above their trend than below it, as the logarithm of a ratio.</summary>
    private static int Skew(SampleHistory values)
    {
        long first = values.Count - VoteLength;
        long earlier = 0;
        long later = 0;
        for (int i = 0; i < VoteLength / 2; i++)
        {
            earlier += values[first + i];
            later += values[first + (VoteLength / 2) + i];
        }

        long mean = (earlier + later) / VoteLength;
        long tilt = (later - earlier) * 4 / VoteLength;
        long above = 0;
        long below = 0;
        for (int i = 0; i < VoteLength; i++)
        {
            long off = values[first + i] - mean - (tilt * (i - (VoteLength / 2)) / VoteLength);
            above += off > 0 ? (off * off) >> 4 : 0;
            below += off < 0 ? (off * off) >> 4 : 0;
        }

        return Log2(above) - Log2(below);
    }

    /// <summary>No vote counts for much, so that one jolt cannot turn the trace.</summary>
    private void Vote()
    {
        int vote = ((SlopeWeight * Skew(Shape)) + (Sign * Skew(_pulse) * TopWeight)) / 32;
        _votes = Min(_votes + Clamp(vote, -StrongestVote, StrongestVote), MostVotes);
        if (_votes < -VotesToTurn)
        {
            IsTurned = !IsTurned;
            _votes = -_votes;
            Shape.Negate();
            Envelope.Negate();
        }
    }
}
