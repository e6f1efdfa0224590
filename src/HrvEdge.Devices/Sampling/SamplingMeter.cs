namespace HrvEdge.Devices.Sampling;

/// <summary>Measures how well a sampling thread keeps time, over spans of a few seconds.</summary>
internal sealed class SamplingMeter(double startSeconds)
{
    private const double SpanSeconds = 2;

    private double _spanStart = startSeconds, _sum, _sumOfSquares;
    private int _count;
    private long _overruns;
    private volatile SamplingHealth? _health;

    /// <summary>Of the last whole span. Any thread may read it.</summary>
    public SamplingHealth? Health => _health;

    /// <summary>A sample was taken at this time, so late, after skipping so many.</summary>
    public void Add(double seconds, double lateSeconds, long skipped)
    {
        _overruns += skipped;
        if (seconds - _spanStart >= SpanSeconds && _count > 0)
        {
            double mean = _sum / _count;
            double jitter = Math.Sqrt(Math.Max(0, (_sumOfSquares / _count) - (mean * mean)));
            _health = new SamplingHealth(_count / (seconds - _spanStart), jitter * 1000, _overruns);
            (_spanStart, _count, _sum, _sumOfSquares) = (seconds, 0, 0, 0);
        }

        _count++;
        _sum += lateSeconds;
        _sumOfSquares += lateSeconds * lateSeconds;
    }
}
