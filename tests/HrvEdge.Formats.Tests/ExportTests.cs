using System.Diagnostics;
using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Formats.Writing;

namespace HrvEdge.Formats.Tests;

public sealed class ExportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static MatrixTheoryData<string, int> Waveforms => new(["waveform", "edf", "wfdb"], [1, 2, 3, 4, 5, 6]);

    public static MatrixTheoryData<string, int> Series => new(["rr", "beats", "wfdb"], [1, 2, 3, 4, 5, 6]);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Waveforms))]
    public void A_waveform_comes_back_with_its_rate_values_and_gaps(string format, int seed)
    {
        var random = new Random(seed);
        var options = new InputOptions
        {
            RateHz = seed % 2 == 0 ? 250 : Math.Round(100 + (900 * random.NextDouble()), 3),
        };
        (int gain, int offset, int gap) = (
            random.Next(-100, 100),
            random.Next(-100_000, 100_000),
            random.Next(10, 1000));
        string source = Source(
            Made.Rows((i, v) => i >= gap && i < gap + seed * 20 ? "NaN" : $"{((v * gain) + offset) / 1000.0}")
                .Prepend("ECG [mV]"));
        Opened before = Opened.From(source, options);

        Opened after = Opened.From(Export(source, format, options));

        Assert.Equal(before.Summary.RateHz!.Value, after.Summary.RateHz!.Value, 0.002);
        Assert.Equal(before.Summary.Count, after.Summary.Count);
        Assert.Equal(before.Values, after.Values[..before.Values.Length], (a, b) =>
            a.Equals(b) || Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [MemberData(nameof(Series))]
    public void Intervals_come_back_with_their_gaps(string format, int seed)
    {
        var random = new Random(seed);
        string source = Source(
            Enumerable
                .Range(0, 200)
                .Select(i => seed % 2 == 0 && i % 70 == 50 ? "NaN" : $"{random.Next(7000, 11_000) / 10.0}"));

        Assert.Equal(Opened.From(source).Intervals, Opened.From(Export(source, format)).Intervals);
    }

    [Fact]
    public void Wide_samples_stay_whole_in_wfdb_and_edf_says_what_it_drops()
    {
        string source = Source(Made.Rows((i, v) => $"{(v * 9000) + i}").Prepend("ecg"));
        using BeatInput input = BeatInput.Open(source, Opened.Ecg250);

        InputSummary edf = Exporter.Write(input, _folder.PathOf("out.edf"), null, overwrite: false, TextWriter.Null);

        Assert.Contains(edf.Notes, note => note.Contains("coarser"));
        Assert.Equal(
            Opened.From(source, Opened.Ecg250).Values,
            Opened.From(Export(source, "wfdb", Opened.Ecg250)).Values);
    }

    [Fact]
    public void A_span_starts_its_record_and_its_annotations_at_zero()
    {
        string source = Source(Made.OpenSignals());
        var span = new InputOptions { From = TimeSpan.FromSeconds(2), To = TimeSpan.FromSeconds(5) };

        string record = Export(source, "wfdb", span);

        Assert.Equal(Opened.From(source).Values[500..1250], Opened.From(record).Values, (a, b) =>
            Math.Abs(a - b) < 1e-6);
        Assert.Equal(new DateTime(2024, 3, 6, 8, 5, 8, 500), Opened.From(record).StartTime);
        Assert.Equal(
            Opened.From(source, span).Beats.Select(beat => (beat.TimeUs / 1e6) - 2),
            Opened.From(Path.ChangeExtension(record, "qrs")).Beats.Select(beat => beat.TimeUs / 1e6),
            (a, b) => Math.Abs(a - b) <= 0.002);
    }

    [Fact]
    public async Task Biosig_reads_the_same_millivolts_from_exported_edf()
    {
        string program = Prerequisite.Program("save2gdf", "biosig-tools");
        string source = Source(Made.OpenSignals());

        using Process biosig = Process.Start(
            new ProcessStartInfo(program, ["-CSV", Export(source, "edf"), _folder.PathOf("biosig.csv")])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        await biosig.WaitForExitAsync(TestContext.Current.CancellationToken);

        IEnumerable<double> microvolts = File.ReadLines(_folder.PathOf("biosig.csv")).Skip(1)
            .Select(line => double.Parse(line.Split(',')[0], CultureInfo.InvariantCulture));
        Assert.Equal(Opened.From(source).Values, microvolts, (mv, uv) => Math.Abs((1000 * mv) - uv) < 0.2);
    }

    [Fact]
    public void Nothing_is_replaced_unasked_and_the_source_never()
    {
        string record = Export(Source(Made.OpenSignals()), "wfdb");
        byte[] samples = File.ReadAllBytes(_folder.PathOf("out.dat"));
        string taken = _folder.Write("taken.txt", "mine");
        using BeatInput input = BeatInput.Open(record, new InputOptions());

        Assert.Throws<HrvEdgeException>(() => Exporter.Write(input, taken, null, overwrite: false, TextWriter.Null));
        Assert.Equal("mine", File.ReadAllText(taken));
        Assert.Throws<UsageException>(() =>
            Exporter.Write(input, _folder.PathOf("out.dat"), "rr", overwrite: true, TextWriter.Null));
        Assert.Equal(samples, File.ReadAllBytes(_folder.PathOf("out.dat")));
        Exporter.Write(input, taken, null, overwrite: true, TextWriter.Null);
        Assert.NotEqual("mine", File.ReadAllText(taken));
    }

    [Fact]
    public void A_failed_export_leaves_nothing()
    {
        string source = Source(["800", "810"]);

        Assert.Throws<UsageException>(() => Export(source, "edf"));

        Assert.Equal([source], Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void A_channel_s_name_cannot_become_a_formula() =>
        Assert.Equal(
            "time_s,ecg_counts",
            File.ReadLines(
                    Export(Source(Made.Rows((_, v) => $"{v}").Prepend("@SUM(ecg)")), "waveform", Opened.Ecg250))
                .First());

    private string Source(IEnumerable<string> lines) => _folder.Write("source", string.Join('\n', lines));

    private string Export(string source, string format, InputOptions? options = null)
    {
        string path = _folder.PathOf(format == "wfdb" ? "out.hea" : "out");
        using BeatInput input = BeatInput.Open(source, options ?? new InputOptions());
        Exporter.Write(input, path, format, overwrite: false, TextWriter.Null);
        return path;
    }
}
