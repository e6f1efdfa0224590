using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;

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
[JsonSerializable(typeof(WaveMessage))]
internal sealed partial class Payloads : JsonSerializerContext
{
    /// <summary>No message of the contract is longer.</summary>
    public const int MostBytes = 64 * 1024;

    public static byte[] Write(Message message) =>
        JsonSerializer.SerializeToUtf8Bytes(message, message.GetType(), Default);

    /// <summary>Null for anything but a sound message of that kind.</summary>
    public static Message? Read(TopicKind kind, ReadOnlySequence<byte> payload)
    {
        if (payload.Length > MostBytes)
        {
            return null;
        }

        Type type = kind switch
        {
            TopicKind.Status => typeof(StatusMessage),
            TopicKind.Event => typeof(EventMessage),
            TopicKind.Beat => typeof(BeatMessage),
            TopicKind.Hrv => typeof(HrvMessage),
            _ => typeof(WaveMessage),
        };
        try
        {
            var reader = new Utf8JsonReader(payload);
            return JsonSerializer.Deserialize(ref reader, type, Default) is Message message && message.IsPlausible()
                ? message
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
