using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Formats;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Reports.Charts;
using HrvEdge.Reports.Figures;
using HrvEdge.Reports.Model;
using HrvEdge.Viewer.Shell;
using ScottPlot;

namespace HrvEdge.Viewer.Review;

/// <summary>What a file gives under some options: a few seconds with their beats, or else what is still open.</summary>
internal sealed record ChannelPreview(IReadOnlyList<FileChannel> Channels)
{
    private const double WaveformSeconds = 10;
    private const double IntervalSeconds = 120;

    public IReadOnlyList<string> Detectors { get; private init; } = [];

    public Figure? Figure { get; private init; }

    public string? Caption { get; private init; }

    public string? Question { get; private init; }

    public bool CanOpen => Question is null;

    public static ChannelPreview Of(string path, InputOptions options, double position, Job job)
    {
        var preview = new ChannelPreview([]);
        try
        {
            using InputFile file = options.RateHz is null or (>= 1e-3 and <= 1e9)
                ? InputFile.Open(path, options)
                : throw new UsageException("“Rate” takes a number of samples a second, such as 250 or 513.6.");
            preview = new ChannelPreview((file as WaveformFile)?.Channels ?? []);
            var whole = new BeatInput(file, options);
            double length = whole.Waveform is { Data.HasSamples: true } ? WaveformSeconds : IntervalSeconds;
            double from = Math.Floor(position * Math.Max(0, whole.Duration.TotalSeconds - length));
            InputOptions part = options with
            {
                From = TimeSpan.FromSeconds(from),
                To = TimeSpan.FromSeconds(from + length),
                IgnoreEdits = true,
            };
            return preview.Showing(new BeatInput(file, part), job);
        }
        catch (Exception fault) when (fault is HrvEdgeException or IOException or UnauthorizedAccessException)
        {
            return preview with { Question = Plain.Of(fault).Replace($"{Path.GetFileName(path)}: ", "") };
        }
    }

    private ChannelPreview Showing(BeatInput input, Job job)
    {
        var log = new SpanAnalyzer();
        InputSummary read = input.Read(log, job.Report);
        (TimeSpan from, TimeSpan to) = (input.Options.From, input.Options.To!.Value);
        var track = new BeatTrack([.. log.Beats], [.. log.States], (long)read.End.TotalMicroseconds);
        var figures = new BeatFigures(track, from.TotalSeconds, to.TotalSeconds)
        {
            IsAnnotated = true,
            IsPulse = input.Waveform?.Info.Kind == SignalKind.Ppg,
        };
        string caption = $"{Phrases.Signal(read, input.Options.Detector)}  ·  "
            + $"{Phrases.Span(TimeSpan.Zero, input.Duration)}  ·  {Printable.Count(read.Beats, "beat")} in view";
        if (input.Waveform is not { Data.HasSamples: true } waveform)
        {
            return this with { Figure = figures.Intervals("Preview"), Caption = caption };
        }

        (long first, double[] values) = (waveform.Indices(from, to).First, waveform.Excerpt(from, to));
        Coordinates[] line =
            [.. values.Select((value, i) => new Coordinates(waveform.Times.SecondsAt(first + i), value))];
        return this with
        {
            Detectors = Analysis.Detectors.For(waveform.Info.Kind),
            Figure = figures.Waveform(
                "Preview", line, Chart.Around(values), waveform.Data.VoltsPerCount is null ? "counts" : "mV"),
            Caption = caption,
        };
    }
}
