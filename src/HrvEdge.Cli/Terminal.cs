namespace HrvEdge.Cli;

/// <summary>
/// Where a command writes: results to <see cref="Output"/>; notes, progress and errors to <see cref="Error"/>.
/// </summary>
internal sealed record Terminal(
    TextWriter Output, TextWriter Error, bool OutputIsInteractive = false, bool ErrorIsInteractive = false)
{
    public void Note(string message) => Error.WriteLine($"hrvedge: {message}");
}
