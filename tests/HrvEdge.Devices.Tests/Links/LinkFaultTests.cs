using HrvEdge.Core;
using HrvEdge.Emulators;
using HrvEdge.Node;

namespace HrvEdge.Devices.Tests.Links;

/// <summary>The same faults for every device on a link.</summary>
public class LinkFaultTests
{
    private readonly SteppedClock _clock = new();

    public static MatrixTheoryData<string, string> Outages =>
        new(["bioplux", "bitalino", "opensignals", "serial", "node", "beats"], ["unplugged", "silent", "stuck"]);

    [Theory]
    [MemberData(nameof(Outages))]
    public void An_outage_is_told_and_kept_as_a_gap_and_the_link_is_tried_ever_more_rarely(string device, string fault)
    {
        bool Is(string wanted) => fault == wanted && _clock.Seconds is > 20 and < 80;
        var cable = new Cable(Create(device, (_, bytes) => Is("silent") ? [] : bytes, _ => Is("stuck")))
        {
            IsBroken = () => Is("unplugged"),
        };
        int opened = 0;
        Heard heard = Heard.From(Spec(device), Heard.Options(_clock, cable, 120) with
        {
            OpenLink = _ =>
            {
                opened++;
                return cable;
            },
        });

        Assert.DoesNotContain(heard.Beats, beat => beat.TimeUs is > 22_000_000 and < 78_000_000);
        Assert.InRange(heard.Beats.Count(beat => beat.TimeUs > 100_000_000), 19, 25);
        Assert.All(heard.Beats.Where(beat => beat.IsNormalToNormal), beat =>
            Assert.InRange(beat.IntervalUs, 750_000, 960_000));
        if (device == "beats" && fault == "stuck")
        {
            Assert.Contains(heard.States, change => change.State == SignalState.Flat);
            return;
        }

        Assert.Contains(heard.States, change => change is { State: SignalState.Gap, Seconds: > 15 and < 25 });
        Assert.Collection(heard.Notices, n => Assert.Contains("Reconnecting", n), n => Assert.Contains("is back", n));
        Assert.InRange(opened, 3, 12);
    }

    [Theory]
    [InlineData("bitalino", 1000, 10)]
    [InlineData("opensignals", 500, 16)]
    [InlineData("node", 250, 12)]
    public void Damage_costs_a_gap_and_moves_no_other_sample(string device, int hertz, int bits)
    {
        var random = new Random(hertz);
        double next = 5;
        byte[] Damage(long instant, byte[] bytes)
        {
            if (instant < next * hertz)
            {
                return bytes;
            }

            next++;
            return random.Next(3) switch
            {
                0 => bytes[1..],
                1 => [.. bytes[..^3], (byte)(bytes[^3] ^ 0x80), .. bytes[^2..]],
                _ => [.. "{\"x\": [$\n"u8],
            };
        }

        List<int?> samples =
            RecordingSink.Read(Spec(device), Heard.Options(_clock, Create(device, Damage), 40)).Samples[0];

        Assert.InRange(samples.Count(sample => sample is null), 30, 0.15 * samples.Count);
        Assert.Equal(
            Heard.Codes(samples.Count, hertz, bits).Select((code, n) => samples[n] is null ? null : code), samples);
    }

    [Theory]
    [InlineData("bitalino")]
    [InlineData("opensignals")]
    [InlineData("serial")]
    [InlineData("node")]
    [InlineData("beats")]
    public void Any_mangling_leaves_time_whole(string device)
    {
        var random = new Random(7);
        byte[] Mangle(long instant, byte[] bytes)
        {
            for (int i = 0; i < bytes.Length && _clock.Seconds > 5; i++)
            {
                bytes[i] = random.Next(200) == 0 ? (byte)"0123456789-e.,[]{}\"\n\0$*"[random.Next(23)] : bytes[i];
            }

            return bytes;
        }

        Heard heard = Heard.From(Spec(device), Heard.Options(_clock, Create(device, Mangle), 60));

        Assert.Contains(heard.States, change => change.State == SignalState.Gap);
        Assert.Equal(60, _clock.Seconds, 6.0);
    }

    [Theory]
    [InlineData("bitalino", 0.95)]
    [InlineData("opensignals", 1.05)]
    [InlineData("serial", 0.95)]
    [InlineData("node", 1.05)]
    public void A_clock_that_is_off_is_corrected(string device, double speed)
    {
        double MeanInterval(double pace)
        {
            var clock = new SteppedClock();
            Heard heard =
                Heard.From(Spec(device), Heard.Options(clock, Create(device, clock: clock, speed: pace), 120));
            Assert.DoesNotContain(heard.States, change => change.State == SignalState.Gap);
            return heard.Beats[75..130].Average(beat => beat.IntervalUs);
        }

        Assert.Equal(1 / speed, MeanInterval(speed) / MeanInterval(1), 0.001);
    }

    [Theory]
    [InlineData("opensignals")]
    [InlineData("serial")]
    [InlineData("node")]
    [InlineData("beats")]
    public void Beside_another_device_times_count_from_the_shared_start(string device)
    {
        var early = new SteppedClock();
        Heard alone = Heard.From(Spec(device), Heard.Options(early, Create(device, clock: early), 60));
        Heard beside = Heard.From(Spec(device), Heard.Options(_clock, Create(device), 40), source =>
        {
            _clock.WaitUntil(8, CancellationToken.None);
            source.Origin = 8;
        });

        Assert.All(beside.Beats[5..40], beat => Assert.InRange(
            alone.Beats.Min(other => Math.Abs(other.TimeUs - 8_000_000 - beat.TimeUs)), 0, 40_000));
    }

    private static string Spec(string device) => device is "node" or "beats" ? "serial:port" : $"{device}:port";

    private StreamingEmulator Create(
        string device,
        Func<long, byte[], byte[]>? tamper = null,
        Func<double, bool>? isStuck = null,
        SourceClock? clock = null,
        double speed = 1)
    {
        clock ??= _clock;
        StreamingEmulator emulator = device switch
        {
            "bioplux" => new BioPluxEmulator(Heard.Heart, clock, speed),
            "bitalino" => new BitalinoEmulator(Heard.Heart, clock, speed),
            "opensignals" => new OpenSignalsEmulator(Heard.Heart, clock, 500, speed),
            "serial" => new ArduinoEmulator(Heard.Heart, clock, 250, speed) { Print = codes => $"{codes[0]}" },
            _ => new NodeEmulator(Heard.Heart, clock, device == "node" ? NodeMode.Raw : NodeMode.Beats, 250, speed),
        };
        (emulator.Tamper, emulator.IsStuck) = (tamper ?? emulator.Tamper, isStuck ?? emulator.IsStuck);
        return emulator;
    }
}
