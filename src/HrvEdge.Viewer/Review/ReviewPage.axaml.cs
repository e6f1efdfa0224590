using Avalonia.Controls;
using Avalonia.Input;

namespace HrvEdge.Viewer.Review;

internal sealed partial class ReviewPage : UserControl
{
    public ReviewPage() => InitializeComponent();

    // A field is read when it loses the focus, and the keys then go to the waveform again.
    private void CommitOnEnter(object? sender, KeyEventArgs e)
    {
        if (e.Key == Key.Enter)
        {
            Beats.Focus();
        }
    }
}
