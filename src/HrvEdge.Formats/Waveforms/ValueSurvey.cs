namespace HrvEdge.Formats.Waveforms;

/// <summary>Turns values into the 24-bit counts that the pipeline takes.</summary>
/// <param name="Origin">The value of count 0.</param>
/// <param name="Step">The value of one count.</param>
internal readonly record struct Quantiser(double Origin, double Step)
{
    public const int LargestCount = (1 << 23) - 1;

    /// <summary>
    /// The count of the value that stands for zero; 0 if that is out of reach, which only drops an offset.
    /// </summary>
    public int CountOfZero(double zero) =>
        Math.Round((zero - Origin) / Step) is > int.MinValue / 2 and < int.MaxValue / 2 and double count
            ? (int)count
            : 0;

    public int CountOf(double value) =>
        Math.Round((value - Origin) / Step) is >= -LargestCount and <= LargestCount and double count
            ? (int)count
            : SampleBlock.NoValue;
}

/// <summary>Learns, from every value of a channel and in bounded memory, how to make integers of them.</summary>
internal sealed class ValueSurvey
{
    // A value this many times the usual spread away is a marker or a garbled line, and no measurement.
    private const double WildSpreads = 500;
    private const int MostKept = 512;

    // Every _stride-th change of value, so that a flat stretch does not count, however long.
    private readonly List<double> _kept = [];
    private long _stride = 1;
    private long _untilKept = 1;
    private double _last = double.NaN;

    public long Count { get; private set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Most { get; private set; } = double.NegativeInfinity;

    public void Add(double value)
    {
        Count++;
        if (value == _last)
        {
            return;
        }

        _last = value;
        Least = value < Least ? value : Least;
        Most = value > Most ? value : Most;
        if (--_untilKept == 0)
        {
            Keep(value);
        }
    }

    /// <summary>An estimate of a quantile of the values, flat stretches aside; 0 if there are none.</summary>
    public double Quantile(double share) =>
        _kept.Count == 0 ? 0 : _kept.Order().ElementAt((int)Math.Round(share * (_kept.Count - 1)));

    /// <summary>Keeps the file's own step where the range allows it, and else takes the finest that fits.</summary>
    public Quantiser Fit(double step, Action<string> note)
    {
        // Rounding the origin to a whole step may cost one count.
        const double Counts = 2.0 * (Quantiser.LargestCount - 1);
        (double least, double most) = Count == 0 ? (0, 0) : (Least, Most);
        double margin = WildSpreads * (Quantile(0.98) - Quantile(0.02));
        if ((most - least) / step > Counts && margin > 0 && most - least > 4 * margin)
        {
            (least, most) = (Math.Max(least, Quantile(0.02) - margin), Math.Min(most, Quantile(0.98) + margin));
            note(
                $"Values far outside the signal's range (they reach {(Most > most ? Most : Least):G6}) count as gaps.");
        }

        while (((most / 2) - (least / 2)) / step > Counts / 2)
        {
            step *= 2;
        }

        bool fitsAsItIs = Math.Max(-least, most) / step <= Quantiser.LargestCount;
        return new Quantiser(fitsAsItIs ? 0 : Math.Round(((least / 2) + (most / 2)) / step) * step, step);
    }

    private void Keep(double value)
    {
        _kept.Add(value);
        if (_kept.Count == MostKept)
        {
            for (int i = 0; i < MostKept / 2; i++)
            {
                _kept[i] = _kept[(2 * i) + 1];
            }

            _kept.RemoveRange(MostKept / 2, MostKept / 2);
            _stride *= 2;
        }

        _untilKept = _stride;
    }
}
