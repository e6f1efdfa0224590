namespace HrvEdge.Devices.Simulation;

internal enum BeatOrigin
{
    Sinus,
    Atrial,
    Ventricular,
}

/// <param name="Seconds">The time of the R peak.</param>
/// <param name="PulseSeconds">The time of the top of the pulse.</param>
/// <param name="Origin">Where in the heart the beat began.</param>
internal readonly record struct SimulatedBeat(double Seconds, double PulseSeconds, BeatOrigin Origin)
{
    public bool IsEctopic => Origin != BeatOrigin.Sinus;
}

/// <summary>When the simulated heart beats. Each time is a formula of the beat's number, so nothing drifts.</summary>
internal sealed class HeartRhythm(HeartOptions options)
{
    private const double FirstBeatSeconds = 0.5;
    private const double VentricularCoupling = 0.62;
    private const double AtrialCoupling = 0.7;

    // An atrial beat brings the sinus beats after it forward by this share of an interval. They drift back over the
    // next few dozen beats, so that no beat depends on more history than that.
    private const double AtrialReset = 0.2;
    private const int ResetBeats = 50;

    private readonly SeededNoise _jitter = new(options.Seed, stream: 0);
    private readonly SeededNoise _ectopy = new(options.Seed, stream: 1);

    public double MeanSeconds { get; } = 60 / options.BeatsPerMinute;

    /// <summary>The beats whose R peak lies in a span, in order.</summary>
    public IEnumerable<SimulatedBeat> Between(double fromSeconds, double toSeconds)
    {
        long number = Math.Max(0, (long)(fromSeconds / MeanSeconds));
        while (number > 0 && BeatAt(number).Seconds > fromSeconds)
        {
            number--;
        }

        for (SimulatedBeat beat; (beat = BeatAt(number)).Seconds < toSeconds; number++)
        {
            if (beat.Seconds >= fromSeconds)
            {
                yield return beat;
            }
        }
    }

    private SimulatedBeat BeatAt(long number)
    {
        BeatOrigin origin = OriginOf(number);
        double seconds = SinusSeconds(number);
        if (origin != BeatOrigin.Sinus)
        {
            double coupling = origin == BeatOrigin.Atrial ? AtrialCoupling : VentricularCoupling;
            seconds = double.Lerp(SinusSeconds(number - 1), seconds, coupling);
        }

        return new SimulatedBeat(seconds, seconds + options.PulseArrivalSeconds, origin);
    }

    private BeatOrigin OriginOf(long number)
    {
        double chance = options.VentricularEctopics + options.AtrialEctopics;
        double draw = _ectopy.Uniform(number);
        if (number < 1 || draw >= chance || _ectopy.Uniform(number - 1) < chance)
        {
            return BeatOrigin.Sinus;
        }

        return draw < options.VentricularEctopics ? BeatOrigin.Ventricular : BeatOrigin.Atrial;
    }

    private double SinusSeconds(long number)
    {
        double intervals = number
            + Modulation(number, options.BreathsPerMinute / 60, options.BreathingDepth)
            + Modulation(number, options.LfHertz, options.LfDepth)
            + (options.Jitter * _jitter.Gaussian(number));
        for (int back = 1; back < ResetBeats && options.AtrialEctopics > 0; back++)
        {
            if (OriginOf(number - back) == BeatOrigin.Atrial)
            {
                intervals -= AtrialReset * (ResetBeats - back) / ResetBeats;
            }
        }

        return FirstBeatSeconds + (intervals * MeanSeconds);
    }

    // Scaled so that the differences between beats, the intervals, swing by exactly the depth.
    private double Modulation(long number, double hertz, double depth)
    {
        double cyclesPerBeat = Math.Min(hertz * MeanSeconds, 0.5);
        return depth * Math.Sin(Math.Tau * cyclesPerBeat * number) / (2 * Math.Sin(Math.PI * cyclesPerBeat));
    }
}
