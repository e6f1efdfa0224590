using Avalonia.Controls;

namespace HrvEdge.Viewer.Views;

internal sealed partial class DevicePage : UserControl
{
    public DevicePage() => InitializeComponent();
}
