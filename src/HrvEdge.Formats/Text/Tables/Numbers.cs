using System.Buffers;
using System.Globalization;

namespace HrvEdge.Formats.Text.Tables;

/// <summary>Reads numbers as any locale writes them.</summary>
internal static class Numbers
{
    private const int LongestNumber = 64;

    private static readonly SearchValues<char> Plain = SearchValues.Create("0123456789.,");
    private static readonly SearchValues<char> Marks = SearchValues.Create(".,' \u00A0\u202F\u2019");

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    public static bool IsNumber(string cell) => TryParse(cell, default, out _, out _);

    /// <summary>The first number in a piece of prose, such as <c>Sample rate: 512,4 Hz</c>.</summary>
    public static double? FirstIn(ReadOnlySpan<char> text)
    {
        text = text[Math.Max(0, text.IndexOfAnyInRange('0', '9'))..];
        text = text[..(text.IndexOfAnyExcept(Plain) is >= 0 and int end ? end : text.Length)].TrimEnd(".,");
        return TryParse(text, text.EndsWith(",000") ? ',' : default, out double value, out _) ? value : null;
    }

    /// <summary>
    /// A point or a comma is the decimal mark, unless it is the column's <paramref name="groupMark"/> and parts
    /// thousands. <paramref name="decimals"/> is how many places the value needs.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> cell, char groupMark, out double value, out int decimals)
    {
        long whole = 0;
        int digits = 0;
        int mark = -1;
        int zeros = 0;
        int at = cell is ['-' or '+', ..] ? 1 : 0;
        for (; at < cell.Length && digits < PowersOfTen.Length - 1; at++)
        {
            if (char.IsAsciiDigit(cell[at]))
            {
                whole = (whole * 10) + (cell[at] - '0');
                zeros = cell[at] == '0' ? zeros + 1 : 0;
                digits++;
            }
            else if (cell[at] is '.' or ',' && mark < 0 && cell[at] != groupMark)
            {
                mark = digits;
            }
            else
            {
                break;
            }
        }

        if (at < cell.Length || digits == 0)
        {
            return TryParseUnusual(cell, groupMark, out value, out decimals);
        }

        int places = mark < 0 ? 0 : digits - mark;
        value = (cell[0] == '-' ? -whole : whole) / PowersOfTen[places];
        decimals = Math.Max(0, places - zeros);
        return true;
    }

    /// <summary>
    /// The mark that parts a column's thousands, or 0. It shows where cells such as <c>1,012</c> stand beside ones such
    /// as <c>812</c>, or where a cell has it twice. A comma that has not come yet gets the benefit of the doubt.
    /// </summary>
    public static char GroupMarkOf(string[] cells) => Groups(cells, '.') ? '.' : Groups(cells, ',') ? ',' : default;

    private static bool Groups(string[] cells, char mark)
    {
        string[] wholes = Array.ConvertAll(cells, cell => cell.TrimStart('-').Split(mark == ',' ? '.' : ',')[0]);
        string[] marked = Array.FindAll(wholes, whole => whole.Contains(mark));
        bool hasHundreds = wholes.Any(whole => whole.Length == 3 && whole.All(char.IsAsciiDigit));
        bool hasThousands = marked is []
            ? mark == ',' && !cells.Any(cell => cell.Contains(mark))
            : marked.Any(m => m.Length == 5);
        return marked.All(whole => IsGrouped(whole, mark))
            && ((hasHundreds && hasThousands) || marked.Any(whole => whole.Length > 7));
    }

    // Exponents, grouped thousands, units, many digits and the typographic minus.
    private static bool TryParseUnusual(ReadOnlySpan<char> cell, char groupMark, out double value, out int decimals)
    {
        (value, decimals) = (0, 0);
        cell = WithoutUnit(cell);
        if (cell.Length is 0 or > LongestNumber || !char.IsAsciiDigit(cell[^1]))
        {
            return false;
        }

        int first = cell.IndexOfAny(Marks);
        int last = cell.LastIndexOfAny('.', ',');
        char mark = first >= 0 && (first != last || cell[first] == groupMark) ? cell[first] : default;
        bool isGrouped = mark != default && IsGrouped(last > first && cell[last] != mark ? cell[..last] : cell, mark);
        Span<char> plain = stackalloc char[LongestNumber];
        int length = 0;
        foreach (char c in cell)
        {
            if (c != mark || !isGrouped)
            {
                plain[length++] = c switch { ',' => '.', '\u2212' => '-', 'E' => 'e', _ => c };
            }
        }

        plain = plain[..length];
        if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            || !(Math.Abs(value) < 1e300))
        {
            return false;
        }

        int exponent = 0;
        if (plain.IndexOf('e') is >= 0 and int e
            && int.TryParse(plain[(e + 1)..], CultureInfo.InvariantCulture, out exponent))
        {
            plain = plain[..e];
        }

        int places = plain.IndexOf('.') is >= 0 and int point ? plain[(point + 1)..].TrimEnd('0').Length : 0;
        decimals = (int)Math.Clamp((long)places - exponent, 0, 300);
        return true;
    }

    private static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> cell) =>
        cell.LastIndexOfAnyInRange('0', '9') is >= 0 and int last
        && cell[(last + 1)..].TrimStart() is "s" or "ms" or "V" or "mV" or "uV" or "µV" or "."
            ? cell[..(last + 1)]
            : cell;

    private static bool IsGrouped(ReadOnlySpan<char> whole, char mark)
    {
        whole = whole.TrimStart("+-\u2212");
        for (int i = 0; i < whole.Length; i++)
        {
            if ((whole.Length - i) % 4 == 0 ? whole[i] != mark : !char.IsAsciiDigit(whole[i]))
            {
                return false;
            }
        }

        return whole is [> '0' and <= '9', _, _, _, _, ..];
    }
}
