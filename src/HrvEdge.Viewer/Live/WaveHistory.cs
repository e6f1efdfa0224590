using HrvEdge.Formats;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Live;

/// <summary>The newest blocks of a waveform.</summary>
internal sealed class WaveHistory
{
    // A block's own memory, counted in samples.
    private const int Overhead = 48;

    private readonly List<WaveMessage> _blocks = [];

    public int Size { get; private set; }

    /// <summary>The time just after the newest sample.</summary>
    public double EndSeconds { get; private set; }

    public static double EndOf(WaveMessage block) => block.StartS + (block.Samples.Length / block.RateHz);

    /// <summary>The blocks that end after a time.</summary>
    public List<WaveMessage> Since(double seconds) =>
        _blocks[Sorted.CountWhile(_blocks, block => EndOf(block) <= seconds)..];

    public void Add(WaveMessage block, int most)
    {
        if (EndOf(block) > EndSeconds)
        {
            _blocks.Add(block);
            (Size, EndSeconds) = (Size + block.Samples.Length + Overhead, EndOf(block));
            Trim(most);
        }
    }

    public void Trim(int most)
    {
        int count = 0;
        for (int target = Size > most ? most - (most / 8) : most; Size > target; count++)
        {
            Size -= _blocks[count].Samples.Length + Overhead;
        }

        _blocks.RemoveRange(0, count);
    }
}
