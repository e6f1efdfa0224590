using Avalonia.Controls;

namespace HrvEdge.Viewer.Live;

internal sealed partial class DevicePage : UserControl
{
    public DevicePage() => InitializeComponent();
}
