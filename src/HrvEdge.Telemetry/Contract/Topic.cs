using System.Globalization;

namespace HrvEdge.Telemetry.Contract;

internal enum TopicKind
{
    Status,
    Event,
    Beat,
    Hrv,
    Pat,
    Wave,
    Request,
    Command,
    Reply,
}

/// <summary>A topic of the contract. This is the one place where topics are spelled and read.</summary>
internal readonly record struct Topic(DeviceId Device, TopicKind Kind, string? Channel = null, int WindowSeconds = 0)
{
    private const string Root = "hrvedge";

    /// <summary>Follows a durable topic, for the copies that a subscriber has asked for.</summary>
    public const string Resent = "/resent";

    public const string EveryStatus = $"{Root}/+/status";

    public static IReadOnlyList<string> EveryOther { get; } =
        [$"{Root}/+/event", $"{Root}/+/+/beat", $"{Root}/+/+/hrv/+", $"{Root}/+/+/pat", $"{Root}/+/+/wave"];

    public static IReadOnlyList<string> EveryAnswer { get; } =
    [
        $"{Root}/+/reply", $"{Root}/+/event{Resent}", $"{Root}/+/+/beat{Resent}", $"{Root}/+/+/hrv/+{Resent}",
        $"{Root}/+/+/pat{Resent}",
    ];

    public bool IsDurable => Kind is TopicKind.Event or TopicKind.Beat or TopicKind.Hrv or TopicKind.Pat;

    /// <summary>The part after the device, such as <c>ecg/beat</c>.</summary>
    public string Tail => Kind switch
    {
        TopicKind.Status => "status",
        TopicKind.Event => "event",
        TopicKind.Request => "request",
        TopicKind.Command => "command",
        TopicKind.Reply => "reply",
        TopicKind.Beat => $"{Channel}/beat",
        TopicKind.Pat => $"{Channel}/pat",
        TopicKind.Wave => $"{Channel}/wave",
        _ => $"{Channel}/hrv/{WindowSeconds}",
    };

    /// <summary>The filter that matches everything a device publishes.</summary>
    public static string FilterFor(DeviceId device) => $"{Root}/{device}/#";

    /// <summary>Null for a topic that is not of the contract.</summary>
    public static Topic? Parse(string text) =>
        text.Split('/', 3) is [Root, string id, string tail] && DeviceId.TryParse(id) is { } device
            ? Parse(device, tail)
            : null;

    public static Topic? Parse(DeviceId device, string tail) => tail.Split('/', 4) switch
    {
        ["status"] => new Topic(device, TopicKind.Status),
        ["event"] => new Topic(device, TopicKind.Event),
        ["request"] => new Topic(device, TopicKind.Request),
        ["command"] => new Topic(device, TopicKind.Command),
        ["reply"] => new Topic(device, TopicKind.Reply),
        [string channel, ..] when !IsName(channel) => null,
        [string channel, "beat"] => new Topic(device, TopicKind.Beat, channel),
        [string channel, "pat"] => new Topic(device, TopicKind.Pat, channel),
        [string channel, "wave"] => new Topic(device, TopicKind.Wave, channel),
        [string channel, "hrv", string window]
            when int.TryParse(window, NumberStyles.None, CultureInfo.InvariantCulture, out int seconds) =>
            new Topic(device, TopicKind.Hrv, channel, seconds),
        _ => null,
    };

    /// <summary>Whether the text is safe as one level of a topic, and as a file name.</summary>
    public static bool IsName(string text) =>
        text.Length is > 0 and <= 64
        && char.IsAsciiLetterOrDigit(text[0])
        && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.');

    public override string ToString() => $"{Root}/{Device}/{Tail}";
}
