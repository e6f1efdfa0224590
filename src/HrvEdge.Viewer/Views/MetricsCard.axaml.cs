using Avalonia.Controls;

namespace HrvEdge.Viewer.Views;

internal sealed partial class MetricsCard : UserControl
{
    public MetricsCard() => InitializeComponent();
}
