using Avalonia.Controls;
using Avalonia.Interactivity;
using Avalonia.Styling;
using Avalonia.Threading;
using HrvEdge.Viewer.ViewModels;

namespace HrvEdge.Viewer.Views;

internal sealed partial class MainWindow : Window
{
    private static readonly TimeSpan FramePeriod = TimeSpan.FromSeconds(1.0 / 30);

    public MainWindow()
    {
        InitializeComponent();
        var frames = new DispatcherTimer(FramePeriod, DispatcherPriority.Background, (_, _) =>
        {
            if (WindowState != WindowState.Minimized)
            {
                (DataContext as MainViewModel)?.Refresh();
            }
        });
        Closed += (_, _) => frames.Stop();
    }

    private void SwitchTheme(object? sender, RoutedEventArgs e) =>
        RequestedThemeVariant = ActualThemeVariant == ThemeVariant.Dark ? ThemeVariant.Light : ThemeVariant.Dark;
}
