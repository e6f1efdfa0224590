using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Formats.Edits;
using HrvEdge.Viewer.Results;
using HrvEdge.Viewer.Review;

namespace HrvEdge.Viewer.Shell;

internal sealed record RecentFile(string Path)
{
    public string Name => System.IO.Path.GetFileName(Path);

    public string? Folder => System.IO.Path.GetDirectoryName(Path);
}

/// <summary>Opens files, and sees that no edit is dropped without asking.</summary>
internal sealed partial class FileDesk(Feedback feedback, IFilePicker picker, PreferenceFile preferences, Action opened)
    : ObservableObject, IDisposable
{
    private const int MostRecent = 4;

    private AnalysisSettings _fileSettings = AnalysisSettings.Default;
    private Job? _opening;
    private TaskCompletionSource<bool>? _answer;

    [ObservableProperty]
    public partial ReviewViewModel? Review { get; private set; }

    [ObservableProperty]
    public partial AnalysisViewModel? Analysis { get; private set; }

    /// <summary>Shown while the channel is being chosen.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(IsAsking))]
    public partial ChannelForm? Form { get; private set; }

    /// <summary>Shown while the user decides about unsaved edits.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(IsAsking))]
    public partial string? Question { get; private set; }

    public bool IsAsking => Form is not null || Question is not null;

    public bool HasUnsavedEdits => Review?.Recording.IsChanged == true;

    public RecentFile[] Recent =>
        [.. (preferences.Current.Recent ?? []).OfType<string>().Select(path => new RecentFile(path))];

    /// <summary>Whether the open file may go: it has no unsaved edits, or the user has said what to do.</summary>
    public Task<bool> MayCloseAsync()
    {
        if (!HasUnsavedEdits)
        {
            return Task.FromResult(true);
        }

        Answer(false);
        Question = $"Save the edits to {Review!.Recording.Name}?";
        return (_answer = new()).Task;
    }

    public void Dispose()
    {
        _opening?.Cancel();
        Analysis?.Dispose();
        Review?.Recording.Dispose();
    }

    [RelayCommand(AllowConcurrentExecutions = true)]
    private async Task OpenAsync(string? path)
    {
        if ((path ?? await picker.OpenAsync("Open a recording")) is { } chosen)
        {
            await LoadAsync(Path.GetFullPath(chosen), new InputOptions());
        }
    }

    [RelayCommand]
    private void ChooseChannel() => Ask(Review!.Recording.Input.File.Bytes.Path, Review.Recording.Input.Options);

    [RelayCommand]
    private void SaveEdits()
    {
        try
        {
            if (HasUnsavedEdits)
            {
                feedback.Confirm($"Saved the edits in {Review!.Recording.Save()}");
            }

            Answer(true);
        }
        catch (Exception fault) when (fault is HrvEdgeException or IOException or UnauthorizedAccessException)
        {
            feedback.Problem = $"{Plain.Of(fault)} Export can save a copy of the edits elsewhere.";
            Answer(false);
        }
    }

    [RelayCommand]
    private void Discard() => Answer(true);

    [RelayCommand]
    private void Cancel()
    {
        Form = Question is null ? null : Form;
        Answer(false);
    }

    private void Answer(bool mayClose)
    {
        (TaskCompletionSource<bool>? answer, _answer, Question) = (_answer, null, null);
        answer?.SetResult(mayClose);
    }

    private bool Ask(string path, InputOptions options)
    {
        Form = new ChannelForm(path, options, feedback, chosen => LoadAsync(path, chosen));
        return true;
    }

    private async Task LoadAsync(string path, InputOptions options)
    {
        Form = null;
        if (!await MayCloseAsync())
        {
            return;
        }

        _opening?.Cancel();
        feedback.Problem = null;
        Job job = _opening = new Job($"Opening {Path.GetFileName(path)}");
        BeatEdits? editsBefore = Review?.Recording.Edits;
        OpenRecording? recording = await feedback.RunAsync(
            job,
            () => new OpenRecording(path, options, job.Report),
            fault => fault is UsageException && Ask(path, options));

        // The old file could still be edited while the new one was read.
        if (recording is null || (!ReferenceEquals(editsBefore, Review?.Recording.Edits) && !await MayCloseAsync()))
        {
            recording?.Dispose();
            return;
        }

        // A recording brings the settings that it was published with. Those of other files carry over.
        _fileSettings = Review is { Recording.Input.File.Run: null } ? Analysis!.Settings.Current : _fileSettings;
        Dispose();
        Analysis = new AnalysisViewModel(recording, recording.Input.File.Run?.Settings ?? _fileSettings, feedback);
        Review = new ReviewViewModel(recording, Analysis);
        string[] recent = [.. Recent.Select(file => file.Path).Prepend(path).Distinct().Take(MostRecent)];
        preferences.Change(old => old with { Recent = recent });
        OnPropertyChanged(nameof(Recent));
        opened();
    }
}
