using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Reports;
using HrvEdge.Reports.Figures;
using HrvEdge.Reports.Model;
using HrvEdge.Viewer.Review;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer.Results;

/// <summary>The results of the open recording. They follow its edits, its span and the settings.</summary>
internal sealed partial class AnalysisViewModel : ObservableObject, IDisposable
{
    private readonly OpenRecording _recording;
    private readonly Feedback _feedback;
    private AnalysedRecording? _analysed;
    private Job? _analysing;
    private Job? _building;

    public AnalysisViewModel(OpenRecording recording, AnalysisSettings settings, Feedback feedback)
    {
        (_recording, _feedback, Settings) = (recording, feedback, new SettingsForm(settings));
        recording.Changed += Analyse;
        Settings.PropertyChanged += (_, change) =>
        {
            if (change.PropertyName == nameof(Settings.Current))
            {
                Analyse();
            }
        };
        Analyse();
    }

    public static IReadOnlyList<string> AxesNames { get; } = ["Linear", "Semi-log", "Log-log"];

    public SettingsForm Settings { get; }

    public IReadOnlyList<SaveChoice> Exports => RecordingExports.Of(_recording, Settings.Current);

    public MetricsViewModel Summary { get; } =
        MetricsViewModel.Of(["mean_hr_bpm", "rmssd_ms", "sdnn_ms", "lf_hf"], _ => false);

    public bool IsSimulated => _recording.IsSimulated;

    public string Title => _recording.Input.Signal == "ppg" ? "Pulse rate variability" : "Variability";

    public string Subject => $"{_recording.Name}  ·  " + (_recording.Span is { } span
        ? $"{Phrases.Clock(Math.Round(span.FromUs / 1e6))} to {Phrases.Clock(Math.Round(span.ToUs / 1e6))}"
        : Phrases.Span(TimeSpan.Zero, _recording.Input.Duration));

    [ObservableProperty]
    public partial string? Usable { get; private set; }

    [ObservableProperty]
    public partial string? Quality { get; private set; }

    [ObservableProperty]
    public partial IReadOnlyList<string> Notes { get; private set; } = [];

    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(OwnFields), nameof(HasAxes))]
    public partial AnalysisTab Tab { get; set; } = AnalysisTab.All[0];

    /// <summary>The place of the spectrum's axes in <see cref="AxesNames"/>.</summary>
    [ObservableProperty]
    public partial int Axes { get; set; } = (int)SpectrumAxes.SemiLog;

    [ObservableProperty]
    public partial TabContent? Content { get; private set; }

    /// <summary>Whether what is shown is about to be replaced.</summary>
    [ObservableProperty]
    public partial bool IsStale { get; private set; }

    /// <summary>Whether there are no results, because the work was cancelled or failed.</summary>
    [ObservableProperty]
    public partial bool IsStopped { get; private set; }

    public bool HasAxes => Tab == AnalysisTab.Frequency;

    public SettingField[] CommonFields =>
        [.. Settings.Fields.Where(each => !AnalysisTab.All.Any(tab => tab.Claims(each.Setting.Key)))];

    public SettingField[] OwnFields => [.. Settings.Fields.Where(each => Tab.Claims(each.Setting.Key))];

    public void Dispose()
    {
        _analysing?.Cancel();
        _building?.Cancel();
        (_analysing, _building) = (null, null);
    }

    [RelayCommand]
    private void Analyse() => AnalyseAsync(_recording.Snapshot(), Settings.Current);

    private async void AnalyseAsync(BeatInput input, AnalysisSettings settings)
    {
        Dispose();
        Job job = _analysing = new Job("Analysing");
        (_analysed, IsStale, IsStopped) = (null, true, false);
        OnPropertyChanged(nameof(Subject));
        AnalysedRecording? analysed = await _feedback.RunAsync(job, () =>
        {
            lock (input.File)
            {
                job.Report(0);
                return AnalysedRecording.Of(input, settings, measuring: job.Report);
            }
        });
        if (job != _analysing)
        {
            return;
        }

        _analysed = analysed;
        Summary.Show(analysed?.Result);
        Usable = analysed is null ? null : $"{Math.Floor(analysed.Result.Quality.CoveragePercent)} % usable";
        Quality = analysed?.Result.Quality is { } quality
            ? $"Normal intervals cover {Math.Floor(quality.CoveragePercent)} % of the time.\n"
                + $"{Printable.Count(quality.Beats, "beat")}: "
                + $"{quality.EctopicBeats} ectopic, {quality.DoubtfulBeats} doubtful."
            : null;
        Notes = [.. _recording.NotesOn(analysed?.Input).Select(Plain.Of)];
        (IsStale, IsStopped) = (analysed is not null, analysed is null);
        BuildAsync();
    }

    private async void BuildAsync()
    {
        _building?.Cancel();
        if (_analysed is null)
        {
            Content = null;
            return;
        }

        (Job job, AnalysisTab tab) = (_building = new Job(Tab.Name), Tab);
        var input = new TabInput(_analysed, (SpectrumAxes)Axes, job);
        TabContent? content = await _feedback.RunAsync(job, () => tab.Build(input));
        if (job == _building)
        {
            (Content, IsStale, IsStopped) = (content, false, content is null);
        }
    }

    partial void OnTabChanged(AnalysisTab value)
    {
        Content = null;
        BuildAsync();
    }

    partial void OnAxesChanged(int value) => BuildAsync();
}
