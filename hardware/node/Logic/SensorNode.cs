using System;
using System.Threading;
using HrvEdge.Core;

namespace HrvEdge.Node;

public enum NodeMode
{
    /// <summary>Sends every sample.</summary>
    Raw,

    /// <summary>Sends beats and a running RMSSD.</summary>
    Beats,
}

/// <summary>Samples one converter, and reports on a serial line that needs no answer.</summary>
public sealed class SensorNode
{
    private const int ProtocolVersion = 1;

    private readonly int[] _hello;
    private readonly int _hertz;
    private readonly Sampler _sampler;
    private readonly LineWriter _lines;
    private readonly IReporter _reporter;
    private int _untilHello;
    private bool _isStopped;

    /// <summary>An ECG takes a rate from 100 to 1000 Hz, and a PPG from 25.</summary>
    public SensorNode(IBoard board, NodeMode mode, SignalKind kind, int hertz)
    {
        if (hertz < BeatFinder.LeastHertz(kind) || hertz > 1000)
        {
            throw new ArgumentOutOfRangeException(nameof(hertz));
        }

        _hertz = hertz;
        _hello = new[] { ProtocolVersion, (int)mode, (int)kind, hertz, board.AdcBits };
        _lines = new LineWriter(board);
        _reporter = mode == NodeMode.Raw ? new RawReporter(_lines) : new BeatReporter(_lines, hertz, kind);
        _sampler = new Sampler(board, hertz);
    }

    /// <summary>Runs until stopped. Sampling has a thread of its own, so that sending does not hold it up.</summary>
    public void Run()
    {
        var sampling = new Thread(SampleUntilStopped) { Priority = ThreadPriority.Highest };
        sampling.Start();
        while (!_isStopped)
        {
            Thread.Sleep(Report() ? 0 : 10);
        }

        sampling.Join();
    }

    public void Stop() => _isStopped = true;

    /// <summary>Takes a sample if one is due.</summary>
    public void Sample() => _sampler.Poll();

    /// <summary>Deals with the oldest reading that waits, and says whether there was one.</summary>
    public bool Report()
    {
        if (!_sampler.TryTake(out int reading))
        {
            return false;
        }

        if (_untilHello <= 0)
        {
            SayHello();
        }

        int missed = reading < Sampler.LeadOff ? Sampler.LeadOff - reading : 0;
        _untilHello -= missed > 0 ? missed : 1;
        if (missed > 0)
        {
            _reporter.AddMissed(missed);
        }
        else if (reading == Sampler.LeadOff)
        {
            _reporter.AddLeadOff();
        }
        else
        {
            _reporter.Add(reading);
        }

        return true;
    }

    private void SayHello()
    {
        _untilHello = _hertz;
        _reporter.Flush();
        _lines.Begin('H');
        foreach (int field in _hello)
        {
            _lines.Add(field);
        }

        _lines.End();
    }

    // A sleep is too coarse to pace samples, so this only yields.
    private void SampleUntilStopped()
    {
        while (!_isStopped)
        {
            Sample();
            Thread.Sleep(0);
        }
    }
}
