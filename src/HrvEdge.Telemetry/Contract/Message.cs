using System.Text.Json.Serialization;

namespace HrvEdge.Telemetry.Contract;

/// <summary>
/// What every payload carries. Keys are the properties' names in snake case; docs/mqtt.md explains them.
/// </summary>
internal abstract record Message
{
    /// <summary>Goes up only when a key changes its meaning or is removed.</summary>
    public const int FormatVersion = 1;

    [JsonPropertyOrder(-4)]
    public int V { get; init; } = FormatVersion;

    [JsonPropertyOrder(-3)]
    public string Recording { get; init; } = "";

    /// <summary>Whether a received message holds values that a device could have sent.</summary>
    public virtual bool IsPlausible() => V == FormatVersion && Recording is not null && Topic.IsName(Recording);

    protected static bool IsTime(double seconds) => seconds is >= 0 and < 1e10;

    protected static bool IsRate(double hertz) => hertz is >= 1 and <= 100_000;
}

/// <summary>A message that is delivered at least once, and that its recording, topic and number identify.</summary>
internal abstract record DurableMessage : Message
{
    [JsonPropertyOrder(-2)]
    public long Seq { get; init; }

    [JsonPropertyOrder(-1)]
    public DateTime Utc { get; init; }

    /// <summary>Whether <see cref="Utc"/> is from a clock that a time server had set; null if unknown.</summary>
    public bool? ClockSynced { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Simulated { get; init; }

    public override bool IsPlausible() => base.IsPlausible() && Seq > 0;
}
