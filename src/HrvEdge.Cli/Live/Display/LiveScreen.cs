using System.Text;

namespace HrvEdge.Cli.Live.Display;

/// <summary>The numbers are the terminal's own codes for these styles.</summary>
internal enum Style
{
    Plain = 0,
    Strong = 1,
    Faint = 2,
    Good = 32,
    Warning = 33,
}

internal readonly record struct Styled(string Text, Style Style = Style.Plain);

/// <summary>Redraws a few lines in place, below whatever the terminal already shows.</summary>
internal sealed class LiveScreen(TextWriter output)
{
    private const string Escape = "\e[";

    private readonly bool _usesColour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
    private readonly StringBuilder _frame = new();
    private int _linesShown;

    public void Draw(IEnumerable<Styled[]> lines)
    {
        _frame.Clear().Append('\r');
        if (_linesShown > 0)
        {
            _frame.Append(Escape).Append(_linesShown).Append('A');
        }

        // A line that wrapped or scrolled away could not be drawn over, so wrapping is off and the height is kept.
        _frame.Append(Escape + "?7l");
        _linesShown = 0;
        foreach (Styled[] line in lines.Take(Console.WindowHeight > 1 ? Console.WindowHeight - 1 : int.MaxValue))
        {
            _frame.Append(Escape + "K");
            foreach ((string text, Style style) in line)
            {
                _frame.Append(_usesColour && style != Style.Plain ? $"{Escape}{(int)style}m{text}{Escape}0m" : text);
            }

            _frame.Append('\n');
            _linesShown++;
        }

        output.Write(_frame.Append(Escape + "J" + Escape + "?7h"));
        output.Flush();
    }

    public void Erase()
    {
        if (_linesShown > 0)
        {
            Draw([]);
        }
    }
}
