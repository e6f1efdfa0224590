using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests;

public class SeveralSourcesTests
{
    private static readonly SourceOptions Fast = new() { Speed = double.PositiveInfinity };

    [Fact]
    public void Each_source_has_its_own_channels_and_rate_and_none_runs_ahead()
    {
        double lead = 0;
        using Source source = Sources.Open(
            "simulate:ecg=1,rate=1000;simulate:ppg=1,bpm=50",
            Fast with { RateHz = 50, Duration = TimeSpan.FromSeconds(200) });
        var sink = new RecordingSink(2)
        {
            AfterBlock = s =>
                lead = Math.Max(lead, Math.Abs((s.Samples[0].Count / 1000.0) - (s.Samples[1].Count / 50.0))),
        };
        source.Read(sink, TestContext.Current.CancellationToken);

        Assert.Equal([(SignalKind.Ecg, 1000), (SignalKind.Ppg, 50)], source.Channels.Select(c => (c.Kind, c.Hertz)));
        Assert.Equal(Taken.From("simulate:ecg=1,rate=1000", Fast, 200).Samples, sink.Samples[0]);
        Assert.Equal(Taken.From("simulate:ppg=1,bpm=50,rate=50", Fast, 200).Samples, sink.Samples[1]);
        Assert.InRange(lead, 0, 7);
    }

    [Fact]
    public void A_sink_that_fails_stops_every_source()
    {
        using Source source = Sources.Open("simulate;simulate", Fast);
        var sink = new RecordingSink(4) { AfterBlock = _ => throw new IOException("The disk is full.") };

        Assert.Throws<IOException>(() => source.Read(sink, TestContext.Current.CancellationToken));
    }

    [Fact]
    public void A_source_that_does_not_open_closes_the_others()
    {
        var chip = new Max30102Emulator(new Board(), (_, _) => 100);

        Assert.Throws<HrvEdgeException>(() => Sources.Open("max30102;ads1115", chip.Options));
        Assert.False(chip.IsLit);
    }

    [Fact]
    public void A_file_name_keeps_its_commas_and_semicolons()
    {
        Assert.Equal(["replay:a;b,c.csv,ecg=2", "max30102"], Sources.Split("replay:a;b,c.csv,ecg=2; max30102"));
        Assert.Equal("a;b,c.csv", SourceSpec.Parse("replay:a;b,c.csv,ecg=2", new SourceOptions()).Argument);
    }

    [Fact]
    public void The_wiring_is_known_without_the_hardware()
    {
        Assert.Null(Sources.WiringOf("simulate"));
        Assert.Equal("/dev/spidev0.1", Sources.WiringOf("ads1292r:cs=1")!.DevicePath);
        Assert.Equal([("ready", 4), ("lo-minus", 0)], Sources.WiringOf("ads1115:lo-minus=0,ready=4")!.Pins);
    }

    [Theory]
    [InlineData("simulate;simulate", "ecg", "in place of --channels")]
    [InlineData("mcp3008:ecg=1", "ecg", "both there and by --channels")]
    [InlineData("simulate;max30102", null, "cannot keep up with --speed")]
    [InlineData("simulate;radio", null, "no source 'radio'")]
    [InlineData("ads1115:ecg=1;ads1115:ppg=2", null, "given twice")]
    [InlineData("ads1115:ready=17;ads1292r", null, "GPIO 17 is given for ready and ready")]
    [InlineData("ads1115:ready=40", null, "BCM")]
    [InlineData("ads1115:address=48", null, "0x48 to 0x4B")]
    [InlineData("ads1115:range=5", null, "4.096 or 6.144")]
    [InlineData("ads1115:rate=860", null, "without a ready pin takes a --rate from 25 to 400")]
    [InlineData("ads1115:ready=17,rate=500", null, "128, 250, 475 or 860")]
    [InlineData("ads1115:ready=17", "ecg,ppg", "reads one input")]
    [InlineData("ads1115:lo-plus=23", "ppg", "belong to an ECG channel")]
    [InlineData("ads1292r:gain=5", null, "6 or 1")]
    [InlineData("max30102", "ecg", "only PPG")]
    [InlineData("max30102:rate=fast", null, "'rate' of max30102")]
    public void Wrong_usage_names_the_cure(string spec, string? channels, string cure)
    {
        SourceOptions options =
            new Max30102Emulator(new Board(), (_, _) => 100).Options with { Channels = channels, Speed = 2 };

        Assert.Contains(cure, Assert.Throws<UsageException>(() => Sources.Open(spec, options)).Message);
    }
}
