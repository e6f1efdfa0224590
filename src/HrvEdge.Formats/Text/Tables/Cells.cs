namespace HrvEdge.Formats.Text.Tables;

/// <summary>Says what a single cell is.</summary>
internal static class Cells
{
    /// <summary>Where the label ends in a cell such as <c>IR=512</c> or <c>ECG: 512</c>; -1 if it has none.</summary>
    public static int LabelEnd(ReadOnlySpan<char> cell) =>
        cell is [char first, ..] && (char.IsLetter(first) || first == '>')
        && cell.IndexOfAny(":=[") is > 0 and int end && !cell[(end + 1)..].Contains(':')
            ? end
            : -1;

    public static string? LabelOf(string cell) => LabelEnd(cell) is > 0 and int end ? cell[..end].Trim() : null;

    /// <summary>
    /// Equal for the cells of one column: a stamp, a bare number or a label's number. Null for no value.
    /// </summary>
    public static string? KindOf(string cell) =>
        Numbers.IsNumber(cell[(LabelEnd(cell) + 1)..].Trim()) ? LabelOf(cell) ?? "0"
        : Stamps.IsStamp(cell) ? ":"
        : null;

    public static bool HasValue(string cell) => KindOf(cell) is not null;

    public static bool IsMissing(string cell) =>
        cell.ToLowerInvariant() is "" or "nan" or "na" or "n/a" or "#n/a" or "null" or "none" or "-" or "--" or "!";

    public static bool IsName(string cell) => cell.Any(char.IsLetter) && !HasValue(cell) && !IsMissing(cell);
}
