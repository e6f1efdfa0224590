using System.Buffers;
using System.Globalization;
using System.Text;

namespace HrvEdge.Devices.Serial;

/// <summary>A line as the Arduino plotter reads it: <c>512</c>, <c>512,300</c> or <c>ECG:512 PPG:300</c>.</summary>
internal static class NumberLine
{
    public const int MostColumns = 32;

    private const int LongestLabel = 32;

    private static readonly SearchValues<byte> Separators = SearchValues.Create(",;\t :=>"u8);

    /// <summary>What SparkFun's AD8232 sketch prints in place of a sample.</summary>
    public static bool IsLeadOff(ReadOnlySpan<byte> line) => line is [(byte)'!'];

    /// <summary>
    /// Returns how many numbers the line holds, or 0 if it holds anything but numbers and their labels.
    /// </summary>
    public static int Parse(ReadOnlySpan<byte> line, Span<double> values, string[]? labels = null)
    {
        int count = 0;
        ReadOnlySpan<byte> label = [];
        foreach (Range part in line.SplitAny(Separators))
        {
            ReadOnlySpan<byte> word = line[part];
            if (word.IsEmpty)
            {
                continue;
            }

            if (line[part.End..] is [(byte)':' or (byte)'=', ..] && label.IsEmpty && IsLabel(word))
            {
                label = word;
            }
            else if (count < values.Length && word[^1] != 0
                && double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out values[count])
                && double.IsFinite(values[count]))
            {
                labels?[count] = label.IsEmpty ? $"{count + 1}" : Encoding.ASCII.GetString(label);
                label = [];
                count++;
            }
            else
            {
                return 0;
            }
        }

        return label.IsEmpty ? count : 0;
    }

    private static bool IsLabel(ReadOnlySpan<byte> word) =>
        word.Length <= LongestLabel && char.IsAsciiLetter((char)word[0])
        && !word.ContainsAnyExceptInRange((byte)'!', (byte)'~');
}
