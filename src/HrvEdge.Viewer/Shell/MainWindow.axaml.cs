using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Platform.Storage;
using Avalonia.Styling;
using Avalonia.Threading;
using HrvEdge.Viewer.Review;

namespace HrvEdge.Viewer.Shell;

internal sealed partial class MainWindow : Window
{
    private static readonly TimeSpan FramePeriod = TimeSpan.FromSeconds(1.0 / 30);

    private bool _mayClose;

    public MainWindow()
    {
        InitializeComponent();
        AddHandler(KeyDownEvent, OnKey, RoutingStrategies.Tunnel);
        DragDrop.AddDropHandler(this, OnDrop);
        var frames = new DispatcherTimer(FramePeriod, DispatcherPriority.Background, (_, _) =>
        {
            if (WindowState != WindowState.Minimized && DataContext is MainViewModel { Page: Page.Live } model)
            {
                model.Live?.Refresh();
            }
        });

        // With its title bar and the desktop's panel, it would hang over the edge of a small screen.
        if (Screens.Primary is { WorkingArea.Height: int height, Scaling: double scaling } && height / scaling < 760)
        {
            WindowState = WindowState.Maximized;
        }

        Closed += (_, _) => frames.Stop();
    }

    private MainViewModel Model => (MainViewModel)DataContext!;

    protected override async void OnClosing(WindowClosingEventArgs e)
    {
        base.OnClosing(e);
        e.Cancel = !_mayClose && Model.Files.HasUnsavedEdits;
        if (e.Cancel && await Model.Files.MayCloseAsync())
        {
            _mayClose = true;
            Close();
        }
    }

    private void OnDrop(object? sender, DragEventArgs e)
    {
        if (e.DataTransfer.TryGetFile()?.TryGetLocalPath() is { } path)
        {
            Model.Files.OpenCommand.Execute(path);
        }
    }

    private void OnKey(object? sender, KeyEventArgs e)
    {
        bool isCommand = (e.KeyModifiers & (KeyModifiers.Control | KeyModifiers.Meta)) != 0;
        FileDesk files = Model.Files;
        Action? action = e.Key switch
        {
            Key.Escape when files.IsAsking && e.Source is not (ComboBoxItem or ComboBox { IsDropDownOpen: true }) =>
                () => files.CancelCommand.Execute(null),
            _ when files.IsAsking => null,
            Key.O when isCommand => () => files.OpenCommand.Execute(null),
            Key.S when isCommand => () => files.SaveEditsCommand.Execute(null),
            Key.Q when isCommand => Close,
            >= Key.D1 and <= Key.D4 when isCommand => () => Model.ShowCommand.Execute((Page)(e.Key - Key.D1)),
            _ when Model.Page == Page.Review && e.Source is not (TextBox or MenuItem or MenuFlyoutPresenter) =>
                ReviewKeys.ActionOf(e, isCommand, files.Review!),
            _ => null,
        };
        action?.Invoke();

        // Escape goes on, to close whatever has popped up.
        e.Handled |= action is not null && e.Key != Key.Escape;
    }

    private void ShowExports(object? sender, RoutedEventArgs e)
    {
        var menu = new MenuFlyout { Placement = PlacementMode.BottomEdgeAlignedRight };
        foreach (SaveChoice choice in Model.Exports)
        {
            // As a plain string, an underscore in a channel's name would be taken for an access key.
            var title = new TextBlock { Text = $"{choice.Title}…" };
            menu.Items.Add(new MenuItem { Header = title, Command = Model.ExportCommand, CommandParameter = choice });
        }

        if (menu.Items.Count == 0)
        {
            menu.Items.Add(new MenuItem { Header = "Nothing has been received yet", IsEnabled = false });
        }

        menu.ShowAt(ExportButton);
    }

    private void SwitchTheme(object? sender, RoutedEventArgs e) =>
        Model.SetTheme(ActualThemeVariant != ThemeVariant.Dark);
}
