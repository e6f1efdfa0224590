namespace HrvEdge.Telemetry.Contract;

/// <summary>
/// How the contract's states and times read to a person, in events, the terminal and the viewer alike.
/// </summary>
internal static class Words
{
    public static string State(string state) => state.Replace('_', ' ');

    public static string Explain(string state) => state switch
    {
        "gap" => "samples are missing",
        "lead_off" => "the sensor is off the body",
        "irregular_rhythm" => "the rhythm is irregular",
        _ => $"the signal is {State(state)}",
    };

    /// <summary>Time since the start of a recording, such as 26:03:09.</summary>
    public static string Clock(double seconds) =>
        $"{(long)seconds / 3600}:{(long)seconds / 60 % 60:D2}:{(long)seconds % 60:D2}";
}
