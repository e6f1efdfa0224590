using System.Text;
using System.Text.Json.Nodes;

namespace HrvEdge.Telemetry.Contract;

/// <summary>
/// Announces a device's sensors to Home Assistant. They all read the status, which is never back-filled, so none can
/// show an old value. Home Assistant takes the text "None" for unknown, but would keep the last value on an empty one.
/// </summary>
internal static class HomeAssistant
{
    private const int ExpirySeconds = 30;

    private static readonly Sensor[] Sensors =
    [
        new("heart_rate_bpm", "heart rate", "bpm", "c.heart_rate_bpm", "c.withheld"),
        Metric("rmssd_ms", "RMSSD", "ms"),
        Metric("sdnn_ms", "SDNN", "ms"),
        Metric("lf_hf", "LF/HF", null),
        new("state", "signal", null, "c.state", null),
    ];

    public static IEnumerable<(string Topic, byte[] Payload)> Discovery(DeviceId device, StatusMessage status)
    {
        // A discovery topic cannot hold a dot.
        string node = $"hrvedge-{device}".Replace(".", "-dot-");
        string statusTopic = new Topic(device, TopicKind.Status).ToString();
        foreach ((ChannelStatus channel, Sensor sensor) in status.Channels.SelectMany(_ => Sensors, (c, s) => (c, s)))
        {
            // By name, so that an entity left from a run with other channels is unknown, and not another's.
            string Template(string value) =>
                "{% set c = value_json.channels | selectattr('name', 'eq', '" + channel.Name + "') | first "
                + "| default({}) %}{{ " + value + " }}";

            var config = new JsonObject
            {
                ["name"] = $"{channel.Name.ToUpperInvariant()} {sensor.Name}",
                ["unique_id"] = $"{node}-{channel.Name}-{sensor.Key}",
                ["state_topic"] = statusTopic,
                ["value_template"] = Template($"{sensor.Value} | default(none)"),
                ["availability_topic"] = statusTopic,
                ["availability_template"] = "{{ 'online' if value_json.state == 'online' else 'offline' }}",
                ["expire_after"] = ExpirySeconds,
                ["icon"] = "mdi:heart-pulse",
                ["device"] = new JsonObject
                {
                    ["identifiers"] = node,
                    ["name"] = $"HrvEdge {device}",
                    ["model"] = status.Simulated ? "Simulated heart" : "HRV monitor",
                },
                ["origin"] = new JsonObject { ["name"] = "HrvEdge" },
            };
            if (sensor.Reason is not null)
            {
                config["state_class"] = "measurement";
                config["json_attributes_topic"] = statusTopic;
                config["json_attributes_template"] =
                    Template($"{{'withheld': {sensor.Reason} | default(none)}} | tojson");
            }

            if (sensor.Unit is not null)
            {
                config["unit_of_measurement"] = sensor.Unit;
            }

            yield return (
                $"homeassistant/sensor/{node}/{channel.Name}_{sensor.Key}/config",
                Encoding.UTF8.GetBytes(config.ToJsonString()));
        }
    }

    private static Sensor Metric(string key, string name, string? unit) => new(
        key,
        name,
        unit,
        $"c.get('hrv', {{}}).get('metrics', {{}}).{key}",
        $"c.get('hrv', {{}}).get('withheld', {{}}).{key}");

    private sealed record Sensor(string Key, string Name, string? Unit, string Value, string? Reason);
}
