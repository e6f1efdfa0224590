namespace HrvEdge.Formats.Text.Tables;

/// <summary>The first lines of a text file that are not blank, from which its layout is worked out.</summary>
/// <param name="Lines">As they stand, though of a very long one only the start.</param>
/// <param name="EndsInLongLine">Whether the last is only the start of a line that passes the limit.</param>
internal sealed record TextSample(string[] Lines, bool EndsInLongLine)
{
    private const int EnoughRows = 2000;
    private const int EnoughCharacters = 1 << 16;

    public static TextSample Read(FileBytes bytes)
    {
        var reader = new LineReader(bytes);
        List<string> lines = [];
        long characters = 0;
        int rows = 0;
        while (!reader.IsTooLong && rows < EnoughRows && lines.Count < Limits.HeaderLines + EnoughRows
            && characters < Limits.HeaderBytes && reader.Next())
        {
            if (!IsBlank(reader.Line))
            {
                lines.Add(reader.Line[..Math.Min(reader.Line.Length, EnoughCharacters)].ToString());
                characters += reader.Line.Length;
                rows += char.IsAsciiDigit(reader.Line.TrimStart(" \t\"-+[.") is [char first, ..] ? first : ' ') ? 1 : 0;
            }
        }

        return new TextSample([.. lines], reader.IsTooLong);
    }

    /// <summary>Spreadsheets save an empty row as its delimiters, and a power cut leaves zeros.</summary>
    public static bool IsBlank(ReadOnlySpan<char> line)
    {
        foreach (char c in line)
        {
            if (c is not (' ' or '\t' or ',' or ';' or '|' or '"' or '\u00A0' or '\0' or '\u001A'))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A rule of dashes is one too, but a spreadsheet's <c>#N/A</c> or <c>#DIV/0!</c> is not.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart(" \t\"") switch
    {
        ['%', ..] or ['/', '/', ..] or ['-', '-', '-', ..] or ['=', '=', '=', ..] => true,
        ['#', .. var rest] => !rest.StartsWith("N/A")
            && !(rest is [>= 'A' and <= 'Z', ..] && rest.IndexOfAny('!', '?') is > 0 and < 7),
        _ => false,
    };

    /// <summary>The place of the first line that contains the text, in any letter case; -1 if none does.</summary>
    public int Find(string text) =>
        Array.FindIndex(Lines, line => line.Contains(text, StringComparison.OrdinalIgnoreCase));

    /// <summary>The value in a line such as <c># Key:= value</c>, <c>Key=value</c> or <c>Key,value</c>.</summary>
    public string? ValueOf(string key) =>
        Lines.Select(line => line.TrimStart('#', ' ', '\t', '"'))
            .FirstOrDefault(line => line.StartsWith(key, StringComparison.OrdinalIgnoreCase))?[key.Length..]
            .Trim(':', '=', ',', ';', ' ', '\t', '"');
}
