namespace HrvEdge.Formats;

/// <summary>Far above real files, so that a damaged one is refused before it costs time or memory.</summary>
internal static class Limits
{
    public const int Channels = 4096;
    public const int HeaderBytes = 16 << 20;
    public const int HeaderLines = 10_000;
    public const int LineCharacters = 1 << 20;

    /// <summary>The samples of all channels in one WFDB frame or EDF record.</summary>
    public const int FrameSamples = 1 << 22;

    public const int Beats = 10_000_000;
    public const int Days = 400;
    public const double Seconds = Days * 86400.0;
}
