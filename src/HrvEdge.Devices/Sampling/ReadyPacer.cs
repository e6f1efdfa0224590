using System.Runtime.CompilerServices;
using HrvEdge.Devices.Timing;

namespace HrvEdge.Devices.Sampling;

/// <summary>
/// Reads a free-running converter that has one result register and a ready pin. A result counts only if its read began
/// after its conversion and ended well before the next, both by the edges before it and by those after it. So no result
/// is taken twice, and one that may have been overwritten is a gap.
/// </summary>
internal sealed class ReadyPacer(IConverter converter, ReadyEdges edges, ChipPlan plan, SourceClock clock)
{
    // When, as shares of a period after an edge, a read is due and by when it must have ended.
    private const double Due = 0.1, Deadline = 0.75;

    private const double SilenceSeconds = 0.25;
    private const double StartSeconds = 0.5;
    private const double LockSeconds = 3;

    // After so many conversions that no edges have borne out, the grid may be off by a period.
    private const int MostUnproven = 8 * ConversionGrid.Edges;

    private readonly double _nominalHertz = plan.Channels[0].Hertz;
    private readonly int _width = plan.Channels.Length;
    private readonly Queue<Result> _unproven = [];
    private ConversionGrid? _grid;
    private long _nextRead, _nextAdded, _proven;

    /// <summary>Watches the pin until its beat is known. Throws <see cref="IOException"/> if it keeps none.</summary>
    public ConversionGrid? Lock(CancellationToken cancellation)
    {
        edges.Skip();
        (double start, double? hertz) = (clock.Seconds, null);
        for (long read = -1; !cancellation.IsCancellationRequested; clock.Wait(0.25 / _nominalHertz, cancellation))
        {
            // Some chips raise the pin again only when they are read. The first results are of no use anyway.
            if (read != (read = edges.Count))
            {
                _ = TryConvert(double.NegativeInfinity, out _);
            }

            if (edges.TakeBatch() is [_, ..] batch && ConversionGrid.Find(batch) is { } grid)
            {
                hertz = 1 / grid.Period;
                if (Math.Abs((hertz.Value / _nominalHertz) - 1) <= RateEstimator.WidestError)
                {
                    return grid;
                }
            }

            RequireEdgeSince(start + StartSeconds);
            if (clock.Seconds - start > LockSeconds)
            {
                throw new IOException(hertz is null
                    ? $"The pulses on GPIO {plan.ReadyPin} are not steady, or the host is too busy to time them."
                    : $"GPIO {plan.ReadyPin} pulses at {hertz:0} Hz, not {_nominalHertz}, as another chip would.");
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
            _nextRead = _nextAdded = _proven = _grid?.NumberAt(clock.Seconds) + 1 ?? 0;
            rows.Resume(clock.Seconds);
            return;
        }

        clock.WaitUntil(_grid.SecondsAt(_nextRead) + (Due * _grid.Period), cancellation);
        double now = clock.Seconds;

        // Time that this thread overslept is not the chip's silence.
        RequireEdgeSince(_grid.SecondsAt(_proven) + (now - _grid.SecondsAt(_nextRead)));

        // Less than a whole margin, lest a grid that has just moved a little leave the wait short.
        long number = _grid.NumberAt(now - (Due / 2 * _grid.Period));
        if (number - _proven > MostUnproven)
        {
            rows.Overrun(now);
            _grid = null;
            return;
        }

        if (number >= _nextRead)
        {
            _nextRead = number + 1;
            if (TryConvert(_grid.SecondsAt(number) + (Deadline * _grid.Period), out CodeRow codes))
            {
                double ended = clock.Seconds;
                rows.CheckLeads(codes[.._width], now);
                _unproven.Enqueue(new Result(number, now, ended, codes));
            }
        }

        if (edges.TakeBatch() is [.., double last] batch && _grid.Follow(batch))
        {
            _proven = _grid.NumberAt(last + (Due * _grid.Period));
            AddProven(_grid, rows);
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
        while (_unproven.TryPeek(out Result result) && result.Number <= _proven)
        {
            (long number, double began, double ended, CodeRow codes) = _unproven.Dequeue();
            double ready = grid.SecondsAt(number);
            if (began >= ready && ended < ready + (Deadline * grid.Period))
            {
                rows.Skip(number - _nextAdded, ready);
                rows.Add(codes[.._width]);
                rows.Measured(ready);
                _nextAdded = number + 1;
            }
        }

        if (_proven - _nextAdded > LockSeconds * _nominalHertz)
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

    private readonly record struct Result(long Number, double Began, double Ended, CodeRow Codes);

    [InlineArray(2)]
    private struct CodeRow
    {
        private int _first;
    }
}
