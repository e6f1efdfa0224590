using Avalonia.Controls;

namespace HrvEdge.Viewer.Shell;

internal sealed partial class StartPage : UserControl
{
    public StartPage() => InitializeComponent();
}
