using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Avalonia.Input;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using MQTTnet;
using MQTTnet.Protocol;

namespace HrvEdge.Viewer.Tests;

/// <summary>A window that watches a broker, and a client that plays the devices on it.</summary>
internal sealed class Connected : IAsyncDisposable
{
    public OpenWindow Open { get; } = new();

    public EmbeddedBroker Broker { get; } = new(0);

    public IMqttClient Device { get; } = new MqttClientFactory().CreateMqttClient();

    public static async Task<Connected> StartAsync()
    {
        var live = new Connected();
        await live.Broker.PrepareAsync();
        await live.Device.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", live.Broker.Address.Port).Build());
        live.Open.Type("Broker", $"{live.Broker.Address}");
        live.Open.Press(PhysicalKey.Enter);
        await live.Open.ShowsAsync("Connected");
        return live;
    }

    public Task PublishAsync(string topic, Message message) => PublishAsync(topic, Payloads.Write(message));

    public Task PublishAsync(string topic, byte[] payload) =>
        Device.PublishBinaryAsync($"hrvedge/{topic}", payload, MqttQualityOfServiceLevel.AtLeastOnce);

    /// <summary>Fills with what the window asks of a device from now on.</summary>
    public async Task<ConcurrentQueue<JsonNode>> WatchRequestsAsync(string device)
    {
        ConcurrentQueue<JsonNode> requests = [];
        Device.ApplicationMessageReceivedAsync += received =>
            Task.Run(() => requests.Enqueue(JsonNode.Parse(received.ApplicationMessage.ConvertPayloadToString())!));
        await Device.SubscribeAsync($"hrvedge/{device}/request");
        return requests;
    }

    public async ValueTask DisposeAsync()
    {
        Device.Dispose();
        await Open.DisposeAsync();
        await Broker.DisposeAsync();
    }
}
