using System.Numerics;
using System.Runtime.InteropServices;
using HrvEdge.Formats.Waveforms;

namespace HrvEdge.Formats.Wfdb;

/// <summary>Reads one signal of one single-segment record out of the file that it shares with others.</summary>
internal sealed class StoredSignal
{
    private const int BlockSamples = 6_000;

    private readonly InputFile _record;
    private readonly string _path;
    private readonly WfdbStorage _storage;
    private readonly int _frameSamples;
    private readonly int _place;
    private readonly int _byteOffset;
    private readonly bool _isWhole;

    public StoredSignal(InputFile record, WfdbHeader header, int index)
    {
        _record = record;
        Signal = header.Signals[index];
        _path = Path.Combine(header.Folder, Signal.File);
        _storage = WfdbStorage.Of(Signal.Format) ?? throw record.Bytes.Fault(Signal.Format is 508 or 516 or 524
            ? $"Its samples are compressed with FLAC (format {Signal.Format}), which cannot be read; convert the "
                + "record to format 16 with WFDB's xform."
            : $"WFDB has no storage format {Signal.Format}; the header is damaged.");
        if (!File.Exists(_path))
        {
            throw record.Bytes.Fault($"Its samples are in '{Printable.Of(Signal.File)}', which must be beside it.");
        }

        WfdbSignal[] sharing = Array.FindAll(header.Signals, other => other.File == Signal.File);
        if (sharing.Sum(other => (long)other.SamplesPerFrame) > Limits.FrameSamples)
        {
            throw record.Bytes.Fault($"A frame may have at most {Limits.FrameSamples:N0} samples.");
        }

        _frameSamples = sharing.Sum(other => other.SamplesPerFrame);
        _place = header
            .Signals.Take(index)
            .Where(other => other.File == Signal.File)
            .Sum(other => other.SamplesPerFrame);
        _byteOffset = sharing[0].ByteOffset;
        using FileBytes bytes = FileBytes.Open(_path);
        long held = _storage.SamplesIn(Math.Max(0, bytes.Length - _byteOffset)) / _frameSamples;
        Frames = header.Frames == 0 ? held : Math.Min(held, header.Frames);
        _isWhole = Frames == header.Frames;
        if (held < header.Frames)
        {
            record.Note($"'{bytes.Name}' is cut short: it holds {held} of {header.Frames} frames.");
        }
    }

    public WfdbSignal Signal { get; }

    /// <summary>The frames that are really there.</summary>
    public long Frames { get; }

    public bool FitsThePipeline => _storage.Bits <= 24;

    public IEnumerable<SampleBlock> Blocks()
    {
        long skew = Math.Min(Signal.Skew, Frames) * Signal.SamplesPerFrame;
        long toDrop = skew;
        foreach (Memory<int> stored in StoredSamples())
        {
            int dropped = (int)Math.Min(toDrop, stored.Length);
            toDrop -= dropped;
            foreach (SampleBlock block in SampleBlock.Split(stored[dropped..], _storage.MissingValue))
            {
                yield return block;
            }
        }

        if (skew > 0)
        {
            yield return SampleBlock.Gap(skew);
        }
    }

    private IEnumerable<Memory<int>> StoredSamples()
    {
        // A block starts on a whole group of samples.
        int blockFrames = Math.Max(1, BlockSamples / _frameSamples / _storage.GroupSamples) * _storage.GroupSamples;
        int[] samples = new int[blockFrames * _frameSamples];
        byte[] packed = new byte[samples.Length / _storage.GroupSamples * _storage.GroupBytes];
        int level = Signal.FirstValue;
        int sum = 0;
        using FileBytes bytes = FileBytes.Open(_path);
        for (long frame = 0, offset = _byteOffset; frame < Frames; frame += blockFrames, offset += packed.Length)
        {
            bytes.Read(offset, packed);
            _storage.Decode(packed, samples);
            Memory<int> own = GatherOwn(samples, (int)Math.Min(blockFrames, Frames - frame));
            if (_storage.HoldsDifferences)
            {
                foreach (ref int sample in own.Span)
                {
                    sample = level = Math.Clamp(level + sample, -Quantiser.LargestCount, Quantiser.LargestCount);
                }
            }

            sum += Sum(own.Span);
            yield return own;
        }

        if (_isWhole && Signal.Checksum != 0 && Signal.Checksum != (short)sum)
        {
            _record.Note($"The samples in '{bytes.Name}' do not add up to the header's checksum; they may be damaged.");
        }
    }

    private Memory<int> GatherOwn(int[] samples, int frames)
    {
        int perFrame = Signal.SamplesPerFrame;
        int count = frames * perFrame;
        for (int to = 0, from = _place; to < count && perFrame < _frameSamples; from += _frameSamples)
        {
            for (int i = 0; i < perFrame; i++)
            {
                samples[to++] = samples[from + i];
            }
        }

        return samples.AsMemory(0, count);
    }

    private static int Sum(ReadOnlySpan<int> samples)
    {
        Vector<int> sums = Vector<int>.Zero;
        foreach (Vector<int> several in MemoryMarshal.Cast<int, Vector<int>>(samples))
        {
            sums += several;
        }

        int sum = Vector.Sum(sums);
        foreach (int sample in samples[^(samples.Length % Vector<int>.Count)..])
        {
            sum += sample;
        }

        return sum;
    }
}
