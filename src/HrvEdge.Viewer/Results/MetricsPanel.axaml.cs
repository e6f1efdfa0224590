using Avalonia.Controls;

namespace HrvEdge.Viewer.Results;

internal sealed partial class MetricsPanel : UserControl
{
    public MetricsPanel() => InitializeComponent();
}
