using HrvEdge.Core;
using HrvEdge.Formats.Plux;
using HrvEdge.Formats.Text.Tables;

namespace HrvEdge.Formats.Text.Dialects;

/// <summary>What a vendor's text format says beyond its table. Whatever is null is worked out from the table.</summary>
internal sealed record Dialect(string? Name = null)
{
    // Each gives null unless the file is its own.
    private static readonly Func<FileBytes, TextSample, Dialect?>[] All =
    [
        PluxText.OpenSignals,
        PluxText.EarlyOpenSignals,
        PluxText.BioPlux,
        WaveformDialects.AppleWatch,
        WaveformDialects.BioSppy,
        WaveformDialects.EmpaticaBvp,
        WaveformDialects.PolarPpg,
        IntervalDialects.EmpaticaIbi,
        IntervalDialects.PolarHrm,
    ];

    /// <summary>The place of the first row among the sample's lines.</summary>
    public int? FirstLine { get; init; }

    public char? Delimiter { get; init; }

    /// <summary>Names the columns, given how many there are.</summary>
    public Func<int, string[]>? Titles { get; init; }

    public double? RateHz { get; init; }

    public DateTime? StartTime { get; init; }

    /// <summary>Whether the rows end at the first line that has no value.</summary>
    public bool EndsAtText { get; init; }

    /// <summary>Picks the channels, and so says that the file holds a waveform.</summary>
    public Func<TextColumn, bool>? IsChannel { get; init; }

    public Func<TextColumn, string>? SensorOf { get; init; }

    /// <summary>Picks, from all columns, those that may show a channel's gaps.</summary>
    public Func<TextColumn, TextColumn[], TextColumn[]>? ClockOf { get; init; }

    /// <summary>
    /// The volts in a unit and the value of 0 V, given what is measured and whether all values are whole.
    /// </summary>
    public Func<TextColumn, SignalKind?, bool, (double? Volts, int Zero)>? ScaleOf { get; init; }

    public static Dialect Of(FileBytes bytes, TextSample sample) =>
        All.Select(recognise => recognise(bytes, sample)).FirstOrDefault(dialect => dialect is not null)
        ?? new Dialect();
}
