using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Formats.Waveforms;

/// <summary>A file of sampled channels. A format lists its channels and reads one; choosing is done here.</summary>
internal abstract class WaveformFile(FileBytes bytes, string format, InputOptions options) : InputFile(bytes, format)
{
    public abstract IReadOnlyList<FileChannel> Channels { get; }

    protected InputOptions Options { get; } = options;

    /// <summary>The channel of that name or number, or else the one that the labels point to.</summary>
    public Waveform Choose(string? channel, SignalKind? kind)
    {
        FileChannel chosen = channel is null ? ChannelChooser.ByLabel(this, kind) : ChannelChooser.Named(this, channel);
        ChannelData data = Read(Channels.ToList().IndexOf(chosen), kind ?? chosen.Kind).Subsampled(Options.Subsample);
        double hertz = RateOf(chosen.RateHz ?? data.MeasuredHz) / Options.Subsample;
        SignalKind settled = ChannelChooser.KindOf(this, chosen, kind);
        if (!(data.Length / hertz <= Limits.Seconds && double.IsFinite(hertz)))
        {
            throw Bytes.Fault($"At {hertz:G6} Hz it would last longer than the limit of {Limits.Days} days.");
        }

        var info = new ChannelInfo(chosen.Name, settled, hertz)
        {
            VoltsPerCount = data.VoltsPerCount is double volts && double.IsNormal(volts) ? volts : null,
            Baseline = data.Baseline,
        };
        return new Waveform(info, data) { Number = chosen.Number };
    }

    /// <summary>Plays chosen channels side by side. Disposing of the source closes this file.</summary>
    public ISampleSource Play(params Waveform[] waveforms) => new WaveformSource(this, waveforms);

    /// <summary>Prepares the channel at this place in <see cref="Channels"/>.</summary>
    protected abstract ChannelData Read(int channel, SignalKind? kind);

    protected UsageException NoRate(string reason = "") =>
        Bytes.Question(
            $"It does not state a sampling rate{reason}; give --rate for a waveform, or --signal rr for intervals.");

    private double RateOf(double? own)
    {
        if (Options.RateHz is not double given)
        {
            return own ?? throw NoRate();
        }

        if (own is double stated && Math.Abs((given / stated) - 1) > 0.005)
        {
            Note($"The file gives a rate of {stated:G6} Hz, but --rate {given:G6} is used.");
        }

        return given;
    }
}
