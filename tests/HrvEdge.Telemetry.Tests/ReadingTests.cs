using System.Buffers;
using System.Text;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Subscribing;

namespace HrvEdge.Telemetry.Tests;

public sealed class ReadingTests
{
    private const string Beat =
        """{"v":1,"recording":"r","seq":1,"time_s":2,"rr_ms":800,"label":"normal","added_later":[1]}""";

    [Fact]
    public void Keys_that_a_later_version_adds_are_ignored() =>
        Assert.Equal(800, Assert.IsType<BeatMessage>(Read(TopicKind.Beat, Encoding.UTF8.GetBytes(Beat))).RrMs);

    [Theory]
    [InlineData("\"v\":1", "\"v\":2")]
    [InlineData("\"r\"", "null")]
    [InlineData("\"recording\":\"r\",", "")]
    [InlineData("\"seq\":1", "\"seq\":0")]
    [InlineData("\"time_s\":2,", "")]
    [InlineData("\"time_s\":2", "\"time_s\":1e999")]
    [InlineData("800", "-800")]
    [InlineData("800", "\"800\"")]
    [InlineData("\"normal\"", "null")]
    [InlineData("}", "")]
    [InlineData(Beat, "null")]
    public void A_message_that_breaks_the_contract_is_refused(string part, string replacement) =>
        Assert.Null(Read(TopicKind.Beat, Encoding.UTF8.GetBytes(Beat.Replace(part, replacement))));

    [Fact]
    public void The_longest_wave_fits_the_size_limit()
    {
        int[] samples = [.. Enumerable.Repeat(int.MinValue, WaveMessage.MostSamples)];
        byte[] payload =
            Payloads.Write(new WaveMessage { Recording = "r", StartS = 1, RateHz = 250, Samples = samples });

        Assert.Equal(samples, Assert.IsType<WaveMessage>(Read(TopicKind.Wave, payload)).Samples.ToArray());
        Assert.Null(Read(TopicKind.Wave, [.. payload, .. Enumerable.Repeat((byte)' ', Payloads.MostBytes)]));
    }

    [Fact]
    public void Damaged_payloads_never_throw()
    {
        var random = new Random(1);
        byte[] sound = Payloads.Write(Samples.Status());
        int refused = 0;
        for (int i = 0; i < 2000; i++)
        {
            byte[] damaged = [.. sound];
            damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            refused += Read(TopicKind.Status, damaged) is null ? 1 : 0;
        }

        Assert.NotNull(Read(TopicKind.Status, sound));
        Assert.InRange(refused, 1000, 1999);
    }

    [Fact]
    public void Repeats_are_dropped_for_each_recording_and_topic_in_bounded_memory()
    {
        var filter = new Ledger(capacity: 4);
        bool IsNew(string channel, string recording, long seq) => filter.IsNew(
            new Topic(Samples.Device, TopicKind.Beat, channel),
            new BeatMessage { Recording = recording, Seq = seq, TimeS = 0, Label = "normal" });

        Assert.Equal(
            [true, true, false, false, true, true],
            [
                IsNew("ecg", "a", 1), IsNew("ecg", "a", 2), IsNew("ecg", "a", 1), IsNew("ecg", "a", 2),
                IsNew("ppg", "a", 1), IsNew("ecg", "b", 1),
            ]);

        for (int other = 0; other < 20; other++)
        {
            IsNew("ecg", $"other{other}", 1);
            Assert.False(IsNew("ecg", "a", 2));
        }

        Assert.True(IsNew("ecg", "b", 1));
    }

    private static Message? Read(TopicKind kind, byte[] payload) =>
        Payloads.Read(kind, new ReadOnlySequence<byte>(payload));
}
