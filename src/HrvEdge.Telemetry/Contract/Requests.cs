namespace HrvEdge.Telemetry.Contract;

/// <summary>Asks a device for durable messages again. The topic is the part after the device.</summary>
internal sealed record RangeRequest(string Recording, string Topic, long FromSeq, long ToSeq, string? Id = null)
{
    public const int MostMessages = 1000;
}

/// <summary>Tells a device what to do, if it allows that. The text is a marker's.</summary>
internal sealed record RemoteCommand(string Command, string? Text = null, string? Id = null)
{
    public const string Marker = "marker";
    public const string Start = "start";
    public const string Stop = "stop";
    public const int MostTextLength = 200;
}

/// <summary>What requests and commands share.</summary>
internal sealed record Asking(string? Id = null);

/// <summary>A device's answer to a request or a command, with the id that it had.</summary>
internal sealed record ReplyMessage : Message
{
    public string? Id { get; init; }

    public required bool Ok { get; init; }

    /// <summary>How many messages of a range were sent again.</summary>
    public int? Count { get; init; }

    public string? Error { get; init; }
}
