using Avalonia.Controls;

namespace HrvEdge.Viewer.Results;

internal sealed partial class AnalysisPage : UserControl
{
    public AnalysisPage() => InitializeComponent();
}
