using HrvEdge.Core;

namespace HrvEdge.Devices.Simulation;

/// <summary>A bell curve with a standard deviation for each side. Times are seconds from the R peak.</summary>
internal readonly record struct Wave(double Centre, double Height, double Rise, double Fall)
{
    private const double Deviations = 4.5;

    public double Start => Centre - (Deviations * Rise);

    public double End => Centre + (Deviations * Fall);

    public double At(double seconds)
    {
        double distance = (seconds - Centre) / (seconds < Centre ? Rise : Fall);
        return Height * Math.Exp(-distance * distance / 2);
    }
}

/// <summary>Each kind of beat as a sum of bell curves, after McSharry et al. (2003).</summary>
internal static class BeatShapes
{
    public static Wave[] Of(SignalKind kind, BeatOrigin origin, HeartOptions options)
    {
        // Bazett's rule: repolarisation, like ejection, lasts as the square root of the interval.
        double stretch = Math.Sqrt(60 / options.BeatsPerMinute);
        return kind == SignalKind.Ecg ? Ecg(origin, options, stretch) : Pulse(origin, options, stretch);
    }

    private static Wave[] Ecg(BeatOrigin origin, HeartOptions options, double stretch)
    {
        if (origin == BeatOrigin.Ventricular)
        {
            return
            [
                new(0, 1.4, 0.022, 0.022),
                new(0.06, -0.5, 0.018, 0.025),
                new(0.28 * stretch, -0.45, 0.06 * stretch, 0.05 * stretch),
            ];
        }

        double atria = Math.Min(stretch, 1);
        double repolarisation = stretch * options.TWaveWidth;
        return
        [
            new(-0.17 * atria, origin == BeatOrigin.Atrial ? -0.08 : 0.13, 0.022 * atria, 0.022 * atria),
            new(-0.026, -0.12, 0.008, 0.008),
            new(0, 1, 0.01, 0.01),
            new(0.028, -0.24, 0.009, 0.009),
            new(0.27 * stretch, options.TWaveHeight, 0.055 * repolarisation, 0.04 * repolarisation),
        ];
    }

    private static Wave[] Pulse(BeatOrigin origin, HeartOptions options, double stretch)
    {
        // An early beat has had less time to fill.
        double height = origin switch { BeatOrigin.Ventricular => 0.5, BeatOrigin.Atrial => 0.75, _ => 1 };
        double top = options.PulseArrivalSeconds;
        return
        [
            new(top, height, 0.055 * stretch, 0.1 * stretch),
            new(top + (0.28 * stretch), 0.38 * height, 0.06 * stretch, 0.19 * stretch),
        ];
    }
}
