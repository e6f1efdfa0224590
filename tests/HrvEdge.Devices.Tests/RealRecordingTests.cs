using HrvEdge.Analysis;
using HrvEdge.Analysis.Scoring;
using HrvEdge.Analysis.Signals;
using HrvEdge.Emulators;
using HrvEdge.Formats;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Wfdb;

namespace HrvEdge.Devices.Tests;

/// <summary>MIT-BIH record 100 through each source.</summary>
public class RealRecordingTests
{
    private static string Record => TestData.PathOf("mitdb/100.hea");

    private static SourceOptions Options(double hertz) => new()
    {
        Channels = "1=ecg",
        RateHz = hertz,
        Speed = double.PositiveInfinity,
        Duration = TimeSpan.FromSeconds(650_000 / 360.0),
    };

    [Fact]
    public void A_replay_gives_the_beats_of_the_file() =>
        Assert.Equal(BeatsOfFile(), Beats($"replay:{Record}", Options(360)));

    [Fact]
    public void A_bioPLUX_on_a_pseudo_terminal_gives_the_beats_of_the_file()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's pseudo-terminals.");
        using var terminal = new PseudoTerminal(
            new BioPluxEmulator(Playback.Load(Record), new SourceClock(), double.PositiveInfinity));

        Assert.Equal(BeatsOfFile(), Beats($"bioplux:{terminal.Port}", Options(360)));
    }

    [Fact]
    public void An_MCP3208_gives_the_beats_of_the_file() =>
        Assert.Equal(BeatsOfFile(), Beats("mcp3208", Mcp3x08Emulator.Attach(Options(360), 12, Playback.Load(Record))));

    [Theory]
    [InlineData("bioplux:port,bits=8", 500)]
    [InlineData("mcp3008", 250)]
    public void Another_rate_and_fewer_bits_give_the_labelled_beats(string spec, double hertz)
    {
        Playback playback = Playback.Load(Record);
        SourceOptions options =
            Mcp3x08Emulator.Attach(Options(hertz) with { Duration = TimeSpan.FromMinutes(5) }, 10, playback);
        double[] beats = Beats(spec, options with { OpenLink = _ => new BioPluxEmulator(playback, options.Clock) });

        ReferenceBeats labels = WfdbAnnotations.Read(TestData.PathOf("mitdb/100.atr")).ToReference();
        BeatScore score = (labels with { Unscored = [(299, double.PositiveInfinity)] }).Score(beats);
        Assert.InRange(score.F1Percent ?? 0, 99.5, 100);
        Assert.InRange(score.IntervalErrorMs ?? double.NaN, 0, 4);
    }

    [Theory]
    [InlineData(null, "ecg,ppg")]
    [InlineData("ppg", "ppg")]
    [InlineData("pleth=ppg,1=ecg", "ppg,ecg")]
    public void A_replay_paces_the_chosen_channels(string? channels, string kinds)
    {
        var clock = new SteppedClock();
        using Source source = Sources.Open(
            $"replay:{TestData.PathOf("capnobase/0009.hea")}",
            new SourceOptions { Channels = channels, Clock = clock, Speed = 2, Duration = TimeSpan.FromSeconds(20) });
        var sink = new RecordingSink(source.Channels.Count);
        source.Read(sink, TestContext.Current.CancellationToken);

        Assert.Equal(kinds, string.Join(',', source.Channels.Select(channel => channel.Kind.Name())));
        Assert.All(sink.Samples, samples => Assert.Equal(6000, samples.Count));
        Assert.Equal(10, clock.Seconds, 0.06);
    }

    private static double[] BeatsOfFile()
    {
        using var input = BeatInput.Open(Record, new InputOptions());
        var beats = new BeatList();
        input.Read(beats, cancellation: TestContext.Current.CancellationToken);
        return Seconds(beats);
    }

    private static double[] Beats(string spec, SourceOptions options)
    {
        using Source source = Sources.Open(spec, options);
        var sink = new RecordingSink(1);
        source.Read(sink, TestContext.Current.CancellationToken);
        Assert.Equal(-1, sink.Samples[0].IndexOf(null));

        var beats = new BeatList();
        var pipeline = new ChannelPipeline(source.Channels[0], beats);
        pipeline.Push([.. sink.Samples[0].Cast<int>()]);
        pipeline.Finish();
        return Seconds(beats);
    }

    private static double[] Seconds(BeatList list) => [.. list.Select(beat => beat.TimeUs / 1e6)];
}
