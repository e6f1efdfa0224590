using System.Text;
using System.Text.Json.Nodes;
using HrvEdge.Core;
using HrvEdge.Devices;

namespace HrvEdge.Emulators;

/// <summary>
/// The server in OpenSignals, with one biosignalsplux hub. A command has no end mark, so it must come alone. The form
/// of the header and of a refusal is not documented; these are modelled on OpenSignals' files.
/// </summary>
internal sealed class OpenSignalsEmulator(Playback playback, SourceClock clock, int hertz, double speed = 1)
    : StreamingEmulator(playback, clock, speed)
{
    private const string Hub = "00:07:80:4D:2E:76";
    private const int Bits = 16;

    private readonly SignalKind[] _kinds = [.. playback.Channels.Select(channel => channel.Kind)];
    private readonly List<string> _rows = [];

    public bool SendsHeader { get; init; } = true;

    public bool HasHub { get; init; } = true;

    /// <summary>Words the row of an instant.</summary>
    public Func<long, int[], string> Print { get; init; } = (instant, codes) =>
        $"{instant}, 0, {string.Join(", ", codes)}";

    public override void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.SequenceEqual("start"u8) && HasHub && !IsStreaming)
        {
            Send(SendsHeader ? Message(0, $"{{\"{Hub}\": {Header().ToJsonString()}}}") : []);
            _rows.Clear();
            Start(hertz);
        }
        else if (bytes.SequenceEqual("stop"u8))
        {
            Stop();
        }
        else if (!bytes.IsEmpty)
        {
            Send(Message(1, "\"Not possible\""));
        }
    }

    public override void Dispose()
    {
        // An acquisition goes on when its client has gone.
        PlayUnheard();
        base.Dispose();
    }

    protected override byte[] BytesAt(long instant)
    {
        if (Codes(Enumerable.Range(0, _kinds.Length), instant, Bits) is { } codes)
        {
            _rows.Add($"[{Print(instant, codes)}]");
        }

        if ((instant + 1) % Math.Max(1, hertz * 3 / 20) != 0 && !IsPlayed)
        {
            return [];
        }

        byte[] message = Message(0, $"{{\"{Hub}\": [{string.Join(", ", _rows)}]}}");
        _rows.Clear();
        return message;
    }

    private static byte[] Message(int code, string data) =>
        Encoding.ASCII.GetBytes($"{{\"returnCode\": {code}, \"returnData\": {data}}}");

    private JsonObject Header()
    {
        JsonArray Each(Func<SignalKind, int, JsonNode> value) => [.. _kinds.Select(value)];
        return new JsonObject
        {
            ["device"] = "biosignalsplux",
            ["sampling rate"] = hertz,
            ["column"] = new JsonArray(["nSeq", "DI", .. _kinds.Select((_, input) => (JsonNode)$"CH{input + 1}")]),
            ["channels"] = Each((_, input) => input + 1),
            ["label"] = Each((_, input) => $"CH{input + 1}"),
            ["sensor"] = Each((kind, _) => kind == SignalKind.Ecg ? "ECG" : "BVP"),
            ["resolution"] = Each((_, _) => Bits),
        };
    }
}
