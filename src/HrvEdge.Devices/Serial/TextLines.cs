using System.Text;

namespace HrvEdge.Devices.Serial;

internal static class TextLines
{
    /// <summary>Takes the next line that is whole and not blank. It may end in LF, CR or both.</summary>
    public static bool TryTake(ref ReadOnlySpan<byte> bytes, out ReadOnlySpan<byte> line)
    {
        line = [];
        while (line.IsEmpty && bytes.IndexOfAny("\r\n"u8) is >= 0 and int end)
        {
            line = bytes[..end][Ascii.Trim(bytes[..end])];
            bytes = bytes[(end + 1)..];
        }

        return !line.IsEmpty;
    }
}
