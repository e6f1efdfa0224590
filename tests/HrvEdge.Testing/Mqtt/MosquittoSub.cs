using System.Text.Json.Nodes;

namespace HrvEdge.Testing.Mqtt;

public sealed record ReceivedMessage(string Topic, bool Retained, int Qos, JsonNode Json);

/// <summary>
/// What a mosquitto_sub has printed. It reads the payloads as any dashboard would, with none of our types.
/// </summary>
public sealed class MosquittoSub(ChildProcess process)
{
    internal const string Format = "%r %q %t %p";

    private readonly List<ReceivedMessage> _messages = [];

    public IReadOnlyList<ReceivedMessage> Messages
    {
        get
        {
            while (process.Output.TryDequeue(out string? line))
            {
                string[] parts = line.Split(' ', 4);
                _messages.Add(
                    new ReceivedMessage(parts[2], parts[0] == "1", parts[1][0] - '0', JsonNode.Parse(parts[3])!));
            }

            return _messages;
        }
    }

    /// <summary>The payloads so far on topics that end so, such as <c>ecg/beat</c>.</summary>
    public JsonNode[] On(string topicEnd) =>
        [.. Messages.Where(m => m.Topic.EndsWith($"/{topicEnd}", StringComparison.Ordinal)).Select(m => m.Json)];

    public Task StatusAsync(string state) =>
        Wait.Until(() => On("status").Any(status => (string?)status["state"] == state));
}
