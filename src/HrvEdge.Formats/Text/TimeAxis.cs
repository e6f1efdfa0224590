using System.Numerics;

namespace HrvEdge.Formats.Text;

/// <summary>
/// Learns from a column of time stamps or a counter how far apart the rows are, and where some were dropped. It works
/// in the column's own unit. Stamps may be rounded, and those of a host may come in bursts.
/// </summary>
internal sealed class TimeAxis
{
    /// <summary>How many rows are needed to tell an ordinary step from a gap.</summary>
    public const int RowsToLearn = 20_000;

    /// <summary>A longer jump is a clock being set, not a pause.</summary>
    public const double LongestGapSeconds = 7 * 86400;

    private const int MostGaps = 1_000_000;

    private readonly List<(long Row, double Step, long Rows)> _jumps = [];
    private readonly double _longestStep;
    private readonly double _wrap;
    private double _last = double.NaN;
    private double _beforeJump = double.NaN;
    private long _lastRow;
    private double _span;
    private long _rows;
    private bool _isFirstStep = true;

    /// <param name="first">The first stamps, one for each row; NaN where a row has none.</param>
    /// <param name="quantum">What the stamps are rounded to; 0 for a counter.</param>
    /// <param name="wrap">Where the stamps start again from 0, as a time of day does; 0 if they do not.</param>
    public TimeAxis(IReadOnlyList<double> first, double quantum, double wrap)
    {
        _wrap = wrap;
        double[] steps = [.. first.Zip(first.Skip(1), StepBetween).Where(step => !double.IsNaN(step))];
        double[] rises = [.. steps.Where(step => step > 0).Order()];
        IsUsable = rises.Length > 0 && steps.Count(step => step < 0) <= 2 + (rises.Length / 100);
        if (!IsUsable)
        {
            return;
        }

        // The step in which most time passes, the rarest long ones aside: the period, or the wait between bursts.
        double[] common = rises[..Math.Max(1, rises.Length - 1 - (rises.Length / 200))];
        double left = common.Sum() / 2;
        double usual = common.FirstOrDefault(step => (left -= step) <= 0, common[^1]);
        double longest = Math.Max(1.5 * usual, usual + quantum) * (1 + 1e-6);

        // A dropped row leaves a whole number of steps. Many long steps of any length are a loop being held up.
        double[] late = [.. rises.Where(step => step > longest && step < 4 * usual).Select(step => step / usual)];
        bool isPolled = quantum < usual / 4 && late.Length > 2 + (rises.Length / 200)
            && late.Count(ratio => Math.Abs(ratio - Math.Round(ratio)) > 0.25) > late.Length / 3;

        // A late row that is followed by early ones was held up, not lost.
        IsEven =
            steps.Count(step => step >= 0 && step < 0.499 * usual)
            < Math.Max(1, rises.Count(step => step > longest));
        _longestStep =
            !IsEven ? Math.Max(4 * usual, 50 * common.Sum() / steps.Length) : isPolled ? 4 * usual : longest;
        Pace = IsEven && quantum > 0 ? new Pace(usual, Math.Max(quantum, usual / 4)) : null;
        IsUsable = IsEven || rises.Length >= 10;
        Quantum = quantum / usual;
    }

    public bool IsUsable { get; private set; }

    /// <summary>Whether each row has its own time, so that even one dropped row shows.</summary>
    public bool IsEven { get; }

    /// <summary>How coarsely the stamps are rounded, as a share of a step.</summary>
    public double Quantum { get; }

    /// <summary>Null unless each row has its own time.</summary>
    public Pace? Pace { get; }

    /// <summary>The mean step from one row to the next, gaps aside; NaN if there is none.</summary>
    public double Period => _span / _rows;

    /// <summary>
    /// A sequence number of 4, 7 or 8 bits shows its width early; one that has not wrapped yet may have 16.
    /// </summary>
    public static TimeAxis OfCounter(IReadOnlyList<double> first)
    {
        uint most = (uint)Math.Clamp(first.Where(double.IsFinite).DefaultIfEmpty().Max(), 0, 1 << 30);
        return new TimeAxis(
            first,
            0,
            most < 256 && first.Count > most + 1 ? BitOperations.RoundUpToPowerOf2(most + 1) : 1 << 16);
    }

    /// <summary>Before which of the first rows samples are missing, and how many.</summary>
    public (long Row, long Missing)[] GapsIn(long rows, double hertz, Action<string> note)
    {
        List<(long Row, long Missing)> gaps = [];
        bool isKnown = IsUsable && Period > 0;
        foreach ((long row, double step, long between) in _jumps.Where(jump => isKnown && jump.Row < rows))
        {
            double missing = Math.Round(step / Period) - between;
            if (step < 0 || missing > Math.Min(LongestGapSeconds * hertz, int.MaxValue))
            {
                note("Its clock goes back, or jumps by more than a week; each such step counts as a gap of 1 s.");
                missing = Math.Clamp(hertz, 1, int.MaxValue);
            }

            if (missing >= 1)
            {
                gaps.Add((row, (long)missing));
            }
        }

        return [.. gaps];
    }

    /// <summary>Takes the stamp of each row that has one, from the first row on.</summary>
    public void Add(long row, double stamp)
    {
        double step = StepBetween(_last, stamp);
        long rows = row - _lastRow;
        if (step == 0 && _jumps is [.., var jump] && jump.Row == _lastRow && jump.Step > 0
            && jump.Step <= _longestStep * (jump.Rows + rows) && IsEven)
        {
            // Stamps of so many significant digits get coarser as they grow, and then they repeat.
            _jumps.RemoveAt(_jumps.Count - 1);
            (_span, _rows, _beforeJump) = (_span + jump.Step, _rows + jump.Rows, double.NaN);
        }

        if (step == 0 || !IsUsable)
        {
            return;
        }

        // A microcontroller's count of milliseconds or microseconds overflows.
        step = step < 0 ? Unwrapped(step, 1 << 16) ?? Unwrapped(step, 1L << 32) ?? step : step;
        if (step > 0 && step <= _longestStep * (IsEven ? rows : 1))
        {
            // The first burst, or the first second of rounded stamps, may have been joined part way.
            if (IsEven || !_isFirstStep)
            {
                (_span, _rows) = (_span + step, _rows + rows);
                Pace?.Add(row, _rows, _span);
            }

            (_isFirstStep, _beforeJump) = (false, double.NaN);
        }
        else if (StepBetween(_beforeJump, stamp) is > 0 and double across && across <= _longestStep * 2)
        {
            // One garbled stamp: the clock goes on from where it was.
            _jumps.RemoveAt(_jumps.Count - 1);
            _beforeJump = double.NaN;
        }
        else if (!double.IsNaN(step))
        {
            _jumps.Add((row, step, rows));
            (_beforeJump, IsUsable) = (_last, _jumps.Count < MostGaps);
        }

        (_last, _lastRow) = (stamp, row);
    }

    private double? Unwrapped(double step, double wrap) =>
        step + wrap > 0 && step + wrap <= _longestStep && wrap > 100 * _longestStep ? step + wrap : null;

    private double StepBetween(double from, double to) =>
        to - from is var step && step < 0 && step + _wrap > 0 && (_wrap <= 1 << 16 || step < -_wrap / 2)
            ? step + _wrap
            : step;
}
