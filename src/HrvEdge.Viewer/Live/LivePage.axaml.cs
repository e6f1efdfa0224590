using Avalonia.Controls;

namespace HrvEdge.Viewer.Live;

internal sealed partial class LivePage : UserControl
{
    public LivePage() => InitializeComponent();
}
