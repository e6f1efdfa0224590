using HrvEdge.Core;

namespace HrvEdge.Analysis.Signals;

/// <summary>From this sample on, a channel's true rate is this.</summary>
internal readonly record struct RateChange(long Index, long Microhertz);

/// <summary>
/// When each sample of a channel was taken, given the changes of its true rate. Time is continuous across a change, and
/// is worked out in integers, so the same changes give the same times on every machine.
/// </summary>
internal sealed class SampleTimes
{
    private readonly SampleRate _nominal;
    private readonly double _nominalHertz;

    // Nominal time is what a sample's index comes to at the nominal rate, which is how Core counts.
    private readonly List<(long NominalUs, long TrueUs, long Microhertz)> _stretches = [];

    public SampleTimes(double nominalHertz, IEnumerable<RateChange>? changes = null)
    {
        Hertz = _nominalHertz = nominalHertz;
        _nominal = SampleRate.FromMillihertz((int)Math.Clamp(Math.Round(Hertz * 1000), 1, int.MaxValue));
        foreach (RateChange change in changes ?? [])
        {
            SetRate(change.Index, change.Microhertz);
        }
    }

    /// <summary>The newest rate.</summary>
    public double Hertz { get; private set; }

    public bool IsCorrected => _stretches.Count > 0;

    public void SetRate(long index, long microhertz)
    {
        long nominalUs = _nominal.TimeUs(index);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(microhertz);
        ArgumentOutOfRangeException.ThrowIfLessThan(
            nominalUs, IsCorrected ? _stretches[^1].NominalUs : 0, nameof(index));
        _stretches.Add((nominalUs, Correct(nominalUs), microhertz));
        Hertz = microhertz / 1e6;
    }

    public double SecondsAt(long index) => IsCorrected ? Correct(_nominal.TimeUs(index)) / 1e6 : index / _nominalHertz;

    /// <summary>Where a time falls among the samples.</summary>
    public double PositionAt(double seconds)
    {
        if (Last(seconds * 1e6, isNominal: false) is not (>= 0 and int at))
        {
            return seconds * _nominalHertz;
        }

        (long nominalUs, long trueUs, long microhertz) = _stretches[at];
        return (nominalUs / 1e6 * _nominalHertz) + ((seconds - (trueUs / 1e6)) * microhertz / 1e6);
    }

    /// <summary>The true time of a nominal one.</summary>
    public long Correct(long nominalUs)
    {
        if (Last(nominalUs, isNominal: true) is not (>= 0 and int at))
        {
            return nominalUs;
        }

        (long startUs, long trueUs, long microhertz) = _stretches[at];
        return trueUs + (long)((Int128)(nominalUs - startUs) * _nominal.Millihertz * 1000 / microhertz);
    }

    /// <summary>Frees what only times before this one need, so that weeks take no more memory than minutes.</summary>
    public void ForgetBefore(double seconds)
    {
        if (Last(seconds * 1e6, isNominal: false) is int at && at > _stretches.Count / 2)
        {
            _stretches.RemoveRange(0, at);
        }
    }

    // The last stretch that starts at or before a time, or -1.
    private int Last(double timeUs, bool isNominal)
    {
        int low = 0, high = _stretches.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            long startUs = isNominal ? _stretches[middle].NominalUs : _stretches[middle].TrueUs;
            (low, high) = startUs <= timeUs ? (middle + 1, high) : (low, middle);
        }

        return low - 1;
    }
}
