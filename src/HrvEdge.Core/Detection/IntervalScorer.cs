using System;
#if INTRINSICS
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
#endif
using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Shapes;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection;

/// <summary>
/// Scores the step from one beat to the next, on <see cref="PeakScorer"/>'s scale. It keeps a fading histogram of
/// recent intervals, so a steady rhythm expects its next beat sharply, bigeminy expects both of its intervals, and
/// fibrillation expects nothing. Lengths are logarithms, in 256ths of an octave.
/// </summary>
internal sealed class IntervalScorer(Traits traits, Clutter clutter)
{
    public const int Impossible = -1_000_000;

    private const int RefractoryMs = 200;
    private const int Bins = 64;
    private const int BinBits = 4;

    // The logarithm of just under RefractoryMs.
    private const int FirstLength = 1950;

    // Each interval adds a narrow and a wide triangle to the histogram.
    private const int NarrowSlope = 128;
    private const int NarrowReach = 32;
    private const int WideSlope = 7;
    private const int WideReach = 112;
    private const int Unfamiliar = 300;

    // In 64ths of a point; rhythm counts for more amid clutter.
    private const int FamiliarWeight = 12;
    private const int FamiliarClutterWeight = 8;

    // In 256ths of the way for each interval; weak or cluttered beats teach less.
    private const int FastestLearning = 32;
    private const int SlowestLearning = 2;
    private const int WeakScore = 100;
    private const int ClutterSlowing = 24;

    private const int TwinHeights = 50;
    private const int WaveFree = 180;
    private const int WaveWeight = 80;
    private const int TwinRelief = 8;
    private const int CloseMs = 330;
    private const int CloseWeight = 36;
    private const int OffBeatFree = 70;
    private const int EarlyWeight = 8;
    private const int MostEarlyCost = 200;
    private const int LateWeight = 2;
    private const int MostLateCost = 60;

    private readonly int[] _histogram = new int[Bins];
    private int _usualLength;

    /// <summary>No step scores more than this.</summary>
    public int Most => Reward((NarrowReach * NarrowSlope) + (WideReach * WideSlope));

    public int Score(long intervalMs, ref Peak from, ref Peak to)
    {
        if (intervalMs < RefractoryMs)
        {
            return Impossible;
        }

        // A peak soon after a beat and only half as steep is its T or dicrotic wave, however regular.
        int nearness = (int)Clamp(traits.ShadowMs - intervalMs, 0, 64);
        int cost = Clamp(from.Height - to.Height - WaveFree, 0, 128) * WaveWeight * nearness / 64;

        int length = Log2(intervalMs);
        int early = _usualLength == 0 ? 0 : _usualLength - length;
        cost += (int)Max(0, CloseMs - intervalMs) * CloseWeight * (early > OffBeatFree ? 2 : 1) / 2;
        int offBeat = Clamp((early - OffBeatFree) * EarlyWeight / 16, 0, MostEarlyCost)
            + Clamp((-early - OffBeatFree) * LateWeight / 16, 0, MostLateCost);

        int bin = (length - FirstLength) >> BinBits;
        int reward = bin < Bins ? Reward(_histogram[bin]) : 0;

        // Twins need no excuse, or a sudden tachycardia would be counted at half its rate.
        bool twins = Abs(from.Height - to.Height) <= TwinHeights
            && Min(from.Match.Correlation, to.Match.Correlation) >= traits.TwinCorrelation;
        int penalty = offBeat + (cost / 16);
        return reward - (twins ? penalty / TwinRelief : penalty);
    }

    /// <summary>Learns an interval, given the lower of its two beats' scores.</summary>
    public void Learn(long intervalMs, int score)
    {
        int length = Log2(intervalMs);
        if (length >= FirstLength + (Bins << BinBits))
        {
            return;
        }

        int rate =
            Min((score - WeakScore) * FastestLearning / 256, FastestLearning) - (clutter.Level * ClutterSlowing / 256);
        rate = Max(rate, SlowestLearning);
        int[] histogram = _histogram;
        int offset = FirstLength + (1 << (BinBits - 1)) - length;
#if INTRINSICS
        Vector128<int> offsets = Vector128.CreateSequence(offset, 1 << BinBits), zero = Vector128<int>.Zero;
        foreach (ref Vector128<int> four in MemoryMarshal.Cast<int, Vector128<int>>(histogram.AsSpan()))
        {
            Vector128<int> distance = Vector128.Abs(offsets);
            Vector128<int> target = (Vector128.Max(zero, Vector128.Create(NarrowReach) - distance) * NarrowSlope)
                + (Vector128.Max(zero, Vector128.Create(WideReach) - distance) * WideSlope);
            four += ((target - four) * rate) >> 8;
            offsets += Vector128.Create(4 << BinBits);
        }
#else
        for (int bin = 0; bin < histogram.Length; bin++)
        {
            int distance = Abs(offset + (bin << BinBits));
            int target = (Max(0, NarrowReach - distance) * NarrowSlope) + (Max(0, WideReach - distance) * WideSlope);
            histogram[bin] += ((target - histogram[bin]) * rate) >> 8;
        }
#endif

        _usualLength = _usualLength == 0 ? length : _usualLength + (((length - _usualLength) * rate) >> 8);
    }

    public void Forget()
    {
        Array.Clear(_histogram, 0, Bins);
        _usualLength = 0;
    }

    private int Reward(int familiarity) => (Log2(familiarity + Unfamiliar) - Log2(Unfamiliar))
        * (FamiliarWeight + (clutter.Level * FamiliarClutterWeight / 256)) / 64;
}
