namespace HrvEdge.Telemetry.Contract;

/// <summary>Consecutive samples of one channel, in the converter's counts.</summary>
internal sealed record WaveMessage : Message
{
    public const int MostSamples = 4096;

    /// <summary>The first sample's time.</summary>
    public required double StartS { get; init; }

    public required double RateHz { get; init; }

    public required ReadOnlyMemory<int> Samples { get; init; }

    public override bool IsPlausible() =>
        base.IsPlausible() && IsTime(StartS) && IsRate(RateHz) && Samples.Length is > 0 and <= MostSamples;
}
