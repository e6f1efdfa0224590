using HrvEdge.Analysis;

namespace HrvEdge.Telemetry.Contract;

/// <summary>A device's name in topics. It cannot hold a level separator, a wildcard or a path.</summary>
internal sealed record DeviceId
{
    private readonly string _text;

    private DeviceId(string text) => _text = text;

    public static DeviceId? TryParse(string text) => Topic.IsName(text) ? new DeviceId(text) : null;

    public static DeviceId Parse(string text) => TryParse(text) ?? throw new UsageException(
        "--device-id takes 1 to 64 of a-z, A-Z, 0-9, '-', '_' and '.', starting with a letter or digit.");

    public override string ToString() => _text;
}
