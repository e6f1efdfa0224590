using System.Globalization;

namespace HrvEdge.Telemetry.Contract;

internal enum TopicKind
{
    Status,
    Event,
    Beat,
    Hrv,
    Wave,
}

/// <summary>A topic of the contract. This is the one place where topics are spelled and read.</summary>
internal readonly record struct Topic(DeviceId Device, TopicKind Kind, string? Channel = null, int WindowSeconds = 0)
{
    private const string Root = "hrvedge";

    public const string EveryStatus = $"{Root}/+/status";

    public static IReadOnlyList<string> EveryOther { get; } =
        [$"{Root}/+/event", $"{Root}/+/+/beat", $"{Root}/+/+/hrv/+", $"{Root}/+/+/wave"];

    /// <summary>The filter that matches everything a device publishes.</summary>
    public static string FilterFor(DeviceId device) => $"{Root}/{device}/#";

    /// <summary>Null for a topic that is not of the contract.</summary>
    public static Topic? Parse(string text)
    {
        if (text.Split('/', 6) is not [Root, string id, .. string[] rest] || DeviceId.TryParse(id) is not { } device)
        {
            return null;
        }

        return rest switch
        {
            ["status"] => new Topic(device, TopicKind.Status),
            ["event"] => new Topic(device, TopicKind.Event),
            [string channel, ..] when !IsName(channel) => null,
            [string channel, "beat"] => new Topic(device, TopicKind.Beat, channel),
            [string channel, "wave"] => new Topic(device, TopicKind.Wave, channel),
            [string channel, "hrv", string window]
                when int.TryParse(window, NumberStyles.None, CultureInfo.InvariantCulture, out int seconds) =>
                new Topic(device, TopicKind.Hrv, channel, seconds),
            _ => null,
        };
    }

    /// <summary>Whether the text is safe as one level of a topic, and as a file name.</summary>
    public static bool IsName(string text) =>
        text.Length is > 0 and <= 64
        && char.IsAsciiLetterOrDigit(text[0])
        && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.');

    public override string ToString() => Kind switch
    {
        TopicKind.Status => $"{Root}/{Device}/status",
        TopicKind.Event => $"{Root}/{Device}/event",
        TopicKind.Beat => $"{Root}/{Device}/{Channel}/beat",
        TopicKind.Wave => $"{Root}/{Device}/{Channel}/wave",
        _ => $"{Root}/{Device}/{Channel}/hrv/{WindowSeconds}",
    };
}
