using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using HrvEdge.Devices;
using HrvEdge.Devices.BioPlux;

namespace HrvEdge.Emulators;

/// <summary>
/// A bioPLUX as its host sees it. Each start command plays the recording from its beginning at the rate asked for. A
/// malformed command is ignored.
/// </summary>
internal sealed partial class BioPluxEmulator(Playback playback, SourceClock clock, double speed = 1)
    : StreamingEmulator(playback, clock, speed)
{
    private string _command = "";
    private int[] _inputs = [];
    private int _bits;

    /// <summary>No real device's version line is known; PLUX's libraries accept this one.</summary>
    public string Version { get; init; } = "BioPlux 2 v.2.0\r\n";

    public static byte[] Frame(long number, IReadOnlyList<int> samples, int bits)
    {
        List<byte> bytes = [(byte)(number % 128)];
        if (bits == 8)
        {
            bytes.AddRange(samples.Select(sample => (byte)sample));
        }
        else
        {
            foreach (int[] pair in samples.Chunk(2))
            {
                int a = pair[0], b = pair.ElementAtOrDefault(1);
                byte[] packed = [(byte)a, (byte)((b << 4) | (a >> 8)), (byte)(b >> 4)];
                bytes.AddRange(packed.AsSpan(0, pair.Length + 1));
            }
        }

        return [.. bytes, BioPluxFrames.Crc([.. bytes])];
    }

    public override void Write(ReadOnlySpan<byte> bytes)
    {
        foreach (char letter in Encoding.Latin1.GetString(bytes))
        {
            _command = letter == '@' ? "@" : _command + letter;
            if (StartCommand().Match(_command) is { Success: true } start)
            {
                Start(start.Groups["rate"].Value, start.Groups["mask"].Value, start.Groups["bits"].Value);
            }
            else if (letter == 'R' && _command != "@STAR")
            {
                Stop();
            }
            else if (letter == 'V' && !IsStreaming)
            {
                Send(Encoding.Latin1.GetBytes(Version));
            }

            _command = _command is ['@', ..] and { Length: < 18 } ? _command : "";
        }
    }

    protected override byte[] BytesAt(long instant) =>
        Codes(_inputs, instant, _bits) is { } codes ? Frame(instant, codes, _bits) : [];

    [GeneratedRegex("^@START,(?<rate>[0-9]{4}),(?<mask>[0-9A-F]{2}),(?<bits>12|08);$")]
    private static partial Regex StartCommand();

    private void Start(string rate, string mask, string bits)
    {
        int hertz = int.Parse(rate, CultureInfo.InvariantCulture), enabled = Convert.ToInt32(mask, 16);
        if (hertz is >= 36 and <= 1000 && enabled != 0)
        {
            _inputs = [.. Enumerable.Range(0, 8).Where(input => ((enabled >> input) & 1) != 0)];
            _bits = bits == "12" ? 12 : 8;
            Start(hertz);
        }
    }
}
