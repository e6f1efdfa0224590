using HrvEdge.Analysis;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;

namespace HrvEdge.Telemetry.Tests;

public sealed class AddressingTests
{
    [Theory]
    [InlineData("")]
    [InlineData("a/b")]
    [InlineData("#")]
    [InlineData("a+")]
    [InlineData("$SYS")]
    [InlineData("..")]
    [InlineData("a b")]
    [InlineData("a\n")]
    [InlineData("säng")]
    [InlineData("a1234567890123456789012345678901234567890123456789012345678901234")]
    public void A_device_id_cannot_add_levels_wildcards_or_paths(string id) =>
        Assert.Throws<UsageException>(() => DeviceId.Parse(id));

    [Theory]
    [InlineData("hrvedge/pi.ward-3/status")]
    [InlineData("hrvedge/status/event")]
    [InlineData("hrvedge/a/ecg2/beat")]
    [InlineData("hrvedge/a/ppg/wave")]
    [InlineData("hrvedge/a/ecg/hrv/300")]
    public void Topics_are_written_as_they_are_read(string text) => Assert.Equal(text, Topic.Parse(text).ToString());

    [Theory]
    [InlineData("other/a/status")]
    [InlineData("hrvedge//status")]
    [InlineData("hrvedge/a")]
    [InlineData("hrvedge/a//beat")]
    [InlineData("hrvedge/a/ecg/hrv/-1")]
    [InlineData("hrvedge/a/ecg/hrv/60/more")]
    public void Other_topics_are_not_ours(string text) => Assert.Null(Topic.Parse(text));

    [Theory]
    [InlineData("pi.local", "mqtt://pi.local:1883")]
    [InlineData(" localhost:1884 ", "mqtt://localhost:1884")]
    [InlineData("MQTTS://broker.example/", "mqtts://broker.example:8883")]
    [InlineData("mqtt://[::1]:9", "mqtt://[::1]:9")]
    public void A_broker_address_gets_its_scheme_and_port(string text, string expected) =>
        Assert.Equal(expected, BrokerAddress.Parse(text).ToString());

    [Theory]
    [InlineData("")]
    [InlineData("http://host")]
    [InlineData("mqtt://host:0")]
    [InlineData("mqtt://host:70000")]
    [InlineData("mqtt://host/secret")]
    [InlineData("mqtt://me:secret@host")]
    public void A_wrong_broker_address_is_refused_without_repeating_it(string text) =>
        Assert.DoesNotContain("secret", Assert.Throws<UsageException>(() => BrokerAddress.Parse(text)).Message);

    [Theory]
    [InlineData(1, 0.25)]
    [InlineData(3, 1)]
    [InlineData(30, 5)]
    public void Retries_back_off_to_a_limit(int failures, double seconds) =>
        Assert.InRange(LinkTiming.Default.RetryDelay(failures).TotalSeconds, 0.74 * seconds, seconds);
}
