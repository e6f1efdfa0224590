namespace HrvEdge.Formats;

/// <summary>Units of time as files and users spell them.</summary>
internal static class TimeUnits
{
    /// <summary>The seconds in a unit, given in lower case; null if it is none.</summary>
    public static double? SecondsIn(string unit) => unit switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" or "seg" => 1,
        "ms" or "msec" or "millis" or "millisecond" or "milliseconds" => 1e-3,
        "us" or "µs" or "μs" or "usec" or "micros" or "microsecond" or "microseconds" => 1e-6,
        "ns" or "nanos" or "nanoseconds" => 1e-9,
        _ => null,
    };

    /// <summary>The unit in which a value lies within a range of seconds; null if there is none.</summary>
    public static double? Giving(double value, double least, double most) =>
        Array.Find<double?>([1, 1e-3, 1e-6, 1e-9], unit => value * unit >= least && value * unit <= most);

    public static string NameOf(double seconds) => seconds switch
    {
        60 => "minutes",
        1 => "seconds",
        1e-3 => "milliseconds",
        1e-6 => "microseconds",
        1e-9 => "nanoseconds",
        _ => $"samples at {1 / seconds:G6} Hz",
    };
}
