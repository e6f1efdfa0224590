using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Formats.Text;
using HrvEdge.Formats.Text.Tables;
using HrvEdge.Formats.Waveforms;
using PureHDF;
using PureHDF.VOL.Native;
using static HrvEdge.Formats.Plux.Hdf5Values;

namespace HrvEdge.Formats.Plux;

/// <summary>
/// An OpenSignals HDF5 file: a group for each device, whose "raw" group has a column for each channel.
/// </summary>
internal sealed class OpenSignalsHdf5 : WaveformFile
{
    private const int BlockSamples = 1 << 16;

    private readonly List<(IH5Dataset Samples, IH5Dataset? Sequence, string Device, int Bits)> _stored = [];
    private readonly List<FileChannel> _channels = [];
    private readonly NativeFile _file;

    private OpenSignalsHdf5(FileBytes bytes, InputOptions options)
        : base(bytes, "OpenSignals HDF5", options)
    {
        _file = H5File.Open(bytes.AsStream(), leaveOpen: true);
        IH5Group[] devices = [.. _file.Children().OfType<IH5Group>()
            .Where(group => group.AttributeExists("sampling rate") && group.LinkExists("raw"))];
        foreach (IH5Group device in devices)
        {
            AddChannels(device);
        }

        StartTime = _channels.Count is > 0 and <= Limits.Channels
            ? Stamps.StartOf($"{TextOf(devices[0], "date")} {TextOf(devices[0], "time")}")
            : throw bytes.Fault("It is an HDF5 file, but not one from OpenSignals; save the signal as CSV or EDF.");
    }

    public override IReadOnlyList<FileChannel> Channels => _channels;

    public static InputFile? TryOpen(FileBytes bytes, InputOptions options) =>
        bytes.Head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..]
            ? Guarded(bytes, () => new OpenSignalsHdf5(bytes, options))
            : null;

    public override void Dispose()
    {
        _file.Dispose();
        base.Dispose();
    }

    protected override ChannelData Read(int channel, SignalKind? kind)
    {
        (IH5Dataset samples, IH5Dataset? sequence, string device, int bits) = _stored[channel];
        long rows = Guarded(Bytes, () => checked((long)samples.Space.Dimensions[0]));
        if (rows > 1000 * Bytes.Length)
        {
            throw Bytes.Fault($"It cannot hold the {rows} samples that it claims; it is damaged.");
        }

        var survey = new ValueSurvey();
        bool isWhole = true;
        foreach (double value in Values(samples, rows).Where(double.IsFinite))
        {
            survey.Add(value);
            isWhole &= double.IsInteger(value);
        }

        Quantiser quantiser = survey.Fit(isWhole ? 1 : 1e-9, Note);
        (long Row, long Missing)[] gaps = sequence is null ? [] : SequenceGaps(sequence, rows);
        (double? volts, int zero) = PluxSensors.Scale(device, kind, bits, isWhole);
        return new ChannelData(Blocks(), rows + gaps.Sum(gap => gap.Missing))
        {
            VoltsPerCount = volts * quantiser.Step,
            Baseline = quantiser.CountOfZero(zero),
        };

        IEnumerable<SampleBlock> Blocks()
        {
            using IEnumerator<double> values = Values(samples, rows).GetEnumerator();
            foreach (SampleBlock block in SampleBlock.Of(Next, rows, gaps))
            {
                yield return block;
            }

            int Next() => values.MoveNext() ? quantiser.CountOf(values.Current) : SampleBlock.NoValue;
        }
    }

    // The library reports a damaged file by whatever exception comes to hand.
    private static T Guarded<T>(FileBytes bytes, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not HrvEdgeException)
        {
            string detail = Printable.Of(fault.GetBaseException().Message).TrimEnd('.');
            throw bytes.Fault($"This HDF5 file is damaged or cut short ({detail}); try OpenSignals's text file.");
        }
    }

    private void AddChannels(IH5Group device)
    {
        IH5Dataset[] columns = [.. device.Group("raw").Children().OfType<IH5Dataset>()];
        IH5Dataset[] channels =
        [
            .. columns
                .Where(column => column.Name.StartsWith("channel_", StringComparison.Ordinal))
                .OrderBy(column => Numbers.FirstIn(column.Name)),
        ];
        double[] bits = Reals(device, "resolution");
        double? hertz = Reals(device, "sampling rate") is [> 0 and < 1e9 and double rate, ..] ? rate : null;
        foreach ((int i, IH5Dataset channel) in channels.Index())
        {
            string name = TextOf(channel, "label") is [_, ..] label ? label : Printable.Of(channel.Name);
            _channels.Add(
                new FileChannel(_channels.Count + 1, name, hertz)
                {
                    Sensor = PluxSensors.TypeOf(TextOf(channel, "sensor")),
                    AlsoNumbered = (int?)Numbers.FirstIn(channel.Name),
                });
            _stored.Add((channel, Array.Find(columns, column => column.Name == "nSeq"), TextOf(device, "device"),
                (int)bits.ElementAtOrDefault(bits.Length - channels.Length + i)));
        }
    }

    private (long Row, long Missing)[] SequenceGaps(IH5Dataset sequence, long rows)
    {
        var axis = TimeAxis.OfCounter([.. Values(sequence, rows).Take(TimeAxis.RowsToLearn)]);
        long row = 0;
        foreach (double number in Values(sequence, rows))
        {
            axis.Add(row++, number);
        }

        (long Row, long Missing)[] gaps = axis.GapsIn(rows, Channels[0].RateHz ?? 1, Note);
        if (gaps.Length > 0)
        {
            Note($"Its sequence numbers show gaps of {gaps.Sum(gap => gap.Missing)} samples in all.");
        }

        return gaps;
    }

    private IEnumerable<double> Values(IH5Dataset column, long rows)
    {
        for (long first = 0; first < rows; first += BlockSamples)
        {
            (ulong start, ulong count) = ((ulong)first, (ulong)Math.Min(BlockSamples, rows - first));
            foreach (double value in Guarded(Bytes, () => Rows(column, start, count)))
            {
                yield return value;
            }
        }
    }
}
