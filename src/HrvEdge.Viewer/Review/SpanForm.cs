using System.Globalization;
using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Formats.Edits;
using HrvEdge.Reports.Model;

namespace HrvEdge.Viewer.Review;

/// <summary>The span to analyse, as typed.</summary>
internal sealed partial class SpanForm : ObservableObject
{
    private readonly OpenRecording _recording;

    public SpanForm(OpenRecording recording)
    {
        _recording = recording;
        recording.Changed += () => Show(null);
    }

    public string? Problem { get; private set; }

    public string From
    {
        get => Phrases.Clock(Span.FromUs / 1e6);
        set => Set(value == From ? Span.FromUs : Parse(value, 0), Span.ToUs);
    }

    public string To
    {
        get => Phrases.Clock(Span.ToUs / 1e6);
        set => Set(Span.FromUs, value == To ? Span.ToUs : Parse(value, Whole.ToUs));
    }

    private TimeRange Whole => new(0, _recording.Found.EndUs);

    private TimeRange Span => _recording.Span ?? Whole;

    private static long? Parse(string? text, long whenEmpty)
    {
        string[] parts = (text ?? "").Split(':');
        try
        {
            double seconds = parts[..^1]
                .Aggregate(0.0, (sum, part) => 60 * (sum + ushort.Parse(part, CultureInfo.InvariantCulture)));
            return string.IsNullOrWhiteSpace(text) ? whenEmpty
                : parts.Length > 3 ? null
                : (long)(1e6 * seconds) + Durations.Parse(parts[^1], "").ToMicroseconds();
        }
        catch (Exception fault) when (fault is UsageException or FormatException or OverflowException)
        {
            return null;
        }
    }

    [RelayCommand]
    private void Clear() => _recording.Span = null;

    private void Set(long? fromUs, long? toUs)
    {
        if (fromUs is not long from || toUs is not long to)
        {
            Show("Write a time as 1:30, 1:02:30, 90 or 5m.");
        }
        else if (new TimeRange(from, Math.Min(to, Whole.ToUs)) is var span && span.FromUs >= span.ToUs)
        {
            Show("The span must start before it ends, and within the recording.");
        }
        else
        {
            _recording.Span = span == Whole ? null : span;
            Show(null);
        }
    }

    private void Show(string? problem)
    {
        Problem = problem;
        OnPropertyChanged(string.Empty);
    }
}
