namespace HrvEdge.Formats;

/// <summary>Pieces of messages. Text from a file is made safe to show.</summary>
internal static class Printable
{
    private const int Longest = 80;

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The text trimmed and cut short, with no character that a terminal would act on.</summary>
    public static string Of(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        char[] shown = text[..Math.Min(text.Length, Longest)].ToArray();
        for (int i = 0; i < shown.Length; i++)
        {
            shown[i] = char.IsControl(shown[i]) ? ' ' : shown[i];
        }

        return new string(shown).Trim();
    }
}
