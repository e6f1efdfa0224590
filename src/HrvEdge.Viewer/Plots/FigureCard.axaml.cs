using Avalonia;
using Avalonia.Controls;
using HrvEdge.Reports.Charts;

namespace HrvEdge.Viewer.Plots;

/// <summary>A figure with its title and caption, or with the reason why it is withheld.</summary>
internal sealed partial class FigureCard : UserControl
{
    public static readonly StyledProperty<Figure?> FigureProperty = FigureView.FigureProperty.AddOwner<FigureCard>();

    public FigureCard() => InitializeComponent();

    public Figure? Figure
    {
        get => GetValue(FigureProperty);
        set => SetValue(FigureProperty, value);
    }
}
