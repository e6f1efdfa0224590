using HrvEdge.Devices.Links;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests.Links;

public class BioPluxSourceTests
{
    private const int Length = 20_000;

    private static readonly Playback Heart = Playback.Load(
        "simulate:noise=0.02",
        new SourceOptions { RateHz = 1000, Duration = TimeSpan.FromSeconds(30) });

    private readonly SteppedClock _clock = new();

    private SourceOptions Options => new() { Clock = _clock, Duration = TimeSpan.FromMilliseconds(Length) };

    [Theory]
    [InlineData("", "1=ecg", 1000, "@START,1000,01,12;")]
    [InlineData("", "5=ppg,1=ecg,3=ecg", 500, "@START,0500,15,12;")]
    [InlineData(",bits=8", "2=ppg,1=ecg", 250, "@START,0250,03,08;")]
    [InlineData("", "ecg,ppg,ecg,ecg,ecg,ecg,ecg,ecg", 1000, "@START,1000,FF,12;")]
    public void Each_channel_gets_its_input(string settings, string channels, int hertz, string command)
    {
        var link = new Cable(new BioPluxEmulator(Heart, _clock));
        SourceOptions options =
            Options with { Channels = channels, RateHz = hertz, OpenLink = _ => link };
        RecordingSink sink = RecordingSink.Read("bioplux:port" + settings, options);

        Assert.Equal($"RV{command}R", link.Sent.ToString());
        Assert.Empty(sink.Notices);
        Assert.All(ChannelChoice.Parse(channels), (choice, channel) => Assert.Equal(
            Expected(choice.Input?[0] - '1' ?? channel, hertz, settings == "" ? 12 : 8), sink.Samples[channel]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(127)]
    [InlineData(128)]
    [InlineData(129)]
    [InlineData(256)]
    [InlineData(1000)]
    [InlineData(2560)]
    public void Lost_frames_keep_their_place(int count)
    {
        bool IsLost(long frame) => frame >= 5000 && frame < 5000 + count;
        RecordingSink sink = Read(new BioPluxEmulator(Heart, _clock) { Tamper = (n, frame) => IsLost(n) ? [] : frame });

        Assert.Equal(Expected().Select((code, n) => IsLost(n) ? null : code), sink.Samples[0]);
    }

    [Fact]
    public void A_stall_that_overflows_the_device_loses_what_did_not_fit()
    {
        static bool IsLost(long frame) => frame is >= 5400 and < 6500;
        RecordingSink sink = Read(new BioPluxEmulator(Heart, _clock)
        {
            IsStalled = seconds => seconds is > 5 and < 6.5,
            Tamper = (n, frame) => IsLost(n) ? [] : frame,
        });

        Assert.Equal(Expected().Select((code, n) => IsLost(n) ? null : code), sink.Samples[0]);
    }

    [Theory]
    [InlineData(int.MaxValue)]
    [InlineData(400)]
    [InlineData(240)]
    public void A_late_burst_is_no_loss_however_slowly_it_drains(int bytesPerRead)
    {
        var device = new BioPluxEmulator(Heart, _clock) { IsStalled = t => t is (> 3 and < 5) or (> 6 and < 7) };

        Assert.Equal(Expected(), Read(new Cable(device) { BytesPerRead = bytesPerRead }).Samples[0]);
    }

    [Theory]
    [InlineData(0.95)]
    [InlineData(1.05)]
    [InlineData(3)]
    [InlineData(double.PositiveInfinity)]
    public void A_device_with_another_pace_loses_nothing(double speed)
    {
        var device = new BioPluxEmulator(Heart, _clock, speed) { IsStalled = seconds => seconds % 2 > 1.7 };
        List<int?> samples = Read(device).Samples[0];

        // The duration is true time, unless the pace is no clock's error.
        Assert.Equal(speed < 2 ? Length * speed : Length, samples.Count, 20.0);
        Assert.Equal(samples.Select((_, n) => Heart.Code(0, n / 1000.0, 12)), samples);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Damage_costs_only_the_frames_that_it_hits(int seed)
    {
        var random = new Random(seed);
        byte[] Damage(byte[] frame) => random.Next(3) switch
        {
            0 => [frame[0], (byte)(frame[1] ^ (1 << random.Next(8))), .. frame[2..]],
            1 => frame[random.Next(1, 4)..],
            _ => new byte[random.Next(1, 30)],
        };
        RecordingSink sink =
            Read(new BioPluxEmulator(Heart, _clock) { Tamper = (n, frame) => n % 333 == 100 ? Damage(frame) : frame });

        Assert.Equal(Expected().Select((code, n) => n % 333 == 100 ? null : code), sink.Samples[0]);
    }

    [Fact]
    public void A_signal_that_rests_at_zero_is_kept()
    {
        static bool IsZero(long frame) => frame is >= 1000 and < 3000;
        var device = new BioPluxEmulator(Heart, _clock)
        {
            Tamper = (n, frame) => IsZero(n) ? BioPluxEmulator.Frame(n, [0], 12) : frame,
        };

        Assert.Equal(Expected().Select((code, n) => IsZero(n) ? 0 : code), Read(device).Samples[0]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_outage_is_a_gap_as_long_as_it_lasted(bool isSilent)
    {
        bool IsOut() => _clock.Seconds is > 10 and < 100;
        var device = new BioPluxEmulator(Heart, _clock) { IsStalled = _ => isSilent && IsOut() };
        var cable = new Cable(device) { IsBroken = () => !isSilent && IsOut() };
        List<double> opened = [];
        RecordingSink sink = RecordingSink.Read("bioplux:port", Options with
        {
            Duration = TimeSpan.FromSeconds(125),
            OpenLink = _ =>
            {
                opened.Add(_clock.Seconds);
                return cable;
            },
        });

        List<int?> samples = sink.Samples[0];
        int back = samples.LastIndexOf(null) + 1;
        Assert.InRange(samples.IndexOf(null), 9950, 10_000);
        Assert.Equal(Math.Max(opened[^1], 100), back / 1000.0, 0.05);
        Assert.Equal(Expected().Take(5000), samples[back..(back + 5000)]);
        Assert.InRange(opened.Count, 6, 12);
        Assert.Collection(sink.Notices, n => Assert.Contains("Reconnecting", n), n => Assert.Contains("is back", n));
    }

    [Fact]
    public void A_device_that_was_left_streaming_is_stopped_first()
    {
        var device = new BioPluxEmulator(Heart, _clock);
        device.Write("@START,0500,FF,08;"u8);
        _clock.Wait(2, CancellationToken.None);
        device.Read(new byte[3]);

        Assert.Equal(Expected(), Read(device).Samples[0]);
    }

    [Fact]
    public void An_unknown_version_is_accepted() =>
        Assert.Equal(Expected(), Read(new BioPluxEmulator(Heart, _clock) { Version = "Hub 3\n" }).Samples[0]);

    [Theory]
    [InlineData("", "No bioPLUX answers on port")]
    [InlineData("\0\u0001\u0002", "newer biosignalsplux")]
    public void A_port_with_no_bioPLUX_fails_at_once(string version, string cause)
    {
        var device = new BioPluxEmulator(Heart, _clock) { Version = version };

        Assert.Contains(cause, Assert.Throws<LinkException>(() => Read(device)).Message);
    }

    [Fact]
    public void A_serial_port_that_vanishes_is_opened_again()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's pseudo-terminals.");
        using var first = new PseudoTerminal(new BioPluxEmulator(Heart, new SourceClock()));
        using var second = new PseudoTerminal(new BioPluxEmulator(Heart, new SourceClock()));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        stop.CancelAfter(TimeSpan.FromMinutes(1));
        string port = first.Port;
        var sink = new RecordingSink(1)
        {
            AfterBlock = heard =>
            {
                port = second.Port;
                first.Dispose();
                if (heard.Notices.Count == 2)
                {
                    stop.Cancel();
                }
            },
        };

        using Source source =
            Sources.Open("bioplux:port", new SourceOptions { OpenLink = _ => LinkAddress.OfDevice(port).Open() });
        source.Read(sink, stop.Token);

        Assert.Collection(sink.Notices, n => Assert.Contains("broke", n), n => Assert.Contains("is back", n));
        Assert.Equal(Expected().Take(2), sink.Samples[0].Skip(sink.Samples[0].LastIndexOf(null) + 1).Take(2));
    }

    private static IEnumerable<int?> Expected(int input = 0, int hertz = 1000, int bits = 12) =>
        Enumerable.Range(0, Length * hertz / 1000).Select(n => Heart.Code(input, (double)n / hertz, bits));

    private RecordingSink Read(IByteLink link) =>
        RecordingSink.Read("bioplux:port", Options with { OpenLink = _ => link });
}
