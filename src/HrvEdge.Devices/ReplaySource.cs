using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Formats;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Devices;

/// <summary><c>replay:FILE</c>: any waveform file, at the pace of life or faster.</summary>
internal sealed class ReplaySource : Source
{
    private const string NoWaveform = "It holds beats and no waveform to replay; use 'hrvedge analyze' on it.";

    private readonly ISampleSource _file;

    private ReplaySource(WaveformFile file, Waveform[] waveforms, SourceOptions options)
        : base(options)
    {
        _file = Array.TrueForAll(waveforms, waveform => waveform.Data.HasSamples)
            ? file.Play(waveforms)
            : throw file.Bytes.Fault(NoWaveform);
        Description = $"replay of {file.Bytes.Name}";
        Run = file.Run;
        Detectors = [.. waveforms.Select(waveform => waveform.Data.Detector).OfType<string>()];
    }

    /// <summary>Null unless HrvEdge recorded the file.</summary>
    public RecordedRun? Run { get; }

    /// <summary>Those that the channels were recorded with.</summary>
    public IReadOnlyList<string> Detectors { get; }

    public override bool IsSimulated => Run is { IsSimulated: true };

    public override IReadOnlyList<ChannelInfo> Channels => _file.Channels;

    public override string Description { get; }

    public override bool FollowsSpeed => true;

    public static Source Open(string path, SourceOptions options)
    {
        InputFile input = InputFile.Open(path, new InputOptions { RateHz = options.RateHz });
        try
        {
            WaveformFile file = input as WaveformFile ?? throw input.Bytes.Fault(NoWaveform);
            return new ReplaySource(file, Choose(file, options.Channels), options);
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    public override void Dispose()
    {
        _file.Dispose();
        base.Dispose();
    }

    protected override void Produce(ISampleSink sink, CancellationToken cancellation) =>
        _file.Read(new PacedSink(sink, Channels, Options, Origin, cancellation), cancellation);

    private static Waveform[] Choose(WaveformFile file, string? channels)
    {
        ChannelChoice[] choices = channels is not null
            ? ChannelChoice.Parse(channels)
            : [.. file.Channels.Where(channel => channel.Kind is not null).Take(ChannelChoice.MostChannels)
                .Select(channel => new ChannelChoice($"{channel.Number}", channel.Kind!.Value))];
        if (choices.Length == 0)
        {
            throw file.Bytes.Question(
                $"No channel is labelled as ECG or PPG; name one, as in --channels {file.Channels[^1].Number}=ecg.");
        }

        try
        {
            return Array.ConvertAll(choices, choice => file.Choose(choice.Input, choice.Kind));
        }
        catch (UsageException e)
        {
            // The file's questions name the option of the file commands.
            throw new UsageException(e.Message.Replace("--channel ", "--channels ", StringComparison.Ordinal));
        }
    }
}
