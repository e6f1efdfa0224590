using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Formats.Waveforms;
using HrvEdge.Formats.Wfdb;

namespace HrvEdge.Formats.Tests;

public sealed class WfdbTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("files/wfdb/binformats.hea")]
    [InlineData("files/wfdb/a103l.hea")]
    [InlineData("files/wfdb/041s/041s01.hea")]
    [InlineData("mitdb/100.hea")]
    public void Every_signal_has_the_first_value_and_checksum_of_its_header(string record)
    {
        string path = TestData.PathOf(record);
        using InputFile file = InputFile.Open(path, new InputOptions());
        foreach ((int i, string[] line) in File.ReadLines(path)
                .Skip(1)
                .Where(l => l[0] != '#')
                .Select(l => l.Split(' '))
                .Index())
        {
            var signal = new StoredSignal(file, WfdbHeader.Read(path), i);
            int missing = WfdbStorage.Of(signal.Signal.Format)!.Value.MissingValue;
            int[] samples =
            [
                .. signal.Blocks()
                    .SelectMany(b =>
                        b.Missing > 0 ? Enumerable.Repeat(missing, (int)b.Missing) : b.Samples.ToArray()),
            ];

            Assert.Equal(int.Parse(line[5], CultureInfo.InvariantCulture), samples[0]);
            Assert.Equal(
                short.Parse(line[6], CultureInfo.InvariantCulture),
                (short)samples.Sum(sample => (long)sample));
        }

        Assert.Empty(file.Notes);
    }

    [Fact]
    public void Format_212_unpacks_as_its_specification_says()
    {
        var random = new Random(212);
        int[] samples = [.. Enumerable.Range(0, 30_002).Select(_ => random.Next(-2048, 2048))];
        File.WriteAllBytes(_folder.PathOf("r.dat"), [.. samples.Chunk(2).SelectMany(pair =>
            new[] { (byte)pair[0], (byte)(((pair[0] >> 8) & 15) | ((pair[1] >> 4) & 0xF0)), (byte)pair[1] })]);

        int?[] read = Opened.Counts(_folder.Write("r.hea", "r 1 250\nr.dat 212\n"), "1");

        Assert.Equal(samples.Select(sample => sample == -2048 ? (int?)null : sample), read);
    }

    [Fact]
    public void Offset_frames_and_skew_place_each_sample()
    {
        Store("r.dat", 99, 1, 2, 50, 3, 4, 51, 5, 6, 52);
        string header = _folder.Write("r.hea", "r 2 100 3\nr.dat 16x2+2\nr.dat 16:1+2\n");

        Assert.Equal([1, 2, 3, 4, 5, 6], Opened.Counts(header, "1"));
        Assert.Equal([51, 52, null], Opened.Counts(header, "2"));
    }

    [Fact]
    public void Segments_may_lack_a_signal_move_it_or_change_its_gain()
    {
        _folder.Write("layout.hea", "layout 2 250 0\n~ 0 100/mV 16 0 0 0 0 II\n~ 0 1/mmHg 16 0 0 0 0 ABP\n");
        _folder.Write("a.hea", "a 1 250 2\na.dat 16 100/mV 16 0 0 0 0 II\n");
        _folder.Write("b.hea", "b 1 250 1\nb.dat 16 1/mmHg 16 0 0 0 0 ABP\n");
        _folder.Write("c.hea", "c 2 250 2\nc.dat 16 1/mmHg 16 0 0 0 0 ABP\nc.dat 16 400(10)/mV 16 0 0 0 0 II\n");
        Store("a.dat", 100, 50);
        Store("b.dat", 7);
        Store("c.dat", 7, 410, 7, 11);

        Opened read = Opened.From(_folder.Write("r.hea", "r/5 2 250 7\nlayout 0\na 2\n~ 2\nb 1\nc 2\n"));

        Assert.Equal(
            [1, 0.5, double.NaN, double.NaN, double.NaN, 1, 0.0025],
            read.Values.Select(mv => Math.Round(mv, 9)));
    }

    [Theory]
    [InlineData("r 1 250 9\nr.dat 16 200 16 0 0 0 0 II", "holds 3 of 9")]
    [InlineData("r 1 250 3\nr.dat 16 200 16 0 1 7 0 II", "checksum")]
    public void Damaged_samples_are_read_with_a_warning(string header, string warning)
    {
        Store("r.dat", 1, 2, 3);

        Opened read = Opened.From(_folder.Write("r.hea", header));

        Assert.Equal(3, read.Summary.Count);
        Assert.Contains(warning, read.Notes);
    }

    [Theory]
    [InlineData("r 1 250\nr.dat 516", "FLAC")]
    [InlineData("r 1 250\nother.dat 16", "beside it")]
    [InlineData("r 1 250\n../r.dat 16", "no valid line")]
    [InlineData("r 2 250\nr.dat 16", "cut short")]
    [InlineData("r 99999 250\nr.dat 16", "limit")]
    [InlineData("r 1\nr.dat 16", "--rate")]
    public void A_record_that_cannot_be_read_says_why(string header, string cause)
    {
        Store("r.dat", 1, 2, 3);

        Assert.Contains(
            cause,
            Assert.ThrowsAny<HrvEdgeException>(() => Opened.From(_folder.Write("r.hea", header), Opened.Ecg)).Message);
    }

    [Theory]
    [InlineData("mitdb/100.atr", null)]
    [InlineData("mitdb/100.hea", true)]
    public void Annotations_are_beats_with_their_labels(string file, bool? asksForIntervals)
    {
        Opened read = Opened.From(
            TestData.PathOf(file),
            new InputOptions { Signal = asksForIntervals is null ? null : InputSignal.Rr });

        // PhysioNet's directory lists 2239 normal, 33 atrial and 1 ventricular beat.
        Assert.Equal(2273, read.Beats.Count);
        Assert.InRange(read.Beats.Count(beat => beat.Label == BeatLabel.Ectopic), 34, 40);
    }

    [Fact]
    public void Annotations_of_paced_beats_are_not_taken_for_text() =>
        Assert.Equal(2137, Opened.From(TestData.PathOf("mitdb/107.atr")).Beats.Count);

    [Fact]
    public void Channels_played_together_keep_step()
    {
        var file = (WaveformFile)InputFile.Open(TestData.PathOf("files/wfdb/041s/041s.hea"), new InputOptions());
        using ISampleSource source = file.Play(file.Choose(null, SignalKind.Ecg), file.Choose(null, SignalKind.Ppg));
        var sink = new Pace();

        source.Read(sink, TestContext.Current.CancellationToken);

        Assert.Equal([8000, 2000], sink.Next);
        Assert.InRange(sink.WidestLead, 0, 0.021);
    }

    private void Store(string name, params short[] samples) =>
        File.WriteAllBytes(_folder.PathOf(name), [.. samples.SelectMany(BitConverter.GetBytes)]);

    private sealed class Pace : ISampleSink
    {
        public long[] Next { get; } = new long[2];

        public double WidestLead { get; private set; }

        public void OnSamples(int channel, long firstIndex, ReadOnlySpan<int> samples) =>
            OnGap(channel, firstIndex, samples.Length, GapCause.Missing);

        public void OnGap(int channel, long firstIndex, long count, GapCause cause)
        {
            Assert.Equal(Next[channel], firstIndex);
            Next[channel] += count;
            WidestLead = Math.Max(WidestLead, Math.Abs((Next[0] / 500.0) - (Next[1] / 125.0)));
        }

        public void OnRate(int channel, long index, long microhertz) => Assert.Fail("The file states no true rate.");

        public void OnNotice(string message)
        {
        }
    }
}
