using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace HrvEdge.Devices.OpenSignals;

/// <summary>
/// OpenSignals sends JSON objects with nothing between them, so only their structure shows where one ends.
/// </summary>
internal static class OpenSignalsMessages
{
    /// <summary>Takes the next whole message off the bytes, and passes over anything else.</summary>
    public static bool TryTake(ref ReadOnlySpan<byte> bytes, [NotNullWhen(true)] out JsonDocument? message)
    {
        message = null;
        while (bytes.IndexOf((byte)'{') is >= 0 and int start)
        {
            bytes = bytes[start..];
            var reader = new Utf8JsonReader(bytes, isFinalBlock: false, default);
            try
            {
                if (!JsonDocument.TryParseValue(ref reader, out message))
                {
                    return false;
                }

                bytes = bytes[(int)reader.BytesConsumed..];
                return true;
            }
            catch (JsonException)
            {
                bytes = bytes[1..];
            }
        }

        bytes = [];
        return false;
    }

    /// <summary>Undefined, where the element is not an object or lacks the key.</summary>
    public static JsonElement Get(this JsonElement element, string key) =>
        element.ValueKind == JsonValueKind.Object
            ? element.EnumerateObject().FirstOrDefault(property => property.Key() == key).Value
            : default;

    /// <summary>The name as it was sent: unescaping it would throw on half a character.</summary>
    public static string Key(this JsonProperty property) =>
        Encoding.Latin1.GetString(JsonMarshal.GetRawUtf8PropertyName(property));

    /// <summary>NaN for anything but a number.</summary>
    public static double Number(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out double value) ? value : double.NaN;

    public static JsonElement[] Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? [.. element.EnumerateArray()] : [];
}
