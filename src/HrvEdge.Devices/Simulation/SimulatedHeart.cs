using HrvEdge.Core;

namespace HrvEdge.Devices.Simulation;

/// <summary>
/// An ECG and a PPG with known beat times. A sample depends only on the options and its own time, so any stretch can
/// be read at any rate and in any block size.
/// </summary>
internal sealed class SimulatedHeart
{
    public const int CountsPerMillivolt = 1000;

    private const int ChunkLength = 1024;

    private readonly HeartOptions _options;
    private readonly HeartRhythm _rhythm;

    // By signal kind, then by beat origin.
    private readonly Wave[][][] _shapes;
    private readonly double _earliestWave, _latestWave;

    public SimulatedHeart(HeartOptions? options = null)
    {
        _options = options ?? new HeartOptions();
        _rhythm = new HeartRhythm(_options);
        _shapes = Array.ConvertAll(
            Enum.GetValues<SignalKind>(),
            kind => Array.ConvertAll(Enum.GetValues<BeatOrigin>(), origin => BeatShapes.Of(kind, origin, _options)));
        Wave[] waves = [.. _shapes.SelectMany(shapes => shapes).SelectMany(shape => shape)];
        _earliestWave = waves.Min(wave => wave.Start);
        _latestWave = waves.Max(wave => wave.End);
    }

    /// <summary>The beats whose R peak lies in the first <paramref name="seconds"/>.</summary>
    public SimulatedBeat[] Beats(double seconds) => [.. _rhythm.Between(0, seconds)];

    /// <summary>The R peaks, or the tops of the pulses, that lie in the first <paramref name="seconds"/>.</summary>
    public double[] PeakTimes(SignalKind kind, double seconds) =>
        [.. Beats(seconds).Select(b => kind == SignalKind.Ecg ? b.Seconds : b.PulseSeconds).Where(t => t < seconds)];

    /// <summary>The first <paramref name="seconds"/> of a signal.</summary>
    public int[] Samples(SignalKind kind, double hertz, double seconds)
    {
        int[] samples = new int[(int)Math.Round(seconds * hertz)];
        Read(kind, hertz, 0, samples);
        return samples;
    }

    public void Read(SignalKind kind, double hertz, long firstIndex, Span<int> samples)
    {
        var noise = new SeededNoise(_options.Seed, stream: 2 + (int)kind);
        Span<double> buffer = stackalloc double[Math.Min(ChunkLength, samples.Length)];
        for (int done = 0; done < samples.Length; done += ChunkLength)
        {
            Span<double> chunk = buffer[..Math.Min(ChunkLength, samples.Length - done)];
            long first = firstIndex + done;
            DrawBeats(kind, hertz, first, chunk);
            for (int i = 0; i < chunk.Length; i++)
            {
                double millivolts = chunk[i] + Interference((first + i) / hertz)
                    + (_options.Noise == 0 ? 0 : _options.Noise * noise.Gaussian(first + i));
                samples[done + i] = (int)Math.Round(millivolts * CountsPerMillivolt);
            }
        }
    }

    private void DrawBeats(SignalKind kind, double hertz, long first, Span<double> chunk)
    {
        chunk.Clear();
        long end = first + chunk.Length;
        foreach (SimulatedBeat beat in _rhythm.Between((first / hertz) - _latestWave, (end / hertz) - _earliestWave))
        {
            double height = 1 + (_options.HeightModulation * Sine(_options.BreathsPerMinute / 60, beat.Seconds));
            foreach (Wave wave in _shapes[(int)kind][(int)beat.Origin])
            {
                long from = Math.Max(first, (long)Math.Ceiling((beat.Seconds + wave.Start) * hertz));
                long to = Math.Min(end, (long)Math.Floor((beat.Seconds + wave.End) * hertz));
                for (long index = from; index < to; index++)
                {
                    chunk[(int)(index - first)] += height * wave.At((index / hertz) - beat.Seconds);
                }
            }
        }
    }

    private double Interference(double seconds)
    {
        double mains = _options.Mains == 0 ? 0 : _options.Mains * Sine(_options.MainsHertz, seconds);
        return _options.Wander == 0
            ? mains
            : mains + (_options.Wander * (Sine(_options.BreathsPerMinute / 60, seconds) + Sine(0.07, seconds)) / 2);
    }

    private static double Sine(double hertz, double seconds) => Math.Sin(Math.Tau * hertz * seconds);
}
