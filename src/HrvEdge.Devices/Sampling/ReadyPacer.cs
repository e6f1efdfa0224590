using System.Runtime.CompilerServices;
using HrvEdge.Devices.Timing;

namespace HrvEdge.Devices.Sampling;

/// <summary>
/// Reads a free-running converter that has one result register and a ready pin. A result counts only if its read began
/// after its conversion and ended before the next, and if an edge has shown since that the chip was still running. So
/// no result is taken twice, and one that was overwritten is a gap.
/// </summary>
internal sealed class ReadyPacer(IConverter converter, ReadyEdges edges, ChipPlan plan, SourceClock clock)
{
    // The share of a period that a read keeps clear of either end, and what the telling of an edge takes at least.
    private const double Margin = 0.1;
    private const double EdgeDelaySeconds = 0.0001;

    private const double SilenceSeconds = 0.5;
    private const double LockSeconds = 3;

    // After a longer pause the grid may be off by a period.
    private const double LongestPauseSeconds = 0.25;

    private readonly double _nominalPeriod = 1 / plan.Channels[0].Hertz;
    private readonly int _width = plan.Channels.Length;
    private readonly double[] _edges = new double[ConversionGrid.Edges];
    private readonly Queue<(long Number, CodeRow Codes)> _unproven = [];
    private ConversionGrid? _grid;
    private long _nextNumber, _nextAdded, _edgesSeen;
    private int _edgeCount;

    /// <summary>Watches the pin until its beat is known. Throws <see cref="IOException"/> if it keeps none.</summary>
    public ConversionGrid? Lock(CancellationToken cancellation)
    {
        (_edgesSeen, _edgeCount) = (edges.Count, 0);
        (double start, double? period) = (clock.Seconds, null);
        for (long read = -1; !cancellation.IsCancellationRequested; clock.Wait(_nominalPeriod / 4, cancellation))
        {
            // Some chips raise the pin again only when they are read. The first results are of no use anyway.
            if (read != (read = edges.Count))
            {
                _ = TryConvert(double.NegativeInfinity, out _);
            }

            if (HasFreshEdges() && ConversionGrid.Find(_edges) is { } grid
                && Math.Abs((_nominalPeriod / (period = grid.Period).Value) - 1) <= RateEstimator.WidestError)
            {
                return grid;
            }

            RequireEdgeSince(start);
            if (clock.Seconds - start > LockSeconds)
            {
                throw new IOException(period is null
                    ? $"The pulses on GPIO {plan.ReadyPin} are not steady, or the host is too busy to time them."
                    : $"GPIO {plan.ReadyPin} pulses at {1 / period:0} Hz, not {1 / _nominalPeriod:0}, as another "
                        + "kind of chip would.");
            }
        }

        return null;
    }

    public void Step(ChipRows rows, CancellationToken cancellation)
    {
        if (_grid is null)
        {
            _unproven.Clear();
            _grid = Lock(cancellation);
            _nextNumber = _nextAdded = _grid?.NumberAt(clock.Seconds) + 1 ?? 0;
            rows.Resume(clock.Seconds);
            return;
        }

        clock.WaitUntil(_grid.SecondsAt(_nextNumber) + (Margin * _grid.Period), cancellation);
        if (clock.Seconds - _grid.SecondsAt(_nextNumber) > LongestPauseSeconds
            || (HasFreshEdges() && !_grid.Follow(_edges)))
        {
            AddProven(_grid, rows);
            rows.Overrun(0, clock.Seconds);
            rows.Break(clock.Seconds);
            _grid = null;
        }
        else if (!cancellation.IsCancellationRequested)
        {
            Read(_grid);
            AddProven(_grid, rows);
            RequireEdgeSince(double.NegativeInfinity);
        }
    }

    private void Read(ConversionGrid grid)
    {
        // Not a whole margin, lest a grid that has just moved a little leave the wait short.
        long number = grid.NumberAt(clock.Seconds - (Margin / 2 * grid.Period));
        if (number >= _nextNumber)
        {
            if (TryConvert(grid.SecondsAt(number + 1) - (Margin * grid.Period) - EdgeDelaySeconds, out CodeRow codes))
            {
                _unproven.Enqueue((number, codes));
            }

            _nextNumber = number + 1;
        }
    }

    private bool TryConvert(double deadline, out CodeRow codes)
    {
        codes = default;
        try
        {
            converter.Convert(codes[.._width]);
        }
        catch (IOException) when (clock.Seconds >= deadline)
        {
            // A read that met the next result can be garbled, with nothing at fault.
            return false;
        }

        return clock.Seconds < deadline;
    }

    private void AddProven(ConversionGrid grid, ChipRows rows)
    {
        long proven = grid.NumberAt(edges.LastSeconds + (2 * Margin * grid.Period));
        while (_unproven.TryPeek(out (long Number, CodeRow Codes) result) && result.Number <= proven)
        {
            _unproven.Dequeue();
            if (result.Number > _nextAdded)
            {
                rows.Overrun((int)(result.Number - _nextAdded), clock.Seconds);
            }

            rows.Add(result.Codes[.._width]);
            rows.Measured(grid.SecondsAt(result.Number));
            _nextAdded = result.Number + 1;
        }

        if (_nextNumber - _nextAdded - _unproven.Count > LockSeconds / grid.Period)
        {
            throw new IOException("No read ends before the next sample; lower --rate, or make the bus faster.");
        }
    }

    private void RequireEdgeSince(double start)
    {
        if (clock.Seconds - Math.Max(start, edges.LastSeconds) > SilenceSeconds)
        {
            throw new IOException($"Its ready pin gives no pulse on GPIO {plan.ReadyPin}.");
        }
    }

    // An edge right after another was waiting in the driver's queue, so its time means nothing.
    private bool HasFreshEdges()
    {
        long count = edges.Count;
        for (_edgesSeen = Math.Max(_edgesSeen, Math.Max(1, count - (4 * _edges.Length))); _edgesSeen < count;)
        {
            double seconds = edges[_edgesSeen++];
            if (seconds - edges[_edgesSeen - 2] > _nominalPeriod / 20)
            {
                _edges[_edgeCount++] = seconds;
                if ((_edgeCount %= _edges.Length) == 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    [InlineArray(2)]
    private struct CodeRow
    {
        private int _first;
    }
}
