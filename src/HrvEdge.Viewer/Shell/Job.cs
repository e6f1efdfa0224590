using Avalonia.Threading;
using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;

namespace HrvEdge.Viewer.Shell;

/// <summary>Work on another thread, as the window shows it.</summary>
internal sealed partial class Job(string title) : ObservableObject
{
    private readonly TaskCompletionSource _cancelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _percentPosted;

    public string Title => title;

    public Task Cancelled => _cancelled.Task;

    public bool IsCancelled => Cancelled.IsCompleted;

    /// <summary>0 until the work can tell.</summary>
    [ObservableProperty]
    public partial int Percent { get; private set; }

    /// <summary>For the working thread. It throws once the job is cancelled.</summary>
    public void Report(double share)
    {
        if (IsCancelled)
        {
            throw new OperationCanceledException();
        }

        int percent = (int)(100 * share);
        if (percent > _percentPosted)
        {
            _percentPosted = percent;
            Dispatcher.UIThread.Post(() => Percent = percent);
        }
    }

    /// <summary>Reports one step's share as a part of the whole.</summary>
    public Action<double> Part(double from, double to) => share => Report(double.Lerp(from, to, share));

    [RelayCommand]
    public void Cancel() => _cancelled.TrySetResult();
}
