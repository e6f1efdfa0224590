using HrvEdge.Analysis;
using HrvEdge.Core;
using UnitsNet;

namespace HrvEdge.Formats;

/// <summary>Reads the beats of a waveform or interval file. What is left null, the file must settle.</summary>
public sealed class BeatReader
{
    public SignalKind? Signal { get; init; }

    /// <summary>A channel's name, or its number from 1.</summary>
    public string? Channel { get; init; }

    /// <summary>Takes the place of any rate that the file states.</summary>
    public Frequency? Rate { get; init; }

    /// <summary>One of <see cref="Detectors.For"/>.</summary>
    public string? Detector { get; init; }

    /// <summary>Feeds the sink, and returns what was assumed or noticed, a sentence each.</summary>
    /// <exception cref="HrvEdgeException">The file is missing, damaged or ambiguous.</exception>
    public IReadOnlyList<string> Read(string path, IBeatSink sink, CancellationToken cancellation = default)
    {
        using BeatInput input = BeatInput.Open(path, new InputOptions
        {
            Signal = Signal is null ? null : Signal == SignalKind.Ecg ? InputSignal.Ecg : InputSignal.Ppg,
            Channel = Channel,
            RateHz = Rate?.Hertz,
            Detector = Detector,
        });
        return input.Read(sink, cancellation: cancellation).Notes;
    }
}
