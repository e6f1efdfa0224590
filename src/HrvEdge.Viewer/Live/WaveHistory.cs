using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Viewer.Live;

/// <summary>The newest blocks of a waveform.</summary>
internal sealed class WaveHistory
{
    public const int MostSamples = 128 * 1024;

    private const int MostBlocks = 1024;
    private const double KeptSeconds = 60;

    private readonly Queue<WaveMessage> _blocks = new();

    public IReadOnlyCollection<WaveMessage> Blocks => _blocks;

    public int SampleCount { get; private set; }

    /// <summary>The time just after the newest sample.</summary>
    public double EndSeconds { get; private set; }

    public static double EndOf(WaveMessage block) => block.StartS + (block.Samples.Length / block.RateHz);

    public void Add(WaveMessage block)
    {
        if (EndOf(block) <= EndSeconds)
        {
            return;
        }

        _blocks.Enqueue(block);
        SampleCount += block.Samples.Length;
        EndSeconds = EndOf(block);
        while (SampleCount > MostSamples || _blocks.Count > MostBlocks
            || EndOf(_blocks.Peek()) < EndSeconds - KeptSeconds)
        {
            SampleCount -= _blocks.Dequeue().Samples.Length;
        }
    }
}
