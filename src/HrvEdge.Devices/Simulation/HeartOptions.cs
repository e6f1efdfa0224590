namespace HrvEdge.Devices.Simulation;

/// <summary>A simulated heart. Heights are in millivolts; an R wave and a pulse are both 1 high.</summary>
internal sealed record HeartOptions
{
    public int Seed { get; init; } = 1;

    /// <summary>From 30 to 220. The QT interval and the width of the pulse follow it.</summary>
    public double BeatsPerMinute { get; init; } = 70;

    public double BreathsPerMinute { get; init; } = 15;

    /// <summary>The amplitude of the sine that breathing adds to the intervals, as a share of their mean.</summary>
    public double BreathingDepth { get; init; } = 0.04;

    public double LfHertz { get; init; } = 0.1;

    /// <summary>The amplitude of the LF sine in the intervals, as a share of their mean.</summary>
    public double LfDepth { get; init; } = 0.04;

    /// <summary>The standard deviation of a random shift of each beat, as a share of the mean interval.</summary>
    public double Jitter { get; init; } = 0.004;

    /// <summary>The share by which breathing raises and lowers each beat.</summary>
    public double HeightModulation { get; init; } = 0.05;

    public double TWaveHeight { get; init; } = 0.3;

    /// <summary>The T wave's width as a multiple of the usual.</summary>
    public double TWaveWidth { get; init; } = 1;

    /// <summary>From the R peak to the top of the pulse.</summary>
    public double PulseArrivalSeconds { get; init; } = 0.3;

    /// <summary>The standard deviation of white noise.</summary>
    public double Noise { get; init; }

    /// <summary>The amplitude of mains hum.</summary>
    public double Mains { get; init; }

    public double MainsHertz { get; init; } = 50;

    /// <summary>The greatest baseline wander.</summary>
    public double Wander { get; init; }

    /// <summary>The chance that a beat after a normal one is early and wide, with a compensatory pause.</summary>
    public double VentricularEctopics { get; init; }

    /// <summary>The chance that a beat after a normal one is early, of normal shape, and resets the rhythm.</summary>
    public double AtrialEctopics { get; init; }
}
