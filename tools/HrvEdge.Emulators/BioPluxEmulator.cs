using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using HrvEdge.Devices;
using HrvEdge.Devices.BioPlux;
using HrvEdge.Devices.Links;

namespace HrvEdge.Emulators;

/// <summary>
/// A bioPLUX as its host sees it. Each start command plays the recording from its beginning at the rate asked for, and
/// at its end the device falls silent. A malformed command is ignored.
/// </summary>
internal sealed partial class BioPluxEmulator(Playback playback, SourceClock clock, double speed = 1) : IByteLink
{
    private readonly Queue<byte> _output = new();
    private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private string _command = "";
    private Acquisition? _acquisition;
    private long _frame;

    /// <summary>No real device's version line is known; PLUX's libraries accept this one.</summary>
    public string Version { get; init; } = "BioPlux 2 v.2.0\r\n";

    /// <summary>Injects faults: gets each frame's number and bytes, and gives the bytes to send.</summary>
    public Func<long, byte[], byte[]> Tamper { get; init; } = (_, frame) => frame;

    /// <summary>Injects a stall: while this holds for the clock's time, frames pile up in the device.</summary>
    public Func<double, bool> IsStalled { get; init; } = _ => false;

    /// <summary>Completes when the whole recording was sent and the host has stopped the stream.</summary>
    public Task Done => _done.Task;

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

    public void Write(ReadOnlySpan<byte> bytes)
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
            else if (letter == 'V' && _acquisition is null)
            {
                Send(Encoding.Latin1.GetBytes(Version));
            }

            _command = _command is ['@', ..] and { Length: < 18 } ? _command : "";
        }
    }

    public int Read(Span<byte> buffer)
    {
        if (IsStalled(clock.Seconds))
        {
            return 0;
        }

        while (_output.Count < buffer.Length && _acquisition is { } running && !IsPlayed(running)
            && (_frame + 1) / running.Hertz / speed <= clock.Seconds - running.Start)
        {
            double seconds = _frame / running.Hertz;
            int?[] codes = Array.ConvertAll(running.Inputs, input => playback.Code(input, seconds, running.Bits));
            if (!codes.Contains(null))
            {
                Send(Tamper(_frame, Frame(_frame, Array.ConvertAll(codes, code => code!.Value), running.Bits)));
            }

            _frame++;
        }

        int count = 0;
        while (count < buffer.Length && _output.TryDequeue(out byte next))
        {
            buffer[count++] = next;
        }

        return count;
    }

    // The device outlives its link.
    public void Dispose()
    {
    }

    [GeneratedRegex("^@START,(?<rate>[0-9]{4}),(?<mask>[0-9A-F]{2}),(?<bits>12|08);$")]
    private static partial Regex StartCommand();

    private void Start(string rate, string mask, string bits)
    {
        int hertz = int.Parse(rate, CultureInfo.InvariantCulture), enabled = Convert.ToInt32(mask, 16);
        if (hertz is >= 36 and <= 1000 && enabled != 0)
        {
            int[] inputs = [.. Enumerable.Range(0, 8).Where(input => ((enabled >> input) & 1) != 0)];
            _acquisition = new Acquisition(hertz, inputs, bits == "12" ? 12 : 8, clock.Seconds);
            _frame = 0;
        }
    }

    private void Stop()
    {
        if (_acquisition is { } running && IsPlayed(running))
        {
            _done.TrySetResult();
        }

        _acquisition = null;
    }

    private bool IsPlayed(Acquisition running) => _frame >= Math.Round(playback.Seconds * running.Hertz);

    private void Send(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            _output.Enqueue(value);
        }
    }

    private sealed record Acquisition(double Hertz, int[] Inputs, int Bits, double Start);
}
