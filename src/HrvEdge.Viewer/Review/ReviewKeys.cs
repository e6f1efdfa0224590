using System.Windows.Input;
using Avalonia.Input;
using HrvEdge.Core;

namespace HrvEdge.Viewer.Review;

internal sealed record KeyHelp(string Keys, string Meaning);

/// <summary>The keys of the Review page.</summary>
internal static class ReviewKeys
{
    private const long NudgeUs = 2000;

    public static IReadOnlyList<KeyHelp> Help { get; } =
    [
        new("N,  Shift+N", "Next or previous suspect beat"),
        new("←  →", "Pan; or drag"),
        new("Page Up, Page Down", "Pan by a whole view"),
        new("Home, End", "The start or the end"),
        new("+  −", "Zoom; or use the wheel"),
        new(",  .", "Previous or next beat"),
        new("A", "Add a beat at the cursor; or double-click"),
        new("Delete", "Delete the beat"),
        new("1  2  3", "Label it normal, ectopic or doubtful"),
        new("Alt+←  Alt+→", "Move it by 2 ms; or drag it"),
        new("V", "Select what is in view; or Shift-drag"),
        new("X,  I", "Exclude the span, or include it again"),
        new("S", "Analyse only the span"),
        new("Ctrl+Z,  Ctrl+Y", "Undo and redo"),
        new("Ctrl+S", "Save the edits"),
    ];

    public static Action? ActionOf(KeyEventArgs e, bool isCommand, ReviewViewModel review)
    {
        (Selection selection, Viewport view) = (review.Selection, review.View);
        bool shift = e.KeyModifiers.HasFlag(KeyModifiers.Shift);
        int side = e.Key is Key.Left or Key.PageUp ? -1 : 1;
        return e.Key switch
        {
            Key.Z when isCommand => IfPossible(shift ? review.Recording.RedoCommand : review.Recording.UndoCommand),
            Key.Y when isCommand => IfPossible(review.Recording.RedoCommand),
            _ when isCommand => null,
            Key.Left or Key.Right when e.KeyModifiers.HasFlag(KeyModifiers.Alt) =>
                () => selection.MoveBeat((selection.CursorUs ?? 0) + (side * NudgeUs)),
            Key.Left or Key.Right => () => review.View = view.Panned(0.1 * side),
            Key.PageUp or Key.PageDown => () => review.View = view.Panned(side),
            Key.Home => () => review.View = view.StartingAt(0),
            Key.End => () => review.View = view.StartingAt(view.Whole),
            Key.OemPlus or Key.Add or Key.Up => review.ZoomIn,
            Key.OemMinus or Key.Subtract or Key.Down => review.ZoomOut,
            Key.N => shift ? review.PreviousSuspect : review.NextSuspect,
            Key.OemComma or Key.OemPeriod => () => review.StepBeat(forward: e.Key == Key.OemPeriod),
            Key.A => selection.Add,
            Key.Delete or Key.Back => selection.Delete,
            >= Key.D1 and <= Key.D3 => () => selection.Relabel((BeatLabel)(e.Key - Key.D1)),
            Key.V => () => selection.SelectBetween((long)(view.From * 1e6), (long)(view.To * 1e6)),
            Key.X => selection.Exclude,
            Key.I => selection.Include,
            Key.S => selection.Analyse,
            Key.Escape => selection.Clear,
            _ => null,
        };
    }

    private static Action? IfPossible(ICommand command) =>
        command.CanExecute(null) ? () => command.Execute(null) : null;
}
