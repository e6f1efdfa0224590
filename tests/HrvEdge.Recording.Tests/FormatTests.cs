using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Formats.Beats;
using HrvEdge.Recording.Format;
using HrvEdge.Recording.Reading;
using static HrvEdge.Recording.Tests.TestStore;

namespace HrvEdge.Recording.Tests;

/// <summary>
/// Every later version must read Samples/version-1.hrvedge, which is never made again. It is from <c>hrvedge run
/// --source simulate:ectopic=0.03,noise=0.01 --rate 125 --duration 70 --detrend linear</c> with no broker. The hashes
/// are those that Samples/decode.py prints.
/// </summary>
public sealed class FormatTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _path;

    public FormatTests() => File.Copy(
        Path.Combine(TestData.RepositoryRoot, "tests", "HrvEdge.Recording.Tests", "Samples", "version-1.hrvedge"),
        _path = _folder.PathOf("a 'b' ?#%41.hrvedge"));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ecg", "4f4199e55ac045ab")]
    [InlineData("ppg", "ad307744d3efafaa")]
    public void Version_1_gives_its_samples_and_what_it_published(string channel, string hash)
    {
        byte[] before = File.ReadAllBytes(_path);
        using BeatInput input = Open(_path, new InputOptions { Channel = channel });
        var found = new SpanAnalyzer();
        Assert.Equal((8750, 125), (Feed(input, found).Count, input.Waveform!.Info.Hertz));
        Assert.Equal(hash, Hash(MemoryMarshal.AsBytes<int>(Samples(input.Waveform.Data.Blocks))));
        Assert.Equal(before, File.ReadAllBytes(_path));

        using var store = new TestStore(_folder.Root, "next");
        var published = store.Deliver();
        JsonNode[] On(string topic) =>
            [.. published.Where(entry => entry.Topic == $"hrvedge/simulated/{channel}/{topic}")
                .Select(e => JsonNode.Parse(e.Payload)!)];
        Assert.Equal("a8abb31a34ca4168", Hash([.. published.SelectMany(entry => entry.Payload)]));
        Assert.Equal(
            On("beat").Select(beat => ((double)beat["time_s"]!, (bool)beat["nn"]!)),
            found.Beats.ToArray().Select(beat => (beat.TimeUs / 1e6, beat.IsNormalToNormal)));
        Assert.Equal(
            (double?)On("hrv/60")[^1]["metrics"]!["sdnn_ms"],
            found.Measure(input.File.Run!.Settings, TimeSpan.FromSeconds(10)).Metrics["sdnn_ms"]);
    }

    [Fact]
    public void A_newer_version_is_refused_and_left_alone()
    {
        Change($"PRAGMA user_version = {Schema.Version + 1}");
        byte[] before = File.ReadAllBytes(_path);

        Assert.Contains("install a newer HrvEdge", Assert.Throws<HrvEdgeException>(() => Open(_path)).Message);
        using var store = new TestStore(_folder.Root, "next", new StoreOptions { MaxBytes = 1 });
        store.Settle();
        Assert.Contains(store.Events, message => message.Text.Contains("install a newer HrvEdge"));
        Assert.Equal(before, File.ReadAllBytes(_path));
    }

    [Fact]
    public void A_damaged_block_is_a_gap_and_the_check_names_it()
    {
        Change("UPDATE samples SET data = zeroblob(50) WHERE channel = 0 AND first = 256");
        Change("DELETE FROM messages WHERE id = 9");

        using BeatInput input = Open(_path, new InputOptions { Detector = "default" });
        InputSummary read = Feed(input, new BeatList());
        Assert.Equal(8750 - 256, read.Count);
        Assert.Contains(read.Notes, note => note.Contains("damaged"));
        Assert.Equal(
            ["Damaged blocks of samples in ecg: 1.", "Undelivered messages that are missing: 1."],
            RecordingSummary.Of(_path).Check());
    }

    [Fact]
    public void Random_damage_gives_a_result_or_one_sentence()
    {
        byte[] sound = File.ReadAllBytes(_path);
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] bytes = [.. sound];
            for (int i = 1 << random.Next(7); i > 0; i--)
            {
                bytes[random.Next(100, bytes.Length)] = (byte)random.Next(256);
            }

            File.WriteAllBytes(_path, trial % 10 == 0 ? bytes[..random.Next(100, bytes.Length)] : bytes);
            Exception? fault = Record.Exception(() =>
            {
                using BeatInput input = Open(_path, new InputOptions { Detector = trial % 4 == 0 ? "default" : null });
                var found = new SpanAnalyzer();
                Feed(input, found);
                found.Measure(input.File.Run!.Settings);
                RecordingSummary.Of(_path).Check();
            });
            Assert.True(fault is null or HrvEdgeException, $"Trial {trial}: {fault}");
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 30, 290);
    }

    private static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];

    private void Change(string sql)
    {
        using Database database = Database.Open(_path);
        database.Run(sql);
    }
}
