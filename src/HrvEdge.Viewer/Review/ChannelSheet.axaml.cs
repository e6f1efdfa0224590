using Avalonia.Controls;

namespace HrvEdge.Viewer.Review;

internal sealed partial class ChannelSheet : UserControl
{
    public ChannelSheet() => InitializeComponent();
}
