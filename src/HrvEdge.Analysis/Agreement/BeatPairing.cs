namespace HrvEdge.Analysis.Agreement;

/// <summary>One heartbeat as both sides saw it: its index in each one's beats.</summary>
internal readonly record struct BeatPair(int Reference, int Other);

/// <summary>
/// Pairs two series of beat times, in seconds. Beats are paired by time once the delay between the sides is known,
/// never by count, so a missed or extra beat costs only its own pair.
/// </summary>
internal sealed class BeatPairing(double[] reference, double[] other)
{
    /// <summary>How far a beat may lie from where the delay puts it.</summary>
    private const double ToleranceS = 0.15;

    /// <summary>A delay fits if it puts half of the beats this near. Chance does so for a fifth at 120 bpm.</summary>
    private const double CloseS = 0.05;

    /// <summary>Two files of beats that start together may still be of R waves and of pulses.</summary>
    private const double LongestArrivalS = 0.6;

    private const double BinS = 0.01;
    private const double NearbyS = 1.5;
    private const double FarthestS = 300;

    /// <summary>Few enough that two clocks drift apart by a few milliseconds at most.</summary>
    private const int StretchBeats = 200;

    /// <summary>
    /// For two sides of one recording, whose delay is about as expected. Empty if they are not in step.
    /// </summary>
    public List<BeatPair> OnOneClock(double expectedDelayS) =>
        FindDelay(0, reference.Length, expectedDelayS, NearbyS) is double delay
            ? Match(0, reference.Length, delay)
            : [];

    /// <summary>For recordings that started up to five minutes apart, and may drift or lose time.</summary>
    public List<BeatPair> OnTwoClocks()
    {
        var pairs = new List<BeatPair>();
        double delay = 0;
        int stretches = Math.Max(1, reference.Length / StretchBeats);
        for (int k = 0; k < stretches; k++)
        {
            (int start, int end) = (k * StretchBeats, k == stretches - 1 ? reference.Length : (k + 1) * StretchBeats);
            double? found = (pairs.Count > 0 ? FindDelay(start, end, delay, NearbyS) : null)
                ?? FindDelay(start, end, delay, FarthestS, slackS: pairs.Count > 0 ? 0 : LongestArrivalS);
            if (found is not null || pairs.Count > 0)
            {
                delay = found ?? delay;
                int last = pairs.Count > 0 ? pairs[^1].Other : -1;
                pairs.AddRange(Match(start, end, delay).Where(pair => pair.Other > last));
            }
        }

        return pairs;
    }

    private static int CountBefore(double[] times, double time) =>
        Array.BinarySearch(times, time) is int at && at >= 0 ? at : ~at;

    private static int Nearest(double[] times, double time)
    {
        int next = Math.Min(CountBefore(times, time), times.Length - 1);
        return next > 0 && time - times[next - 1] < times[next] - time ? next - 1 : next;
    }

    /// <summary>
    /// A steady rhythm also fits a whole beat earlier or later, and by chance sometimes a little better. So a delay
    /// near the expected one stands unless the intervals agree twice as well at another.
    /// </summary>
    private double? FindDelay(int start, int end, double expectedS, double reachS, double slackS = 0)
    {
        (double Delay, double Error)[] fits =
        [
            .. Candidates(start, end, expectedS - reachS, expectedS + reachS)
                .Select(delay => (Delay: delay, Error: IntervalError(start, end, delay)))
                .Where(fit => double.IsFinite(fit.Error))
                .OrderBy(fit => Math.Abs(fit.Delay - expectedS)),
        ];
        if (fits.Length == 0)
        {
            return null;
        }

        (double delay, double error) = fits.MinBy(fit => fit.Error);
        (double Delay, double Error) near = fits
            .Where((fit, i) => i == 0 || Math.Abs(fit.Delay - expectedS) <= slackS)
            .MinBy(fit => fit.Error);
        return 2 * error < near.Error || Math.Abs(near.Delay - expectedS) > NearbyS ? delay : near.Delay;
    }

    /// <summary>
    /// The peaks in the histogram of the times from each reference beat to every other beat in range.
    /// </summary>
    private IEnumerable<double> Candidates(int start, int end, double fromS, double toS)
    {
        int[] counts = new int[(int)((toS - fromS) / BinS) + 2];
        for (int i = start; i < end; i++)
        {
            int past = CountBefore(other, reference[i] + toS);
            for (int j = CountBefore(other, reference[i] + fromS); j < past; j++)
            {
                counts[(int)(((other[j] - reference[i] - fromS) / BinS) + 0.5)]++;
            }
        }

        (int close, int apart) = ((int)Math.Round(CloseS / BinS), (int)Math.Round(ToleranceS / BinS));
        int[] smooth = new int[counts.Length];
        for (int bin = 0; bin < counts.Length; bin++)
        {
            for (int near = Math.Max(0, bin - close); near <= Math.Min(counts.Length - 1, bin + close); near++)
            {
                smooth[bin] += counts[near] * (close + 1 - Math.Abs(near - bin));
            }
        }

        return Enumerable.Range(0, smooth.Length)
            .Where(bin => smooth[bin] > 0 && IsPeak(bin))
            .Select(bin => fromS + (bin * BinS));

        bool IsPeak(int bin) =>
            !Reaches(Math.Max(0, bin - apart)..bin, smooth[bin])
            && !Reaches(bin..Math.Min(smooth.Length, bin + apart), smooth[bin] + 1);

        bool Reaches(Range bins, int height) => smooth.AsSpan(bins).ContainsAnyInRange(height, int.MaxValue);
    }

    /// <summary>The mean difference between paired intervals at a delay, or NaN if the delay does not fit.</summary>
    private double IntervalError(int start, int end, double delayS)
    {
        const double RoundingS = 0.001;
        List<BeatPair> pairs = Match(start, end, delayS);
        double[] lags = [.. pairs.Select(pair => other[pair.Other] - reference[pair.Reference])];
        int offered = CountBefore(other, reference[end - 1] + delayS + CloseS)
            - CountBefore(other, reference[start] + delayS - CloseS);

        // A few beats at the very edge of the overlap, or among long gaps, could fit by chance.
        int least = Math.Min(end - start, Math.Max(offered, Math.Min(StretchBeats / 2, other.Length)));
        int close = lags.Count(lag => Math.Abs(lag - delayS) <= CloseS);
        return 2 * close >= least && close >= PairedValues.LeastPairs
            ? RoundingS + lags.Skip(1).Select((lag, i) => Math.Abs(lag - lags[i])).Average()
            : double.NaN;
    }

    /// <summary>The beats that are each other's nearest, within the tolerance.</summary>
    private List<BeatPair> Match(int start, int end, double delayS)
    {
        var pairs = new List<BeatPair>();
        for (int i = start; i < end && other.Length > 0; i++)
        {
            int j = Nearest(other, reference[i] + delayS);
            if (Math.Abs(other[j] - reference[i] - delayS) <= ToleranceS && Nearest(reference, other[j] - delayS) == i)
            {
                pairs.Add(new BeatPair(i, j));
            }
        }

        return pairs;
    }
}
