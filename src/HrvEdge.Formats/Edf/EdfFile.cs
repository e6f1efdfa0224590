using System.Globalization;
using HrvEdge.Core;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Formats.Wfdb;

namespace HrvEdge.Formats.Edf;

/// <summary>An EDF, EDF+ or BDF file. Each signal has its own rate, and the time between records is a gap.</summary>
internal sealed class EdfFile : WaveformFile
{
    private readonly EdfHeader _header;
    private readonly int[] _signals;
    private readonly long _records;

    private EdfFile(FileBytes bytes, EdfHeader header, InputOptions options)
        : base(bytes, header.Format, options)
    {
        (_header, StartTime) = (header, header.StartTime);
        _signals = [.. header.Signals.Index().Where(signal => signal.Item.HoldsSamples).Select(signal => signal.Index)];
        long held = (bytes.Length - header.Bytes) / header.RecordBytes;
        _records = header.Records <= 0 ? held : Math.Min(held, header.Records);
        if (_signals.Length == 0 || header.RecordSeconds == 0 || _records <= 0)
        {
            throw bytes.Fault(
                _records <= 0
                    ? "It is cut short before its first whole record."
                    : "It has annotations, but no signal.");
        }

        if (held < header.Records)
        {
            Note($"It is cut short: it holds {held} of {header.Records} records.");
        }
        else if (held > _records)
        {
            Note($"Its header counts {_records} records, so the {held - _records} after them are left out.");
        }

        Channels = [.. _signals.Select(i => header.Signals[i]).Select((signal, i) =>
            new FileChannel(i + 1, signal.Label, signal.Samples / header.RecordSeconds))];
    }

    public override IReadOnlyList<FileChannel> Channels { get; }

    public static InputFile? TryOpen(FileBytes bytes, InputOptions options) =>
        EdfHeader.TryRead(bytes) is { } header ? new EdfFile(bytes, header, options) : null;

    protected override ChannelData Read(int channel, SignalKind? kind)
    {
        EdfSignal signal = _header.Signals[_signals[channel]];
        double step = (signal.Physical.Most - signal.Physical.Least) / (signal.Digital.Most - signal.Digital.Least);
        double zero = signal.Digital.Least - (signal.Physical.Least / step);
        long length = (_records * signal.Samples) + GapsBeforeRecords(signal).Sum();
        return new ChannelData(Blocks(_signals[channel]), length)
        {
            VoltsPerCount = double.IsNormal(step) ? ChannelNames.VoltsIn(signal.Unit) * step : null,
            Baseline = Math.Abs(zero) < int.MaxValue / 2 ? (int)Math.Round(zero) : 0,
        };
    }

    private IEnumerable<SampleBlock> Blocks(int index)
    {
        EdfSignal signal = _header.Signals[index];
        WfdbStorage storage = WfdbStorage.Of(8 * _header.SampleBytes)!.Value;
        int marker = _header.IsOwn ? storage.MissingValue : SampleBlock.NoValue;
        byte[] packed = new byte[signal.Samples * _header.SampleBytes];
        int[] samples = new int[signal.Samples];
        long offset = _header.Bytes + _header.OffsetOf(index);
        int recordBytes = _header.RecordBytes;
        foreach (long missing in GapsBeforeRecords(signal))
        {
            if (missing > 0)
            {
                yield return SampleBlock.Gap(missing);
            }

            Bytes.Read(offset, packed);
            offset += recordBytes;
            storage.Decode(packed, samples);
            foreach (SampleBlock block in SampleBlock.Split(samples, marker))
            {
                yield return block;
            }
        }
    }

    // In a discontinuous file, each record's annotations start with its time.
    private IEnumerable<long> GapsBeforeRecords(EdfSignal signal)
    {
        int annotations = Array.FindIndex(_header.Signals, other => other.HoldsAnnotations);
        bool isDiscontinuous = _header.Variant is [.., '+', 'D'];
        long offset = _header.Bytes + _header.OffsetOf(annotations);
        int recordBytes = _header.RecordBytes;
        double first = 0;
        long next = 0;
        for (long record = 0; record < _records; record++, offset += recordBytes)
        {
            double onset = isDiscontinuous ? OnsetAt(annotations < 0 ? [] : Bytes.Read(offset, 32), record) : 0;
            first = record == 0 ? onset : first;
            long missing = isDiscontinuous
                ? (long)Math.Round((onset - first) / _header.RecordSeconds * signal.Samples) - next
                : 0;
            if (missing < -1 || onset - first > Limits.Seconds)
            {
                throw Bytes.Fault(
                    $"Its record {record + 1} starts at {onset:G10} s, which does not follow from the one before.");
            }

            next += Math.Max(0, missing) + signal.Samples;
            yield return Math.Max(0, missing);
        }
    }

    private double OnsetAt(ReadOnlySpan<byte> text, long record) =>
        double.TryParse(
            text[..Math.Max(0, text.IndexOfAny((byte)20, (byte)21))],
            CultureInfo.InvariantCulture,
            out double onset)
        && Math.Abs(onset) < 1e10
            ? onset
            : throw Bytes.Fault($"It is discontinuous, but its record {record + 1} does not say when it starts.");
}
