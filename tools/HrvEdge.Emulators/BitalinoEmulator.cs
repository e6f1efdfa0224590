using System.Text;
using HrvEdge.Devices;

namespace HrvEdge.Emulators;

/// <summary>
/// A BITalino as its host sees it, traps included: a byte means one thing at rest and another while frames flow. Each
/// start plays the recording from its beginning. The state reply and the built-in signals are left out.
/// </summary>
internal sealed class BitalinoEmulator(Playback playback, SourceClock clock, double speed = 1)
    : StreamingEmulator(playback, clock, speed)
{
    private int _hertz = 1000;
    private int[] _inputs = [];
    private bool _awaitsDuty;

    /// <summary>Before 4.2, FF is no stop.</summary>
    public Version Firmware { get; init; } = new(5, 2);

    /// <summary>O1 and O2, as bits 1 and 0.</summary>
    public int Outputs { get; private set; }

    public int BatteryThreshold { get; private set; } = 30;

    protected override int BufferBytes => 1500;

    private bool IsRecent => Firmware >= new Version(4, 2);

    /// <param name="number">The instant.</param>
    /// <param name="digital">I1, I2, O1 and O2, as bits 3 to 0.</param>
    /// <param name="samples">All of 10 bits.</param>
    public static byte[] Frame(long number, int digital, int[] samples)
    {
        ulong word = ((ulong)(number % 16) << 60) | ((ulong)digital << 52);
        foreach ((int place, int sample) in samples.Index())
        {
            word |= place < 4 ? (ulong)sample << (42 - (10 * place)) : (ulong)(sample >> 4) << (30 - (6 * place));
        }

        int[] lengths = [3, 4, 6, 7, 8, 8];
        byte[] frame = BitConverter.GetBytes(word)[^lengths[samples.Length - 1]..];

        // The remainder of a division by x⁴ + x + 1, bit by bit.
        int crc = 0;
        for (int bit = 0; bit < 8 * frame.Length; bit++)
        {
            crc = (crc << 1) | ((frame[bit / 8] >> (7 - (bit % 8))) & 1);
            crc ^= (crc >> 4) * 0b10011;
        }

        frame[^1] |= (byte)crc;
        return frame;
    }

    public override void Write(ReadOnlySpan<byte> bytes)
    {
        foreach (byte command in bytes)
        {
            Obey(command);
        }
    }

    // The inputs have pull-ups.
    protected override byte[] BytesAt(long instant) =>
        Codes(_inputs, instant, 10) is { } codes ? Frame(instant, 0b1100 | Outputs, codes) : [];

    private void Obey(byte command)
    {
        if (_awaitsDuty || (IsRecent && command == 0xA3))
        {
            _awaitsDuty = !_awaitsDuty;
        }
        else if ((IsRecent && command == 0xFF) || (IsStreaming && command == 0x00))
        {
            Stop();
        }
        else if (IsRecent && (command & 0b1010_0011) == 0b1010_0011 && (command & 0xF3) != 0xB3)
        {
            // Reserved.
        }
        else if ((IsRecent && (command & 0xF3) == 0xB3) || (IsStreaming && (command & 3) == 3))
        {
            Outputs = ((command >> 1) & 2) | ((command >> 3) & 1);
        }
        else if (!IsStreaming)
        {
            ObeyAtRest(command);
        }
    }

    private void ObeyAtRest(byte command)
    {
        if (command is 0x07 or 0x0F)
        {
            Send(Encoding.ASCII.GetBytes($"BITalino{(IsRecent ? "_v" : "V")}{Firmware}\n"));
        }
        else if ((command & 0x3F) == 3)
        {
            _hertz = (int)Math.Pow(10, command >> 6);
        }
        else if ((command & 3) == 0)
        {
            BatteryThreshold = command >> 2;
        }
        else if ((command & 3) == 1 && command > 1)
        {
            _inputs = [.. Enumerable.Range(0, 6).Where(input => ((command >> (2 + input)) & 1) != 0)];
            Start(_hertz);
        }
    }
}
