using HrvEdge.Devices.Bitalino;
using HrvEdge.Devices.Links;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests.Links;

public class BitalinoTests
{
    private readonly SteppedClock _clock = new();

    [Theory]
    [InlineData("00080E", 0, 0b0000, new[] { 512 })]
    [InlineData("2CF18A54", 5, 0b1000, new[] { 700, 300 })]
    [InlineData("4055FF07C099", 9, 0b1100, new[] { 1, 1023, 341 })]
    [InlineData("D55F158000FCAFF2", 15, 0b1010, new[] { 1023, 0, 512, 341, 63, 21 })]
    public void Driver_and_emulator_match_the_worked_frames(string hex, int sequence, int digital, int[] samples)
    {
        byte[] frame = Convert.FromHexString(hex);
        var format = new BitalinoFrames(samples.Length);
        int[] read = new int[samples.Length];
        format.Unpack(frame, read);

        Assert.Equal((frame.Length, sequence), (format.Length, format.Check(frame)));
        Assert.Equal(samples, read);
        Assert.Equal(
            frame, BitalinoEmulator.Frame(sequence, digital, [.. samples.Select((v, i) => i < 4 ? v : v << 4)]));
        Assert.All(Enumerable.Range(0, 8 * frame.Length), bit =>
            Assert.Null(format.Check(
                [.. frame.Select((value, i) => (byte)(i == bit / 8 ? value ^ (1 << (bit % 8)) : value))])));
    }

    [Theory]
    [InlineData("1=ecg", 1000, "\u00FF\u0007\u00C3\u0005\u00FF")]
    [InlineData("a2=ppg,a1=ecg", 100, "\u00FF\u0007\u0083\u000D\u00FF")]
    [InlineData("ecg,ppg,ecg,ecg,ecg,ecg", 1000, "\u00FF\u0007\u00C3\u00FD\u00FF")]
    public void Each_channel_gets_its_input(string channels, int hertz, string commands)
    {
        var cable = new Cable(new BitalinoEmulator(Heard.Heart, _clock));
        RecordingSink sink = RecordingSink.Read(
            "bitalino:port",
            Heard.Options(_clock, cable, 10) with { Channels = channels, RateHz = hertz });

        Assert.Equal(commands, cable.Sent.ToString());
        Assert.All(ChannelChoice.Parse(channels), (choice, channel) => Assert.Equal(
            Heard.Codes(10 * hertz, hertz, 10, choice.Input?[^1] - '1' ?? channel)
                .Select(code => channel < 4 ? code : code >> 4),
            sink.Samples[channel]));
    }

    [Fact]
    public void The_scale_is_that_of_the_data_sheet()
    {
        using Source source =
            Sources.Open("bitalino:port", Heard.Options(_clock, new BitalinoEmulator(Heard.Heart, _clock), 1));

        Assert.Equal(0.5508, (700 - source.Channels[0].Baseline) * source.Channels[0].Resolution!.Value.Millivolts, 4);
    }

    [Theory]
    [InlineData("5.2", true)]
    [InlineData("5.2", false)]
    [InlineData("3.1", true)]
    [InlineData("3.1", false)]
    public void A_session_leaves_the_device_at_rest_and_its_settings_alone(string firmware, bool wasStreaming)
    {
        var device = new BitalinoEmulator(Heard.Heart, _clock) { Firmware = new Version(firmware) };
        device.Write(wasStreaming ? [0xFD] : []);

        Assert.Equal(Heard.Codes(5000, 1000, 10),
            RecordingSink.Read("bitalino:port", Heard.Options(_clock, device, 5)).Samples[0]);
        Assert.Equal((false, 30), (device.IsStreaming, device.BatteryThreshold));

        // Old firmware takes the recent stop for a command to its outputs.
        Assert.Equal(firmware == "3.1" && wasStreaming ? 3 : 0, device.Outputs);
    }

    [Fact]
    public void The_emulator_has_the_traps_of_the_firmware()
    {
        var device = new BitalinoEmulator(Heard.Heart, _clock);
        device.Write([0x00, 0x05, 0x07, 0xA3, 0xFF]);

        Assert.Equal((0, 0b10, true), (device.BatteryThreshold, device.Outputs, device.IsStreaming));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(15)]
    [InlineData(80)]
    [InlineData(100)]
    [InlineData(1601)]
    public void Lost_frames_keep_their_place(int count)
    {
        bool IsLost(long frame) => frame >= 5000 && frame < 5000 + count;
        var device = new BitalinoEmulator(Heard.Heart, _clock) { Tamper = (n, frame) => IsLost(n) ? [] : frame };

        Assert.Equal(
            Heard.Codes(12_000, 1000, 10).Select((code, n) => IsLost(n) ? null : code),
            RecordingSink.Read("bitalino:port", Heard.Options(_clock, device, 12)).Samples[0]);
    }

    [Fact]
    public void A_stall_loses_only_what_its_1500_bytes_cannot_hold()
    {
        var device = new BitalinoEmulator(Heard.Heart, _clock) { IsStalled = seconds => seconds is > 6 and < 8 };
        List<int?> samples = RecordingSink.Read("bitalino:port", Heard.Options(_clock, device, 15)).Samples[0];

        Assert.InRange(samples.Count(sample => sample is null), 1450, 1550);
        Assert.Equal(Heard.Codes(15_000, 1000, 10).Select((code, n) => samples[n] is null ? null : code), samples);
    }

    [Theory]
    [InlineData(0.95)]
    [InlineData(1)]
    public void A_link_that_delivers_in_bursts_loses_nothing(double speed)
    {
        var random = new Random(1);
        var device = new BitalinoEmulator(Heard.Heart, _clock, speed) { IsStalled = _ => random.Next(5) < 2 };
        List<int?> samples = RecordingSink.Read("bitalino:port", Heard.Options(_clock, device, 60)).Samples[0];

        Assert.Equal(Heard.Codes(samples.Count, 1000, 10), samples);
    }

    [Fact]
    public void A_port_with_no_BITalino_fails_at_once() => Assert.Contains(
        "No BITalino answers",
        Assert.Throws<LinkException>(() =>
            Sources.Open("bitalino:port", Heard.Options(_clock, new BioPluxEmulator(Heard.Heart, _clock), 1))).Message);
}
