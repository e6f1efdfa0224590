namespace HrvEdge.Node;

/// <summary>Sends lines of the form <c>$TYPE,SEQUENCE,INDEX,FIELD,…*CRC</c>, with no allocation.</summary>
internal sealed class LineWriter(IBoard board)
{
    private const int SequencePeriod = 10_000;
    private const string HexDigits = "0123456789ABCDEF";

    private readonly byte[] _line = new byte[160];
    private int _length, _sequence;

    /// <summary>How many samples have been dealt with.</summary>
    public long Index { get; set; }

    public void Begin(char type)
    {
        _length = 0;
        Put('$');
        Put(type);
        Add(_sequence);
        Add(Index);
        _sequence = (_sequence + 1) % SequencePeriod;
    }

    /// <summary>Adds a field, which cannot be negative.</summary>
    public void Add(long value)
    {
        Put(',');
        for (long rest = value; rest >= 10; rest /= 10)
        {
            _length++;
        }

        for (int at = _length++; at == _length - 1 || value > 0; value /= 10)
        {
            _line[at--] = (byte)('0' + (value % 10));
        }
    }

    public void End()
    {
        // CRC-16/CCITT-FALSE, a byte at a time and with no table.
        int crc = 0xFFFF;
        for (int i = 1; i < _length; i++)
        {
            int top = (crc >> 8) ^ _line[i];
            top ^= top >> 4;
            crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xFFFF;
        }

        Put('*');
        for (int shift = 12; shift >= 0; shift -= 4)
        {
            Put(HexDigits[(crc >> shift) & 0xF]);
        }

        Put('\r');
        Put('\n');
        board.Send(_line, _length);
    }

    private void Put(char letter) => _line[_length++] = (byte)letter;
}
