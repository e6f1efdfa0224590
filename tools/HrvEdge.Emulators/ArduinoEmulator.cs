using System.Text;
using HrvEdge.Devices;

namespace HrvEdge.Emulators;

/// <summary>A sketch that prints a line for each sample, and <c>!</c> where the recording has no value.</summary>
internal sealed class ArduinoEmulator(Playback playback, SourceClock clock, double hertz, double speed = 1)
    : TalkingEmulator(playback, clock, hertz, speed)
{
    private readonly int[] _inputs = [.. Enumerable.Range(0, playback.Channels.Count)];

    public string Greeting { get; init; } = "Starting\r\n";

    /// <summary>Words the 12-bit readings of one instant.</summary>
    public Func<int[], string> Print { get; init; } = codes => string.Join(',', codes);

    protected override byte[] BytesAt(long instant) => Encoding.Latin1.GetBytes(
        $"{(instant == 0 ? Greeting : "")}{(Codes(_inputs, instant, 12) is { } codes ? Print(codes) : "!")}\r\n");
}
