namespace HrvEdge.Devices.Timing;

/// <summary>The sample with this index had been taken by this time of the monotonic clock.</summary>
internal readonly record struct Arrival(long Index, double Seconds);

/// <summary>
/// When a device takes its samples, as far as their arrivals tell. A sample can arrive late but never early, so the
/// line runs along the earliest arrivals, and no delay of the others moves it.
/// </summary>
/// <param name="Through">A point on the line.</param>
/// <param name="Period">Seconds from one sample to the next.</param>
/// <param name="Scatter">The median of how far the arrivals lie above the line, in seconds.</param>
internal readonly record struct ArrivalLine(Arrival Through, double Period, double Scatter)
{
    /// <summary>The line under all arrivals, of two or more, that is nearest to them.</summary>
    public static ArrivalLine Fit(ReadOnlySpan<Arrival> arrivals)
    {
        // That line is the edge of their lower convex hull that spans their mean index.
        Span<Arrival> hull = stackalloc Arrival[arrivals.Length];
        int count = 0;
        double mean = 0;
        foreach (Arrival next in arrivals)
        {
            while (count >= 2 && Slope(hull[count - 2], hull[count - 1]) >= Slope(hull[count - 1], next))
            {
                count--;
            }

            hull[count++] = next;
            mean += (double)next.Index / arrivals.Length;
        }

        int end = 1;
        while (end < count - 1 && hull[end].Index < mean)
        {
            end++;
        }

        return Under(arrivals, Slope(hull[end - 1], hull[end]));
    }

    /// <summary>The highest line with this period that no arrival lies under.</summary>
    public static ArrivalLine Under(ReadOnlySpan<Arrival> arrivals, double period)
    {
        var line = new ArrivalLine(arrivals[^1], period, 0);
        Span<double> delays = stackalloc double[arrivals.Length];
        for (int i = 0; i < delays.Length; i++)
        {
            delays[i] = line.DelayOf(arrivals[i]);
        }

        delays.Sort();
        Arrival through = line.Through with { Seconds = line.Through.Seconds + delays[0] };
        return new ArrivalLine(through, period, delays[delays.Length / 2] - delays[0]);
    }

    public double SecondsAt(double index) => Through.Seconds + ((index - Through.Index) * Period);

    public double DelayOf(Arrival arrival) => arrival.Seconds - SecondsAt(arrival.Index);

    private static double Slope(Arrival from, Arrival to) => (to.Seconds - from.Seconds) / (to.Index - from.Index);
}
