using HrvEdge.Core;
using HrvEdge.Emulators;
using HrvEdge.Node;

namespace HrvEdge.Devices.Tests.Links;

/// <summary>Real recordings through each emulator, over a real pseudo-terminal or socket.</summary>
public class LinkRecordingTests
{
    private const double Max = double.PositiveInfinity;

    [Theory]
    [InlineData("bitalino", "files/opensignals/bitalino_ecg.txt", 1000)]
    [InlineData("opensignals", "files/opensignals/supine.txt", 1000)]
    [InlineData("serial", "mitdb/208.hea", 360)]
    [InlineData("node", "mitdb/208.hea", 360)]
    [InlineData("beats", "mitdb/208.hea", 360)]
    public void A_recording_gives_the_beats_of_its_file(string device, string file, int hertz)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's pseudo-terminals.");
        string path = TestData.PathOf(file);
        Playback playback = Playback.Load(path, "1=ecg");
        var clock = new SourceClock();
        StreamingEmulator emulator = device switch
        {
            "bitalino" => new BitalinoEmulator(playback, clock, Max),
            "opensignals" => new OpenSignalsEmulator(playback, clock, hertz, Max),
            "serial" => new ArduinoEmulator(playback, clock, hertz, Max),
            _ => new NodeEmulator(playback, clock, device == "node" ? NodeMode.Raw : NodeMode.Beats, hertz, Max),
        };
        using LoopbackServer? server = device == "opensignals" ? new(emulator) : null;
        using PseudoTerminal? terminal = server is null ? new(emulator) : null;
        double seconds = Math.Min(playback.Seconds - 1, 600);
        Heard heard = Heard.From(
            $"{(device is "node" or "beats" ? "serial" : device)}:{server?.Address ?? terminal!.Port}",
            new() { RateHz = hertz, Speed = Max, Duration = TimeSpan.FromSeconds(seconds) });

        // The last beats are judged with less to follow them.
        bool IsEarly(Beat beat) => beat.TimeUs < (seconds - 5) * 1e6;
        Assert.InRange(heard.Beats.Count(IsEarly), 15, 1500);
        Assert.Equal(Heard.BeatsOfFile(path).Where(IsEarly), heard.Beats.Where(IsEarly));
    }

    [Fact]
    public void A_BITalino_at_another_rate_gives_them_within_a_millisecond()
    {
        var clock = new SteppedClock();
        string path = TestData.PathOf("mitdb/100.hea");
        Heard heard =
            Heard.From("bitalino:port", Heard.Options(clock, new BitalinoEmulator(Playback.Load(path), clock), 305));
        Beat[] expected = [.. Heard.BeatsOfFile(path).TakeWhile(beat => beat.TimeUs < 300_000_000)];

        Assert.All(expected, (beat, n) => Assert.Equal(beat.IntervalUs, heard.Beats[n].IntervalUs, 1000.0));
    }
}
