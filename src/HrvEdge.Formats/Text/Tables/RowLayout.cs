namespace HrvEdge.Formats.Text.Tables;

/// <summary>Where a table's rows start, and how a line is made into a row.</summary>
/// <param name="FirstLine">How many lines that are not blank come before the rows.</param>
/// <param name="Delimiter">What parts cells.</param>
/// <param name="Width">The number of columns that are known by their place.</param>
/// <param name="Labels">The further columns, whose cells carry their name as in <c>IR=512</c>.</param>
/// <param name="IsOneLine">Whether each cell of one long line is a row.</param>
internal sealed record RowLayout(int FirstLine, char Delimiter, int Width, string[] Labels, bool IsOneLine = false);
