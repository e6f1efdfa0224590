namespace HrvEdge.Formats.Text;

/// <summary>
/// Follows a rate that changes, as that of a loop which polls a sensor does. The stamps are reduced to straight
/// stretches, each of which ends when no line from its start passes close enough to them all.
/// </summary>
/// <param name="step">The usual step from row to row.</param>
/// <param name="tolerance">How far a stamp may lie from its line.</param>
internal sealed class Pace(double step, double tolerance)
{
    private const int MostStretches = 1_000_000;

    // Jitter in the stamps of an even sampler stays within a step or so, however many rows pass.
    private const int RowsCompared = 500;
    private const int StepsOfJitter = 4;

    private readonly List<(long Row, double Period)> _stretches = [];
    private (long Row, long Rows, double Span) _start = (0, 0, 0), _last = (0, 0, 0), _compared = (0, 0, 0);
    private (double Least, double Most) _slopes = (0, double.MaxValue), _periods = (double.MaxValue, 0);

    /// <summary>Whether the rate changes by more than jitter in the stamps could explain.</summary>
    public bool Changes => (_periods.Most - _periods.Least) * RowsCompared > 2 * StepsOfJitter * step;

    /// <summary>The shortest and longest mean step over a few hundred rows.</summary>
    public (double Least, double Most) Periods => _periods;

    /// <summary>From which row on each step holds.</summary>
    public IEnumerable<(long Row, double Period)> Stretches => _stretches.Append((_start.Row, LastPeriod));

    private double LastPeriod => (_last.Span - _start.Span) / (_last.Rows - _start.Rows);

    /// <summary>Takes a row, with the rows and the time that have passed by then, gaps aside.</summary>
    public void Add(long row, long rows, double span)
    {
        double slope = (span - _start.Span) / (rows - _start.Rows);
        if ((slope < _slopes.Least || slope > _slopes.Most) && _stretches.Count < MostStretches)
        {
            _stretches.Add((_start.Row, LastPeriod));
            (_start, _slopes) = (_last, (0, double.MaxValue));
            slope = (span - _start.Span) / (rows - _start.Rows);
        }

        double slack = tolerance / (rows - _start.Rows);
        _slopes = (Math.Max(_slopes.Least, slope - slack), Math.Min(_slopes.Most, slope + slack));
        _last = (row, rows, span);
        if (rows - _compared.Rows >= RowsCompared)
        {
            double period = (span - _compared.Span) / (rows - _compared.Rows);
            (_periods, _compared) = ((Math.Min(_periods.Least, period), Math.Max(_periods.Most, period)), _last);
        }
    }
}
