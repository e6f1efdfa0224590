using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using HrvEdge.Formats;

namespace HrvEdge.Devices.OpenSignals;

/// <summary>
/// What the first messages after <c>start</c> show of each device: its header, if any, and its first rows.
/// </summary>
internal sealed class OpenSignalsSurvey
{
    private const int MostDevices = 16;

    private int _taken;

    public OrderedDictionary<string, OpenSignalsHub> Hubs { get; } = [];

    /// <summary>The text of the last message that reported a failure.</summary>
    public string? Refusal { get; private set; }

    /// <summary>Takes all that has come so far.</summary>
    public void Hear(ReadOnlySpan<byte> all)
    {
        ReadOnlySpan<byte> rest = all[Math.Min(_taken, all.Length)..];
        while (OpenSignalsMessages.TryTake(ref rest, out JsonDocument? message))
        {
            using (message)
            {
                Add(message.RootElement);
            }
        }

        _taken = all.Length - rest.Length;
    }

    // Unescaping is left out, since it throws on half a character.
    public static string TextOf(JsonElement value) => value.ValueKind == JsonValueKind.Undefined
        ? ""
        : Printable.Of(Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8Value(value)).Trim('"'));

    private void Add(JsonElement message)
    {
        JsonElement data = message.Get("returnData");
        if (message.Get("returnCode").Number() is < 0 or > 0)
        {
            Refusal = $"code {TextOf(message.Get("returnCode"))} {TextOf(data)}".TrimEnd();
        }
        else if (data.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty device in data.EnumerateObject().TakeWhile(_ => Hubs.Count < MostDevices))
            {
                string id = device.Key();
                Hubs.TryAdd(id, new OpenSignalsHub(id));
                Hubs[id].Add(device.Value);
            }
        }
    }
}
