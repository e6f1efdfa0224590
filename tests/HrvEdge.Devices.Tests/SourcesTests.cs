using HrvEdge.Analysis;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests;

public class SourcesTests
{
    [Theory]
    [InlineData(1, 10)]
    [InlineData(4, 2.5)]
    [InlineData(double.PositiveInfinity, 0)]
    public void A_simulation_is_paced_and_ends_at_its_duration(double speed, double seconds)
    {
        var clock = new SteppedClock();
        RecordingSink sink = RecordingSink.Read(
            "simulate", new SourceOptions { Clock = clock, Speed = speed, Duration = TimeSpan.FromSeconds(10) });

        Assert.Equal([2500, 2500], sink.Samples.Select(channel => channel.Count));
        Assert.Equal(seconds, clock.Seconds, 0.06);
    }

    [Theory]
    [InlineData("radio", null, 250, "choose from simulate")]
    [InlineData("bioplux", null, 250, "write it as bioplux:PORT")]
    [InlineData("bitalino:port", null, 250, "100 or 1000")]
    [InlineData("bitalino:port", "7=ecg", 100, "from 1 to 6")]
    [InlineData("opensignals:laptop:70000", null, 250, "write it as laptop.local:5555")]
    [InlineData("serial:port,baud=0", null, 250, "from 1200")]
    [InlineData("bioplux:port,bits=10", null, 250, "12 or 8")]
    [InlineData("bioplux:port", null, 2000, "from 36 to 1000")]
    [InlineData("bioplux:port", null, 250.5, "whole number")]
    [InlineData("bioplux:port", "9=ecg", 250, "from 1 to 8")]
    [InlineData("bioplux:port", "1=ecg,ch1=ppg", 250, "twice")]
    [InlineData("mcp3008", "1=eeg", 250, "'1=eeg'")]
    [InlineData("mcp3008", null, 0, "from 25 to 2000")]
    [InlineData("simulate:bpm=500", null, 250, "from 30 to 220")]
    [InlineData("simulate:nois=1", null, 250, "no setting 'nois'")]
    public void Wrong_usage_names_the_cure(string spec, string? channels, double hertz, string cure)
    {
        var options = new SourceOptions { Channels = channels, RateHz = hertz };

        Assert.Contains(cure, Assert.Throws<UsageException>(() => Sources.Open(spec, options)).Message);
    }

    [Theory]
    [InlineData("absent", "There is no port")]
    [InlineData("file", "does not open as a serial port")]
    public void A_wrong_port_fails_at_once(string name, string cause)
    {
        using var folder = new TempFolder();
        folder.Write("file", "");
        string spec = $"bioplux:{folder.PathOf(name)}";

        Assert.Contains(
            cause, Assert.ThrowsAny<HrvEdgeException>(() => Sources.Open(spec, new SourceOptions())).Message);
    }
}
