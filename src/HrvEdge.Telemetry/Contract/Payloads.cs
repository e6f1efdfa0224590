using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace HrvEdge.Telemetry.Contract;

/// <summary>Turns messages into JSON and back, without reflection.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StatusMessage))]
[JsonSerializable(typeof(EventMessage))]
[JsonSerializable(typeof(BeatMessage))]
[JsonSerializable(typeof(HrvMessage))]
[JsonSerializable(typeof(PatMessage))]
[JsonSerializable(typeof(WaveMessage))]
[JsonSerializable(typeof(ReplyMessage))]
[JsonSerializable(typeof(RangeRequest))]
[JsonSerializable(typeof(RemoteCommand))]
[JsonSerializable(typeof(Asking))]
internal sealed partial class Payloads : JsonSerializerContext
{
    /// <summary>No message of the contract is longer.</summary>
    public const int MostBytes = 64 * 1024;

    public static byte[] Write(Message message) =>
        JsonSerializer.SerializeToUtf8Bytes(message, message.GetType(), Default);

    public static byte[] Write(RangeRequest request) =>
        JsonSerializer.SerializeToUtf8Bytes(request, Default.RangeRequest);

    /// <summary>A window's payload with <see cref="HrvMessage.Early"/> set.</summary>
    public static byte[] MarkEarly(byte[] window) => [.. window.AsSpan(..^1), .. ",\"early\":true}"u8];

    /// <summary>Null for anything but a sound message of that kind from a device.</summary>
    public static Message? Read(TopicKind kind, ReadOnlySequence<byte> payload)
    {
        Message? message = kind switch
        {
            TopicKind.Status => Read(payload, Default.StatusMessage),
            TopicKind.Event => Read(payload, Default.EventMessage),
            TopicKind.Beat => Read(payload, Default.BeatMessage),
            TopicKind.Hrv => Read(payload, Default.HrvMessage),
            TopicKind.Pat => Read(payload, Default.PatMessage),
            TopicKind.Wave => Read(payload, Default.WaveMessage),
            TopicKind.Reply => Read(payload, Default.ReplyMessage),
            _ => null,
        };
        return message?.IsPlausible() == true ? message : null;
    }

    /// <summary>Null if the payload is too long, or is not JSON of that shape.</summary>
    public static T? Read<T>(ReadOnlySequence<byte> payload, JsonTypeInfo<T> shape)
        where T : class
    {
        try
        {
            var reader = new Utf8JsonReader(payload);
            return payload.Length <= MostBytes ? JsonSerializer.Deserialize(ref reader, shape) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
