using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Formats;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Devices;

/// <summary><c>replay:FILE</c>: any waveform file, at the pace of life or faster.</summary>
internal sealed class ReplaySource : Source
{
    private readonly ISampleSource _file;

    private ReplaySource(ISampleSource file, string name, SourceOptions options)
        : base(options)
    {
        _file = file;
        Description = $"replay of {name}";
    }

    public override IReadOnlyList<ChannelInfo> Channels => _file.Channels;

    public override string Description { get; }

    public static Source Open(string path, SourceOptions options)
    {
        InputFile input = InputFile.Open(path, new InputOptions { RateHz = options.Rate?.Hertz });
        try
        {
            WaveformFile file = input as WaveformFile
                ?? throw input.Bytes.Fault("It holds beats and no waveform to replay; use 'hrvedge analyze' on it.");
            return new ReplaySource(file.Play(Choose(file, options.Channels)), file.Bytes.Name, options);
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
