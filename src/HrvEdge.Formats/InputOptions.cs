using HrvEdge.Core;

namespace HrvEdge.Formats;

/// <summary>What a file is to be read as.</summary>
internal enum InputSignal
{
    Ecg,
    Ppg,

    /// <summary>Intervals or beat times, with no waveform.</summary>
    Rr,
}

/// <summary>What the user says about a file. Where a value is null, the file must settle it.</summary>
internal sealed record InputOptions
{
    public InputSignal? Signal { get; init; }

    /// <summary>A channel's name, or its number from 1.</summary>
    public string? Channel { get; init; }

    /// <summary>Takes the place of any rate that the file states.</summary>
    public double? RateHz { get; init; }

    /// <summary>The seconds in one unit of a text file's intervals, beat times or time column.</summary>
    public double? UnitSeconds { get; init; }

    /// <summary>Keeps one sample in this many.</summary>
    public int Subsample { get; init; } = 1;

    public string? Detector { get; init; }

    public TimeSpan From { get; init; }

    public TimeSpan? To { get; init; }

    /// <summary>Gives the beats as found, whatever edits are saved beside the file.</summary>
    public bool IgnoreEdits { get; init; }

    public SignalKind? Kind => Signal switch
    {
        InputSignal.Ecg => SignalKind.Ecg,
        InputSignal.Ppg => SignalKind.Ppg,
        _ => null,
    };
}
