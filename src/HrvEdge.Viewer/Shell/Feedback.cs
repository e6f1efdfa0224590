using System.Collections.ObjectModel;
using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;

namespace HrvEdge.Viewer.Shell;

/// <summary>What the window says over any page: work in progress, what is done and what went wrong.</summary>
internal sealed partial class Feedback(TimeProvider time) : ObservableObject
{
    // Quicker work would only flicker.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan ReadingTime = TimeSpan.FromSeconds(5);

    public ObservableCollection<Job> Jobs { get; } = [];

    /// <summary>It stays until it is dismissed.</summary>
    [ObservableProperty]
    public partial string? Problem { get; set; }

    [ObservableProperty]
    public partial string? Confirmation { get; private set; }

    public void Report(Exception fault) => (Problem, Confirmation) = (Plain.Of(fault), null);

    public async void Confirm(string text)
    {
        (Problem, Confirmation) = (null, text);
        await Task.Delay(ReadingTime, time);
        Confirmation = ReferenceEquals(Confirmation, text) ? null : Confirmation;
    }

    /// <summary>
    /// Does the work on another thread. Gives null as soon as it is cancelled, even if it cannot stop at once, and when
    /// it fails; a fault is reported unless <paramref name="handles"/> takes it.
    /// </summary>
    public async Task<T?> RunAsync<T>(Job job, Func<T> work, Func<Exception, bool>? handles = null)
        where T : class
    {
        Task<T> task = Task.Run(work);
        Task ended = Task.WhenAny(task, job.Cancelled);
        if (await Task.WhenAny(ended, Task.Delay(Patience, time)) != ended)
        {
            Jobs.Add(job);
            await ended;
            Jobs.Remove(job);
        }

        if (job.IsCancelled)
        {
            _ = task.ContinueWith(
                late => (late.IsCompletedSuccessfully ? late.Result as IDisposable : null)?.Dispose(),
                TaskScheduler.Default);
            return null;
        }

        if (task.Exception?.InnerException is { } fault && handles?.Invoke(fault) != true)
        {
            Report(fault);
        }

        return task.IsCompletedSuccessfully ? await task : null;
    }

    [RelayCommand]
    private void Dismiss() => Problem = null;
}
