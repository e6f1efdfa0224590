using Avalonia;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Input;
using Avalonia.Threading;
using Avalonia.VisualTree;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Viewer.ViewModels;
using HrvEdge.Viewer.Views;
using Microsoft.Extensions.Time.Testing;
using MQTTnet;
using MQTTnet.Protocol;

namespace HrvEdge.Viewer.Tests;

/// <summary>The main window, driven by mouse and keyboard, with a broker to publish to.</summary>
internal sealed class OpenWindow : IAsyncDisposable
{
    private readonly IMqttClient _device = new MqttClientFactory().CreateMqttClient();
    private readonly MainViewModel _model;

    public OpenWindow()
    {
        _model = new MainViewModel(Time);
        Window = new MainWindow { DataContext = _model };
        Window.Show();
    }

    public FakeTimeProvider Time { get; } = new();

    public EmbeddedBroker Broker { get; } = new(0);

    public MainWindow Window { get; }

    /// <summary>Every text that can be seen in the next frame.</summary>
    public string[] Texts => [.. Visible<TextBlock>().Select(block => block.Text ?? "")];

    public static async Task<OpenWindow> ConnectedAsync()
    {
        var open = new OpenWindow();
        await open.Broker.PrepareAsync();
        await open._device.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", open.Broker.Address.Port).Build());
        open.EnterAddress(open.Broker.Address.ToString());
        await open.ShowsAsync("Connected");
        return open;
    }

    public IEnumerable<T> Visible<T>()
        where T : Visual
    {
        _model.Refresh();
        Dispatcher.UIThread.RunJobs();
        return Window.GetVisualDescendants().OfType<T>().Where(control => control.IsEffectivelyVisible);
    }

    public Task ShowsAsync(string text) => Wait.Until(() => Texts.Contains(text), text);

    public void EnterAddress(string address)
    {
        Window.AddressBox.Focus();
        Window.AddressBox.SelectAll();
        Window.KeyTextInput(address);
        Window.KeyPressQwerty(PhysicalKey.Enter, RawInputModifiers.None);
    }

    public void Click(string text) =>
        Click(Visible<TextBlock>().First(block =>
            block.Text == text && block.FindAncestorOfType<ListBoxItem>() is not null));

    public void Click(Control control)
    {
        Point centre = control.TranslatePoint(new Rect(control.Bounds.Size).Center, Window)!.Value;
        Window.MouseDown(centre, MouseButton.Left);
        Window.MouseUp(centre, MouseButton.Left);
    }

    public Task PublishAsync(string topic, Message message) => PublishAsync(topic, Payloads.Write(message));

    public Task PublishAsync(string topic, byte[] payload) =>
        _device.PublishBinaryAsync($"hrvedge/{topic}", payload, MqttQualityOfServiceLevel.AtLeastOnce);

    public async ValueTask DisposeAsync()
    {
        Window.Close();
        _device.Dispose();
        await _model.DisposeAsync();
        await Broker.DisposeAsync();
    }
}
