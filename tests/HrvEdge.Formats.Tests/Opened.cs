using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Tests;

/// <summary>Everything that a file gave.</summary>
/// <param name="Summary">Its format, rate, count and notes.</param>
/// <param name="Values">Its samples in millivolts, or else in counts; NaN in gaps.</param>
/// <param name="Beats">The beats found or read.</param>
/// <param name="StartTime">When it says that it began.</param>
internal sealed record Opened(InputSummary Summary, double[] Values, BeatList Beats, DateTime? StartTime)
{
    public static readonly InputOptions Ecg = new() { Signal = InputSignal.Ecg };
    public static readonly InputOptions Ecg250 = Ecg with { RateHz = 250 };

    public string Notes => string.Join('\n', Summary.Notes);

    /// <summary>In milliseconds, with 0 for a beat that ends none.</summary>
    public double[] Intervals => [.. Beats.Select(beat => beat.IntervalUs / 1000.0)];

    public int[] GapsAt => [.. Enumerable.Range(0, Values.Length).Where(i => double.IsNaN(Values[i]))];

    public static Opened From(string path, InputOptions? options = null)
    {
        using BeatInput input = BeatInput.Open(path, options ?? new InputOptions());
        var beats = new BeatList();
        InputSummary summary = input.Read(beats);
        double[] values = input.Waveform?.Excerpt(TimeSpan.Zero, input.Duration + TimeSpan.FromSeconds(1)) ?? [];
        return new Opened(summary, values, beats, input.File.StartTime);
    }

    public static Opened FromText(string text, InputOptions? options = null) =>
        FromBytes(System.Text.Encoding.UTF8.GetBytes(text), options);

    public static Opened FromLines(IEnumerable<string> lines, InputOptions? options = null) =>
        FromText(string.Join('\n', lines) + "\n", options);

    public static Opened FromBytes(byte[] bytes, InputOptions? options = null)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("sample"), bytes);
        return From(folder.PathOf("sample"), options);
    }

    /// <summary>A channel's counts as they are given to the pipeline; null in gaps.</summary>
    public static int?[] Counts(string path, string channel)
    {
        using var file = (WaveformFile)InputFile.Open(path, new InputOptions());
        return [.. file.Choose(channel, Core.SignalKind.Ecg).Data.Blocks.SelectMany(block => block.Missing > 0
            ? new int?[block.Missing]
            : Array.ConvertAll(block.Samples.ToArray(), sample => (int?)sample))];
    }
}
