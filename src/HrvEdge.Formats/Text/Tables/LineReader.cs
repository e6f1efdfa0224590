using System.Text;
using System.Text.Unicode;

namespace HrvEdge.Formats.Text.Tables;

/// <summary>Goes through a file's lines, in any usual encoding and with any line ends, without allocating.</summary>
internal sealed class LineReader
{
    private const int BlockBytes = 1 << 15;

    private readonly FileBytes _file;
    private readonly Decoder _decoder;
    private readonly byte[] _bytes = new byte[BlockBytes];
    private char[] _chars = new char[2 * BlockBytes];
    private long _offset;
    private int _lineStart;
    private int _lineLength;
    private int _next;
    private int _end;

    public LineReader(FileBytes file)
    {
        _file = file;
        _decoder = (EncodingOf(file.Head) ?? Encoding.UTF8).GetDecoder();
    }

    /// <summary>A character that ends a line too, for files that have all their values on one.</summary>
    public char AlsoEndsLine { get; set; } = '\n';

    public ReadOnlySpan<char> Line => _chars.AsSpan(_lineStart, _lineLength);

    /// <summary>Whether <see cref="Line"/> is only the start of one that passes the limit.</summary>
    public bool IsTooLong => _lineLength > Limits.LineCharacters;

    /// <summary>Whether <see cref="Line"/> ends with the file, and not with a line end.</summary>
    public bool IsUnfinished => _next == _lineStart + _lineLength;

    public static Exception TooLong(FileBytes file) =>
        file.Fault($"A line is longer than the limit of {Limits.LineCharacters:N0} characters.");

    /// <summary>The encoding that a mark declares or the bytes suggest; null if they are not text.</summary>
    public static Encoding? EncodingOf(ReadOnlySpan<byte> head)
    {
        Encoding encoding = head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,

            // Only names can tell one legacy code page from another, and the numbers read the same in all.
            _ => Utf8.IsValid(head[..(head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)])
                ? Encoding.UTF8
                : Encoding.Latin1,
        };
        string text = encoding.GetString(head).TrimEnd('\0', '\u001A');
        int strange = text.Count(c => c < ' ' && c is not ('\t' or '\r' or '\n'));
        return strange * 20 <= text.Length && text.Count(char.IsAscii) * 4 >= text.Length ? encoding : null;
    }

    /// <summary>Moves to the next line. CR LF gives an empty line between the two, which callers skip anyway.</summary>
    public bool Next()
    {
        int length;
        while ((length = _chars.AsSpan(_next, _end - _next).IndexOfAny('\n', '\r', AlsoEndsLine)) < 0)
        {
            if (_end - _next > Limits.LineCharacters || !Fill())
            {
                Take(_end - _next);
                return _lineLength > 0;
            }
        }

        Take(length);
        _next++;
        return true;
    }

    // Files that were joined have a byte-order mark at the start of each.
    private void Take(int length)
    {
        int mark = length > 0 && _chars[_next] == '\uFEFF' ? 1 : 0;
        (_lineStart, _lineLength) = (_next + mark, length - mark);
        _next += length;
    }

    private bool Fill()
    {
        int kept = _end - _next;
        char[] target = kept + BlockBytes + 4 > _chars.Length ? new char[2 * _chars.Length] : _chars;
        Array.Copy(_chars, _next, target, 0, kept);
        int read = _file.Read(_offset, _bytes);
        _offset += read;
        (_chars, _next, _end) = (target, 0, kept + _decoder.GetChars(_bytes, 0, read, target, kept));
        return read > 0;
    }
}
