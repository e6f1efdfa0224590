using Avalonia;
using Avalonia.Automation;
using Avalonia.Controls;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer.Plots;

/// <summary>Saves a view's figure at the size that it has on the screen.</summary>
internal sealed class SaveFigureButton : Button
{
    public static readonly StyledProperty<FigureView?> ViewProperty =
        AvaloniaProperty.Register<SaveFigureButton, FigureView?>(nameof(View));

    private const string Purpose = "Save the figure as PNG or SVG";

    public SaveFigureButton()
    {
        Classes.AddRange(["icon", "saveFigure"]);
        ToolTip.SetTip(this, Purpose);
        AutomationProperties.SetName(this, Purpose);
    }

    public FigureView? View
    {
        get => GetValue(ViewProperty);
        set => SetValue(ViewProperty, value);
    }

    protected override Type StyleKeyOverride => typeof(Button);

    protected override void OnClick()
    {
        if (View is { Figure: { Withheld: null } figure, Bounds: var bounds }
            && TopLevel.GetTopLevel(this)?.DataContext is MainViewModel model)
        {
            model.ExportCommand.Execute(SaveChoice.Of(figure, (int)bounds.Width, (int)bounds.Height));
        }
    }
}
