using HrvEdge.Analysis.Settings;
using HrvEdge.Core;
using MathNet.Numerics.Interpolation;

namespace HrvEdge.Analysis.Intervals;

/// <summary>Leaves out or repairs the intervals that are not normal-to-normal, and lists each change.</summary>
internal sealed class Corrector
{
    /// <summary>A longer run of faulty intervals stays a hole: its values would be invented, not repaired.</summary>
    private const double LongestRepairS = 6;

    private const int MostIntervalsInRepair = 30;

    /// <summary>Knots further away move a cubic spline by less than a ten-thousandth.</summary>
    private const int KnotsEachSide = 8;

    /// <summary>The customary limit is 5 % of beats, and a faulty beat spoils two intervals.</summary>
    private const int MostChangedPercent = 10;

    private readonly List<MeasuredInterval> _measured;
    private readonly Correction _method;
    private readonly List<(double TimeS, double Ms, bool Follows)> _used;
    private readonly List<IntervalChange> _changes = [];

    private Corrector(List<MeasuredInterval> measured, Correction method)
    {
        _measured = method == Correction.LipponenTarvainen ? LipponenTarvainen.Apply(measured, _changes) : measured;
        (_method, _used) = (method, new(measured.Count));
    }

    public static CorrectedIntervals Apply(ReadOnlySpan<Beat> beats, long startUs, Correction method)
    {
        bool ignoreLabels = method is Correction.None or Correction.LipponenTarvainen;
        List<MeasuredInterval> measured = MeasuredInterval.Between(beats, startUs, ignoreLabels);
        return new Corrector(measured, method).Run();
    }

    private CorrectedIntervals Run()
    {
        bool follows = false;
        for (int i = 0; i < _measured.Count;)
        {
            if (_measured[i].Fault is null)
            {
                _used.Add((_measured[i].TimeS, _measured[i].Ms, follows && _measured[i].Follows));
                follows = true;
                i++;
                continue;
            }

            int end = i + 1;
            while (end < _measured.Count && _measured[end] is { Fault: not null, Follows: true })
            {
                end++;
            }

            follows = TryRepair(i, end);
            for (; i < end; i++)
            {
                if (!follows)
                {
                    _changes.Add(Change(i, ChangeAction.Excluded, null));
                }
            }
        }

        // Leaving out what the labels condemn invents nothing, and is judged with the signal's quality.
        int changed = _changes.Count(change => _method == Correction.LipponenTarvainen || change.UsedMs is not null);
        string? doubt = 100L * changed > (long)MostChangedPercent * _measured.Count
            ? $"correction changed over {MostChangedPercent} % of the intervals"
            : null;
        return new CorrectedIntervals(IntervalSeries.From(_used), [.. _changes.OrderBy(change => change.TimeS)], doubt);
    }

    /// <summary>
    /// Fills a faulty run's time with as many intervals as fit, so that missed and extra beats come out right.
    /// </summary>
    private bool TryRepair(int first, int end)
    {
        if (_method is Correction.None or Correction.Exclude
            || !_measured[first].Follows || end == _measured.Count || !_measured[end].Follows)
        {
            return false;
        }

        (MeasuredInterval before, MeasuredInterval after) = (_measured[first - 1], _measured[end]);
        double seconds = _measured[end - 1].TimeS - before.TimeS;
        double usualMs = (before.Ms + after.Ms) / 2;
        if (seconds > LongestRepairS)
        {
            return false;
        }

        CubicSpline? spline = _method == Correction.Replace ? null : SplineAround(first, end);
        int count = _method == Correction.LipponenTarvainen
            ? end - first
            : Math.Clamp((int)Math.Round(1000 * seconds / usualMs), 1, MostIntervalsInRepair);
        for (int k = 0; k < Math.Max(count, end - first); k++)
        {
            if (k >= count)
            {
                _changes.Add(Change(first + k, ChangeAction.Removed, null));
                continue;
            }

            double timeS = before.TimeS + (seconds * (k + 1) / count);
            double ms = Math.Round(Math.Clamp(spline?.Interpolate(timeS) ?? usualMs, usualMs / 1.5, usualMs * 1.5), 3);
            _used.Add((timeS, ms, true));
            _changes.Add(first + k < end
                ? Change(first + k, ChangeAction.Replaced, ms)
                : new IntervalChange(timeS, ChangeAction.Inserted, null, ms, _measured[end - 1].Fault!));
        }

        return true;
    }

    private CubicSpline SplineAround(int first, int end)
    {
        MeasuredInterval[] knots =
        [
            .. _measured[Math.Max(0, first - KnotsEachSide)..Math.Min(_measured.Count, end + KnotsEachSide)]
                .Where(interval => interval.Fault is null),
        ];
        return CubicSpline.InterpolateNaturalSorted(
            Array.ConvertAll(knots, knot => knot.TimeS), Array.ConvertAll(knots, knot => knot.Ms));
    }

    private IntervalChange Change(int index, ChangeAction action, double? usedMs) =>
        new(_measured[index].TimeS, action, _measured[index].Ms, usedMs, _measured[index].Fault!);
}
