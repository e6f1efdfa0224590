using Avalonia;
using Avalonia.Headless;
using HrvEdge.Viewer.Tests;

[assembly: AvaloniaTestApplication(typeof(HeadlessApp))]

namespace HrvEdge.Viewer.Tests;

/// <summary>The real application with no display. It draws with Skia, so that the plots are really rendered.</summary>
public static class HeadlessApp
{
    public static AppBuilder BuildAvaloniaApp() => Program.BuildAvaloniaApp().UseSkia().UseHarfBuzz()
        .UseHeadless(new() { UseHeadlessDrawing = false, OverlayPopups = true });
}
