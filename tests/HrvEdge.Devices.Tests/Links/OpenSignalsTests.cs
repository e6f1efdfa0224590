using System.Text;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Links;
using HrvEdge.Emulators;

namespace HrvEdge.Devices.Tests.Links;

public class OpenSignalsTests
{
    private const string Spec = "opensignals:laptop:5555";

    private readonly SteppedClock _clock = new();

    [Theory]
    [InlineData(61)]
    [InlineData(int.MaxValue)]
    public void The_header_gives_channels_and_rate_however_the_messages_are_split(int bytesPerRead)
    {
        var cable = new Cable(new OpenSignalsEmulator(Heard.Heart, _clock, 50)) { BytesPerRead = bytesPerRead };
        using (Source source = Sources.Open(Spec, Heard.Options(_clock, cable, 10)))
        {
            var sink = new RecordingSink(2);
            source.Read(sink, TestContext.Current.CancellationToken);

            Assert.Equal(
                ["CH1 ecg 50", "CH2 ppg 50"], source.Channels.Select(c => $"{c.Name} {c.Kind.Name()} {c.Hertz}"));
            Assert.Equal(3000.0 / 1019 / 65536, source.Channels[0].Resolution!.Value.Millivolts, 9);
            Assert.All(sink.Samples, (samples, input) =>
                Assert.Equal(Heard.Codes(400, 50, 16, input), samples.Take(400)));
        }

        Assert.Equal("startstop", cable.Sent.ToString());
    }

    [Theory]
    [InlineData(16)]
    [InlineData(1024)]
    [InlineData(1)]
    public void With_no_header_the_options_decide_and_any_counter_will_do(int period)
    {
        var server = new OpenSignalsEmulator(Heard.Heart, _clock, 200)
        {
            SendsHeader = false,
            Print = (n, codes) => $"{n % period}, 0, {codes[0]}, {codes[1]}.5e-3",
        };
        RecordingSink sink = RecordingSink.Read(
            Spec, Heard.Options(_clock, server, 20) with { Channels = "ch2=ppg", RateHz = 200 });

        Assert.Equal(Heard.Codes(3900, 200, 16, input: 1).Select(code => (10 * code) + 5), sink.Samples[0].Take(3900));
    }

    [Theory]
    [InlineData("opensignals/bitalino_ecg.txt", "", "a2=ecg", 5)]
    [InlineData("opensignals/two_devices_converted.txt", ",device=1", null, 2)]
    public void The_headers_of_real_files_are_understood(string file, string settings, string? channels, int column)
    {
        string[] lines = [.. File.ReadLines(TestData.PathOf($"files/{file}")).Take(203)];
        string id = lines[1].Split('"')[1];
        string[][] rows = [.. lines[3..].Select(line => line.Split('\t')[..(column == 5 ? 6 : 8)])];
        string data = string.Join(',', rows.Select(row => $"[{string.Join(',', row)}]"));
        string text = $$"""{"returnCode": 0, "returnData": {{lines[1][1..]}}}"""
            + $$$"""{"returnCode": 0, "returnData": {"{{{id}}}": [{{{data}}}]}}""";
        var server = new ArduinoEmulator(Heard.Heart, _clock, 100)
        {
            Tamper = (n, _) => n == 0 ? Encoding.UTF8.GetBytes(text) : [],
        };
        List<int?> samples = RecordingSink.Read(
            Spec + settings, Heard.Options(_clock, server, 0.2) with { Channels = channels }).Samples[0];

        Assert.InRange(samples.Count, 20, 200);
        Assert.All(samples, (sample, n) =>
            Assert.Equal(double.Parse(rows[n][column], null), sample!.Value / (column == 5 ? 1 : 1e4), 1e-4));
    }

    [Fact]
    public void Messages_of_any_other_form_are_passed_over()
    {
        byte[] odd = [.. """{"\ud800\ud800\ud800": 1}[7]{"returnData": {"00:07:80:4D:2E:76": [[], 5, {}]}}"""u8];
        var server =
            new OpenSignalsEmulator(Heard.Heart, _clock, 500) { Tamper = (_, message) => [.. odd, .. message] };

        Assert.Equal(Heard.Codes(2500, 500, 16), RecordingSink.Read(Spec, Heard.Options(_clock, server, 5)).Samples[0]);
    }

    [Fact]
    public void An_acquisition_that_was_left_running_is_started_anew()
    {
        var server = new OpenSignalsEmulator(Heard.Heart, _clock, 500);
        server.Write("start"u8);
        server.Dispose();

        Assert.Equal(Heard.Codes(2000, 500, 16),
            RecordingSink.Read(Spec, Heard.Options(_clock, server, 5)).Samples[0].Take(2000));
    }

    [Theory]
    [InlineData(false, true, "", 0, "refuses to start (code 1 Not possible)")]
    [InlineData(true, true, ",device=2", 0, "no rows for device 2")]
    [InlineData(true, true, "", 250, "samples at 500 Hz")]
    [InlineData(true, false, "", 0, "give it with --rate")]
    [InlineData(true, false, "", 500, "--channels CH1=ecg")]
    public void What_cannot_be_read_is_refused_with_the_cure(
        bool hasHub, bool header, string settings, int rate, string cure)
    {
        var server = new OpenSignalsEmulator(Heard.Heart, _clock, 500) { HasHub = hasHub, SendsHeader = header };
        SourceOptions options =
            Heard.Options(_clock, server, 1) with { RateHz = rate > 0 ? rate : null };

        Assert.Contains(cure, Assert.ThrowsAny<HrvEdgeException>(() => Sources.Open(Spec + settings, options)).Message);
        Assert.False(server.IsStreaming);
    }

    [Theory]
    [InlineData("laptop.local", "laptop.local", 5555)]
    [InlineData("192.0.2.7:30", "192.0.2.7", 30)]
    [InlineData("[fe80::1%wlan0]:6000", "fe80::1%wlan0", 6000)]
    public void Addresses_are_read(string text, string host, int port) =>
        Assert.Equal(new LinkAddress.Tcp(text, host, port), LinkAddress.OfServer(text, 5555));
}
