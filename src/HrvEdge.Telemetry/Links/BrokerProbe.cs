using HrvEdge.Analysis;
using HrvEdge.Telemetry.Contract;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace HrvEdge.Telemetry.Links;

/// <summary>
/// Tries a broker once, as a device would use it. Its client id and topic are its own, so that it disturbs neither a
/// run under way nor a subscriber.
/// </summary>
internal sealed class BrokerProbe(BrokerAddress broker, DeviceId device) : BrokerLink(broker, LinkTiming.Default)
{
    private readonly string _topic = Topic.FilterFor(device).Replace("#", "doctor");

    /// <summary>Null if all is well, or else what is wrong.</summary>
    public static async Task<string?> TryAsync(BrokerAddress broker, DeviceId device, CancellationToken cancellation)
    {
        await using var probe = new BrokerProbe(broker, device);
        probe.BeginFinishing();
        probe.Start();
        await probe.Running.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return probe.State.Problem ?? (probe.State.IsConnected ? null : $"The broker at {broker} has not answered.");
    }

    // A broker with no retaining or QoS 1 refuses a device's will, and so this one. Empty, it leaves nothing.
    protected override void Configure(MqttClientOptionsBuilder options, MqttProtocolVersion version) => options
        .WithClientId($"hrvedge-doctor-{Random.Shared.Next():x8}")
        .WithWillTopic(_topic)
        .WithWillPayload([])
        .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .WithWillRetain();

    protected override async Task WorkAsync(Connection connection)
    {
        if (await connection.PublishAsync(_topic, []) is { } refusal)
        {
            throw new HrvEdgeException(
                $"The broker at {Address} refuses {_topic} ({refusal}); check its access rules.");
        }

        Established();
        await connection.CloseAsync();
    }

    protected override void Receive(MqttApplicationMessage packet)
    {
    }
}
