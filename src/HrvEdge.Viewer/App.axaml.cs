using Avalonia;
using Avalonia.Controls.ApplicationLifetimes;
using Avalonia.Markup.Xaml;
using Avalonia.Threading;
using HrvEdge.Recording.Reading;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer;

internal sealed partial class App : Application
{
    /// <summary>What the command line asked for.</summary>
    public Action<MainViewModel>? Start { get; init; }

    public override void Initialize()
    {
        RecordingFile.Register();
        AvaloniaXamlLoader.Load(this);
    }

    public override void OnFrameworkInitializationCompleted()
    {
        if (ApplicationLifetime is IClassicDesktopStyleApplicationLifetime desktop)
        {
            var window = new MainWindow();
            var model = new MainViewModel(
                TimeProvider.System, new FilePicker(window), new PreferenceFile(PreferenceFile.UsualPath));
            (window.DataContext, desktop.MainWindow) = (model, window);

            // A fault in one view must not cost the edits that are not saved yet.
            Dispatcher.UIThread.UnhandledException += (_, crash) =>
            {
                model.Feedback.Report(crash.Exception);
                crash.Handled = true;
            };
            Start?.Invoke(model);
        }

        base.OnFrameworkInitializationCompleted();
    }
}
