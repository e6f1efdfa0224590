using Avalonia;
using Avalonia.Controls.ApplicationLifetimes;
using Avalonia.Markup.Xaml;
using HrvEdge.Telemetry.Links;
using HrvEdge.Viewer.ViewModels;
using HrvEdge.Viewer.Views;

namespace HrvEdge.Viewer;

internal sealed partial class App : Application
{
    /// <summary>The broker to connect to at the start.</summary>
    public BrokerAddress? Broker { get; init; }

    public override void Initialize() => AvaloniaXamlLoader.Load(this);

    public override void OnFrameworkInitializationCompleted()
    {
        if (ApplicationLifetime is IClassicDesktopStyleApplicationLifetime desktop)
        {
            var model = new MainViewModel(TimeProvider.System) { Address = $"{Broker}" };
            model.ConnectCommand.Execute(null);
            desktop.MainWindow = new MainWindow { DataContext = model };
        }

        base.OnFrameworkInitializationCompleted();
    }
}
