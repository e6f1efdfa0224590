using Avalonia;
using Avalonia.Automation;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Input;
using Avalonia.Media.Imaging;
using Avalonia.Threading;
using Avalonia.VisualTree;
using HrvEdge.Viewer.Plots;
using HrvEdge.Viewer.Shell;
using Microsoft.Extensions.Time.Testing;
using SkiaSharp;

namespace HrvEdge.Viewer.Tests;

/// <summary>The main window, driven by mouse and keyboard. Only the desktop's file dialogs are stood in for.</summary>
internal sealed class OpenWindow : IFilePicker, IAsyncDisposable
{
    public OpenWindow()
    {
        Model = new MainViewModel(Time, this, new PreferenceFile(Folder.PathOf("viewer.json")));
        Window = new MainWindow { DataContext = Model };
        Window.Show();
    }

    public FakeTimeProvider Time { get; } = new();

    public TempFolder Folder { get; } = new();

    public MainViewModel Model { get; }

    public MainWindow Window { get; }

    /// <summary>What the next file dialog answers.</summary>
    public string? Picked { get; set; }

    /// <summary>Every text that can be seen in the next frame.</summary>
    public string[] Texts => [.. Visible<TextBlock>().Select(block => block.Text ?? "")];

    public Task<string?> OpenAsync(string title) => Task.FromResult(Picked);

    public Task<string?> SaveAsync(string? folder, string name, IReadOnlyList<FileKind> kinds) =>
        Task.FromResult(Picked);

    public IEnumerable<T> Visible<T>()
        where T : Visual
    {
        Model.Live?.Refresh();
        Dispatcher.UIThread.RunJobs();
        return Window.GetVisualDescendants().OfType<T>().Where(control => control.IsEffectivelyVisible);
    }

    public T Named<T>(string name)
        where T : Control => Visible<T>().First(control => AutomationProperties.GetName(control) == name);

    public Task ShowsAsync(string text) => Wait.Until(() => Texts.Any(shown => shown.Contains(text)), text);

    /// <summary>Until the figures of these titles, and no others, are on the screen.</summary>
    public Task DrawsAsync(params string[] titles) => Wait.Until(
        () =>
        {
            AvaloniaHeadlessPlatform.ForceRenderTimerTick();
            FigureView[] views = [.. Visible<FigureView>().Where(view => view.Figure is { Withheld: null })];
            return views.All(view => view.IsCurrent) && views.Select(view => view.Figure!.Title).SequenceEqual(titles);
        },
        string.Join(", ", titles));

    /// <summary>The large number under a label.</summary>
    public string Tile(string label) => Texts.SkipWhile(text => text != label).ElementAtOrDefault(1) ?? "";

    public void Type(string field, string text)
    {
        Click(Named<TextBox>(field));
        Named<TextBox>(field).SelectAll();
        Window.KeyTextInput(text);
    }

    public void Press(PhysicalKey key, RawInputModifiers modifiers = default)
    {
        Window.KeyPressQwerty(key, modifiers);
        Window.KeyReleaseQwerty(key, modifiers);
    }

    /// <summary>A button, or an entry of a list or an open menu.</summary>
    public void Click(string text) => Click(Visible<TextBlock>().Last(block =>
        block.Text == text && block.GetVisualAncestors().Any(owner => owner is Button or ListBoxItem or MenuItem)));

    public void Click(Control control) =>
        Click(control.TranslatePoint(new Rect(control.Bounds.Size).Center, Window)!.Value);

    public void Click(Point point)
    {
        Window.MouseDown(point, MouseButton.Left);
        Window.MouseUp(point, MouseButton.Left);
    }

    public void Choose(string list, string entry)
    {
        Click(Named<ComboBox>(list));
        Click(entry);
    }

    public void Drag(Point from, Point to, RawInputModifiers modifiers = default)
    {
        Window.MouseDown(from, MouseButton.Left, modifiers);
        Window.MouseMove(to, modifiers | RawInputModifiers.LeftMouseButton);
        Window.MouseUp(to, MouseButton.Left, modifiers);
    }

    public async Task<string> SaveAsync(string name, Action click)
    {
        Picked = Folder.PathOf(name);
        click();
        await ShowsAsync($"Saved {Picked}");
        return Picked;
    }

    public Task<string> ExportAsync(string entry, string name) => SaveAsync(name, () =>
    {
        Click("Export");
        Click($"{entry}…");
    });

    public SKBitmap Screenshot()
    {
        using WriteableBitmap frame = Window.CaptureRenderedFrame()!;
        using var png = new MemoryStream();
        frame.Save(png, PngBitmapEncoderOptions.Default);
        return SKBitmap.Decode(png.ToArray());
    }

    public async ValueTask DisposeAsync()
    {
        Window.Close();
        Model.Files.DiscardCommand.Execute(null);
        await Model.DisposeAsync();
        Folder.Dispose();
    }
}
