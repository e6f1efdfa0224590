using HrvEdge.Core.Filters;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Conditioning;

/// <summary>
/// Shows a pulse by its slope, which offset and slow drift hardly touch. A pulse rises faster than it falls; where the
/// signal does the opposite, as raw light counts do, the trace is turned over.
/// </summary>
internal sealed class PpgTrace : Trace
{
    private const int Delay = 3;
    private static int RiseHalf = 2;
    private static int PeakSmoothing = 4;
    private static int LongestRise = 16;
    private static int Corner = 8;

    // Polarity is voted on once a second, from two seconds of slopes.
    private const int VoteEvery = 50;
    private const int VoteLength = 100;
    private static int StrongestVote = 64;
    private static int MostVotes = 128;
    private static int VotesToTurn = 24;

    private readonly SampleHistory _pulse = new(5 * Traits.Ppg.Hertz);
    private int _votes;
    private bool _draining;

    public PpgTrace(SampleRate input, int longestBlock)
        : base(input, longestBlock, Traits.Ppg, cornerHertz: Corner, delaySamples: Delay)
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
        long last = Min(index + LongestRise, _pulse.Count + Delay - PeakSmoothing - 1);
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
            Shape.Push(Sign * (_pulse[centre + 1] - _pulse[centre - 1]));
            Envelope.Push(Sign * (_pulse[centre + RiseHalf] - _pulse[centre - RiseHalf]));
            if (Shape.Count > VoteLength && Shape.Count % VoteEvery == 10 && !_draining)
            {
                Vote();
            }
        }
    }

    private long Smoothed(long index)
    {
        long sum = 0;
        for (int k = -PeakSmoothing; k <= PeakSmoothing; k++)
        {
            sum += (long)(PeakSmoothing + 1 - Abs(k)) * _pulse[index - Delay + k];
        }

        return Sign * sum;
    }

    /// <summary>Votes by the skew of the slopes. No vote counts for much, so one jolt cannot turn the trace.</summary>
    private void Vote()
    {
        long first = Envelope.Count - VoteLength;
        long mean = 0;
        for (long i = first; i < Envelope.Count; i++)
        {
            mean += Envelope[i];
        }

        mean /= VoteLength;
        long rising = 0;
        long falling = 0;
        for (long i = first; i < Envelope.Count; i++)
        {
            long slope = Envelope[i] - mean;
            rising += slope > 0 ? (slope * slope) >> 1 : 0;
            falling += slope < 0 ? (slope * slope) >> 1 : 0;
        }

        _votes = Min(_votes + Clamp((Log2(rising) - Log2(falling)) / 4, -StrongestVote, StrongestVote), MostVotes);
        if (_votes < -VotesToTurn)
        {
            IsTurned = !IsTurned;
            _votes = -_votes;
            Shape.Negate();
            Envelope.Negate();
        }
    }
}
