using System.Globalization;
using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer.Review;

/// <summary>One entry of a list to choose from.</summary>
internal sealed record Choice(string Name, object? Value)
{
    public static Choice Automatic { get; } = new("Automatic", null);

    public override string ToString() => Name;
}

/// <summary>What to read of a file and how, with a preview of the beats that this gives.</summary>
internal sealed partial class ChannelForm : ObservableObject
{
    private readonly string _path;
    private readonly Feedback _feedback;
    private readonly Func<InputOptions, Task> _open;
    private InputOptions _options;
    private Job? _previewing;
    private bool _isFilling;

    public ChannelForm(string path, InputOptions options, Feedback feedback, Func<InputOptions, Task> open)
    {
        (_path, _options, _feedback, _open, _isFilling) = (path, options, feedback, open, true);
        Signal = Signals.First(choice => Equals(choice.Value, options.Signal));
        Unit = Units.First(choice => Equals(choice.Value, options.UnitSeconds));
        Rate = options.RateHz?.ToString(CultureInfo.InvariantCulture);
        _isFilling = false;
        Change(options);
    }

    public static Choice[] Signals { get; } =
        [Choice.Automatic, new("ECG", InputSignal.Ecg), new("PPG", InputSignal.Ppg), new("Intervals", InputSignal.Rr)];

    public static Choice[] Units { get; } =
        [Choice.Automatic, new("s", 1.0), new("ms", 1e-3), new("µs", 1e-6), new("ns", 1e-9)];

    public string Name => Path.GetFileName(_path);

    [ObservableProperty]
    public partial Choice[] Channels { get; private set; } = [];

    [ObservableProperty]
    public partial Choice? Channel { get; set; }

    [ObservableProperty]
    public partial Choice Signal { get; set; }

    [ObservableProperty]
    public partial string? Rate { get; set; }

    [ObservableProperty]
    public partial Choice Unit { get; set; }

    [ObservableProperty]
    public partial IReadOnlyList<string> DetectorNames { get; private set; } = [];

    [ObservableProperty]
    public partial string? Detector { get; set; }

    /// <summary>Where the preview lies in the recording, from 0 to 1.</summary>
    [ObservableProperty]
    public partial double Position { get; set; }

    [ObservableProperty]
    public partial ChannelPreview? Preview { get; private set; }

    [RelayCommand]
    private Task OpenAsync() => _open(_options);

    private async void Change(InputOptions options)
    {
        if (_isFilling)
        {
            return;
        }

        _previewing?.Cancel();
        (Job job, _options, double position) = (_previewing = new Job($"Reading {Name}"), options, Position);
        if (await _feedback.RunAsync(job, () => ChannelPreview.Of(_path, options, position, job)) is not { } preview)
        {
            return;
        }

        (Preview, _isFilling) = (preview, true);
        Choice[] channels =
        [
            Choice.Automatic,
            .. preview.Channels.Select(each => new Choice($"{each.Number}  {each.Name}", $"{each.Number}")),
        ];
        Channels = Channels.SequenceEqual(channels) ? Channels : channels;
        Channel = Channels.FirstOrDefault(choice => Equals(choice.Value, options.Channel), Choice.Automatic);
        DetectorNames = DetectorNames.SequenceEqual(preview.Detectors) ? DetectorNames : preview.Detectors;
        Detector = DetectorNames.Count == 0 ? null : options.Detector ?? Detectors.Default;
        _isFilling = false;
    }

    // A detector serves one kind of signal, and the next channel may be of the other.
    partial void OnChannelChanged(Choice? value) =>
        Change(_options with { Channel = (string?)value?.Value, Detector = null });

    partial void OnSignalChanged(Choice value) =>
        Change(_options with { Signal = (InputSignal?)value.Value, Detector = null });

    partial void OnUnitChanged(Choice value) => Change(_options with { UnitSeconds = (double?)value.Value });

    partial void OnDetectorChanged(string? value) =>
        Change(_options with { Detector = value == Detectors.Default ? null : value });

    partial void OnPositionChanged(double value) => Change(_options);

    partial void OnRateChanged(string? value) => Change(_options with
    {
        RateHz = string.IsNullOrWhiteSpace(value) ? null
            : double.TryParse(value.Replace(',', '.'), CultureInfo.InvariantCulture, out double hertz) ? hertz
            : double.NaN,
    });
}
