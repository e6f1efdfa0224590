using HrvEdge.Analysis.Metrics;

namespace HrvEdge.Analysis.Intervals;

/// <summary>
/// The artefact rules of Lipponen and Tarvainen (2019), in one pass. They look 51 beats each way, but never across
/// a gap or the edge of the span.
/// </summary>
internal static class LipponenTarvainen
{
    private const string Ectopic = "ectopic";
    private const string Missed = "missed_beat";
    private const string Extra = "extra_beat";
    private const string LongOrShort = "long_or_short";

    private const double Alpha = 5.2;
    private const double C1 = 0.13;
    private const double C2 = 0.17;
    private const int ThresholdReach = 45;
    private const int MedianReach = 5;

    /// <summary>
    /// Two sample periods at 125 Hz. Steady or coarsely sampled intervals would give a threshold of zero.
    /// </summary>
    private const double LeastThresholdMs = 16;

    /// <summary>
    /// Merges at extra beats and splits at missed ones. Other artefacts come back with a fault, to be replaced.
    /// </summary>
    public static List<MeasuredInterval> Apply(List<MeasuredInterval> measured, List<IntervalChange> changes)
    {
        string?[] faults = ClassifyRuns(measured);
        var mended = new List<MeasuredInterval>(measured.Count);
        for (int i = 0; i < measured.Count; i++)
        {
            MeasuredInterval interval = measured[i];
            if (faults[i] == Extra)
            {
                MeasuredInterval rest = measured[++i];
                mended.Add(interval with { TimeS = rest.TimeS, Ms = Math.Round(interval.Ms + rest.Ms, 3) });
                changes.Add(new(interval.TimeS, ChangeAction.Removed, interval.Ms, null, Extra));
                changes.Add(new(rest.TimeS, ChangeAction.Replaced, rest.Ms, mended[^1].Ms, Extra));
            }
            else if (faults[i] == Missed)
            {
                double half = interval.Ms / 2;
                mended.Add(interval with { TimeS = interval.TimeS - (half / 1000), Ms = half });
                mended.Add(interval with { Ms = half, Follows = true });
                changes.Add(new(mended[^2].TimeS, ChangeAction.Inserted, null, half, Missed));
                changes.Add(new(interval.TimeS, ChangeAction.Replaced, interval.Ms, half, Missed));
            }
            else
            {
                mended.Add(interval with { Fault = interval.Fault ?? faults[i] });
            }
        }

        return mended;
    }

    /// <summary>The class of each interval of an unbroken run; null for a normal one.</summary>
    internal static string?[] Classify(double[] rr)
    {
        double[] steps = [.. rr.Select((ms, j) => j == 0 ? 0 : ms - rr[j - 1])];
        double[] medians = Rolling(rr, MedianReach, sorted => Quantiles.OfSorted(sorted, 0.5));
        double[] offsets = [.. rr.Zip(medians, (ms, median) => (ms - median) * (ms < median ? 2 : 1))];
        (double[] stepLimits, double[] offsetLimits) = (Thresholds(steps), Thresholds(offsets));
        double D(int j) => j >= 0 && j < rr.Length ? steps[j] / stepLimits[j] : 0;

        string? Examine(int k)
        {
            bool isLong = D(k) > 1 && Math.Min(D(k + 1), D(k + 2)) < -1;
            bool isShort = D(k) < -1 && Math.Max(D(k + 1), D(k + 2)) > 1;
            return isShort && Math.Abs(rr[k] + rr[k + 1] - medians[k]) < offsetLimits[k] ? Extra
                : isLong && Math.Abs((rr[k] / 2) - medians[k]) < offsetLimits[k] ? Missed
                : isLong || isShort || Math.Abs(offsets[k]) > 3 * offsetLimits[k] ? LongOrShort
                : null;
        }

        string?[] classes = new string?[rr.Length];
        for (int j = 0; j < rr.Length; j++)
        {
            if ((D(j) > 1 && Math.Max(D(j - 1), D(j + 1)) < (-C1 * D(j)) - C2)
                || (D(j) < -1 && Math.Min(D(j - 1), D(j + 1)) > (-C1 * D(j)) + C2))
            {
                classes[j] = Ectopic;
            }
            else if (Math.Abs(D(j)) > 1)
            {
                classes[j] = Examine(j);
                if (Math.Abs(D(j + 1)) < Math.Abs(D(j + 2)))
                {
                    j++;
                    classes[j] = Examine(j);
                }
            }
        }

        return classes;
    }

    private static string?[] ClassifyRuns(List<MeasuredInterval> measured)
    {
        string?[] faults = new string?[measured.Count];
        for (int start = 0, end = 1; end <= measured.Count; end++)
        {
            if (end == measured.Count || !measured[end].Follows
                || (measured[end].Fault ?? measured[end - 1].Fault) is not null)
            {
                Classify([.. measured[start..end].Select(interval => interval.Ms)]).CopyTo(faults, start);
                start = end;
            }
        }

        return faults;
    }

    private static double[] Thresholds(double[] values) => Rolling(
        Array.ConvertAll(values, Math.Abs),
        ThresholdReach,
        sorted => Math.Max(
            LeastThresholdMs, Alpha * (Quantiles.OfSorted(sorted, 0.75) - Quantiles.OfSorted(sorted, 0.25)) / 2));

    /// <summary>A statistic of the sorted values within reach of each one.</summary>
    private static double[] Rolling(double[] values, int reach, Func<double[], double> statistic)
    {
        List<double> window = [.. Quantiles.Sorted(values.AsSpan(0, Math.Min(reach, values.Length)))];
        double[] results = new double[values.Length];
        for (int j = 0; j < values.Length; j++)
        {
            if (j + reach < values.Length)
            {
                int at = window.BinarySearch(values[j + reach]);
                window.Insert(at < 0 ? ~at : at, values[j + reach]);
            }

            if (j > reach)
            {
                window.RemoveAt(window.BinarySearch(values[j - reach - 1]));
            }

            results[j] = statistic([.. window]);
        }

        return results;
    }
}
