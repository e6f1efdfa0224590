using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Devices.Simulation;

/// <summary><c>simulate[:SETTING=NUMBER,…]</c>: the simulated heart, without end.</summary>
internal sealed class SimulatedSource : Source
{
    private const double DefaultHertz = 250;

    private readonly SimulatedHeart _heart;

    public SimulatedSource(string settings, SourceOptions options)
        : base(options)
    {
        _heart = new SimulatedHeart(ParseHeart(settings));
        double rate = options.Hertz("simulate", DefaultHertz, 25, 8000);
        ChannelChoice[] choices = ChannelChoice.Parse(options.Channels ?? "ecg,ppg");
        Channels = Array.ConvertAll(choices, choice => new ChannelInfo(choice.Kind.Name(), choice.Kind, rate)
        {
            VoltsPerCount = choice.Kind == SignalKind.Ecg ? 0.001 / SimulatedHeart.CountsPerMillivolt : null,
        });
    }

    public override IReadOnlyList<ChannelInfo> Channels { get; }

    public override string Description => "simulated heart";

    public override bool IsSimulated => true;

    public override bool FollowsSpeed => true;

    protected override void Produce(ISampleSink sink, CancellationToken cancellation)
    {
        var paced = new PacedSink(sink, Channels, Options, Origin, cancellation);
        double hertz = Channels[0].Hertz;
        int[] block = new int[paced.BlockLength(0, most: (long)hertz)];
        for (long index = 0; !cancellation.IsCancellationRequested; index += block.Length)
        {
            for (int channel = 0; channel < Channels.Count; channel++)
            {
                _heart.Read(Channels[channel].Kind, hertz, index, block);
                paced.OnSamples(channel, index, block);
            }
        }
    }

    private static HeartOptions ParseHeart(string text)
    {
        var usual = new HeartOptions();
        var settings = new SourceSettings("simulate", text);
        HeartOptions heart = usual with
        {
            BeatsPerMinute = settings.Number("bpm", usual.BeatsPerMinute, 30, 220),
            BreathsPerMinute = settings.Number("breaths", usual.BreathsPerMinute, 3, 60),
            BreathingDepth = settings.Number("hf", usual.BreathingDepth, 0, 0.25),
            LfDepth = settings.Number("lf", usual.LfDepth, 0, 0.25),
            VentricularEctopics = settings.Number("ectopic", 0, 0, 0.25),
            AtrialEctopics = settings.Number("atrial", 0, 0, 0.25),
            Noise = settings.Number("noise", 0, 0, 10),
            Wander = settings.Number("wander", 0, 0, 10),
            Mains = settings.Number("mains", 0, 0, 10),
            MainsHertz = settings.Number("mains-hz", usual.MainsHertz, 10, 400),
            Seed = settings.WholeNumber("seed", usual.Seed, int.MaxValue),
        };
        settings.RefuseOthers();
        return heart;
    }
}
