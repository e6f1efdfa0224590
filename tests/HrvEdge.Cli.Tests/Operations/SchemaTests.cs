using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Testing.Mqtt;
using Json.Schema;
using JsonSchema = Json.Schema.JsonSchema;

namespace HrvEdge.Cli.Tests.Operations;

public sealed class SchemaTests
{
    private static readonly Dictionary<string, string> Files = Directory
        .GetFiles(Path.Combine(TestData.RepositoryRoot, "docs", "schemas"))
        .ToDictionary(path => Path.GetFileNameWithoutExtension(path), File.ReadAllText);

    private readonly Dictionary<string, JsonSchema> _schemas = Files.ToDictionary(
        file => file.Key, file => JsonSchema.FromText(file.Value, new() { SchemaRegistry = new() }));

    // A schema allows keys that it does not know, so validation alone would not notice one that is left out.
    [Fact]
    public void The_schemas_name_every_key_of_every_message()
    {
        Type[] types =
        [
            .. typeof(Message).Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(Message)) && !type.IsAbstract),
            typeof(RangeRequest),
            typeof(RemoteCommand),
        ];

        Assert.Equal(Enum.GetNames<TopicKind>().Select(kind => kind.ToLowerInvariant()).Order(), Files.Keys.Order());
        Assert.All(types, type => Assert.Equal(
            Keys(Payloads.Default.GetTypeInfo(type)!.GetJsonSchemaAsNode()).Order(),
            Keys(JsonNode.Parse(Files.Single(
                file => type.Name.Contains(file.Key, StringComparison.OrdinalIgnoreCase)).Value)).Order()));
    }

    [Fact]
    public async Task Everything_that_a_run_says_and_obeys_fits_its_schema()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync("max_queued_messages 100000");
        MosquittoSub all = await broker.SubscribeAsync();
        using var run = ChildProcess.OfProduct(
            "hrvedge", ["run", "--broker", broker.Url, "--speed", "150", "--remote-commands"]);
        await Wait.Until(() => all.On("hrv/300").Length > 0);
        async Task AskAsync(string topic, string payload, Func<bool> isDone)
        {
            await broker.PublishAsync($"hrvedge/simulated/{topic}", payload);
            await Wait.Until(isDone);
        }

        string recording = (string)all.On("beat")[0]["recording"]!;
        await AskAsync(
            "request",
            $$"""{"recording":"{{recording}}","topic":"ecg/beat","from_seq":2,"to_seq":4,"id":"a"}""",
            () => all.On("ecg/beat/resent").Length == 3);
        await AskAsync(
            "command",
            """{"command":"marker","text":"Stood \"up\""}""",
            () => all.On("event").Any(e => (string?)e["type"] == "marker" && (string?)e["text"] == "Stood \"up\""));
        await AskAsync("command", """{"command":"stop"}""", () => (string?)all.On("status")[^1]["state"] == "paused");
        await AskAsync(
            "command",
            """{"command":"marker"}""",
            () => all.On("reply").Any(reply => $"{reply["error"]}".StartsWith("No marker", StringComparison.Ordinal)));
        await AskAsync(
            "command", """{"command":"start"}""", () => (string?)all.On("beat")[^1]["recording"] != recording);
        run.Signal("KILL");
        await all.StatusAsync("offline");

        Assert.Equal(
            all.On("ecg/beat").Skip(1).Take(3).Select(beat => beat.ToJsonString()),
            all.On("ecg/beat/resent").Select(beat => beat.ToJsonString()));
        Assert.Equal(Files.Keys.Order(), all.Messages.Select(KindOf).Distinct().Order());
        Assert.All(all.Messages, message => Assert.True(Fits(KindOf(message), message.Json), $"{message}"));

        JsonNode beat = all.On("beat")[0].DeepClone();
        beat["rr_ms"] = 0;
        Assert.False(Fits("beat", beat));
    }

    private static string KindOf(ReceivedMessage message) =>
        $"{Topic.Parse(message.Topic.Replace(Topic.Resent, ""))!.Value.Kind}".ToLowerInvariant();

    private static IEnumerable<string> Keys(JsonNode? schema) => schema is not JsonObject ? [] :
    [
        .. Keys(schema["items"]),
        .. (schema["properties"]?.AsObject() ?? [])
            .SelectMany(key => Keys(key.Value).Select(inner => $"{key.Key}.{inner}").Append(key.Key)),
    ];

    private bool Fits(string kind, JsonNode message) => _schemas[kind]
        .Evaluate(JsonElement.Parse(message.ToJsonString()), new EvaluationOptions { RequireFormatValidation = true })
        .IsValid;
}
