using System.Collections.Concurrent;
using System.Text;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Serial;
using HrvEdge.Emulators;
using HrvEdge.Node;

namespace HrvEdge.Devices.Tests.Links;

public class NodeTests
{
    private readonly SteppedClock _clock = new();

    [Fact]
    public void The_lines_are_those_of_the_manual()
    {
        var board = new Board();
        var node = new SensorNode(board, NodeMode.Raw, SignalKind.Ecg, 250);
        foreach (int microseconds in new[] { 0, 1000, 4000, 9999, 14_000, 16_000, 20_000, 24_000, 28_000 })
        {
            (board.Now, board.IsLeadOff) = (microseconds, microseconds is 20_000 or 24_000);
            node.Sample();
        }

        while (node.Report())
        {
        }

        // The checksums are Python's binascii.crc_hqx(text, 0xFFFF).
        Assert.Equal(
            ["$H,0,0,1,0,0,250,12*3915\r\n", "$R,1,0,0,4,9*20B9\r\n", "$R,2,4,16*1BBC\r\n", "$L,3,5,2*A12D\r\n"],
            board.Lines);
        Assert.Equal(0x29B1, NodeLine.Crc("123456789"u8));
    }

    [Fact]
    public void A_reporter_that_falls_behind_loses_samples_but_not_time()
    {
        var board = new Board();
        var node = new SensorNode(board, NodeMode.Raw, SignalKind.Ppg, 100);
        for (int n = 0; n < 400; n++, board.Now += 10_000)
        {
            node.Sample();
            while (n >= 300 && node.Report())
            {
            }
        }

        // The board reads its clock in milliseconds, so each sample says when it was taken.
        long[][] lines = [.. board.Lines.Where(line => line[1] == 'R').Select(Numbers)];
        Assert.All(lines, line => Assert.Equal(line[2..].Select((_, n) => 10 * (line[1] + n)), line[2..]));
        Assert.InRange(lines.Sum(line => line.Length - 2), 185, 200);
    }

    [Fact]
    public async Task It_runs_on_two_threads_until_stopped()
    {
        var board = new Board { Step = 1000 };
        var node = new SensorNode(board, NodeMode.Raw, SignalKind.Ecg, 250);
        Task running = Task.Run(node.Run, TestContext.Current.CancellationToken);
        await Wait.Until(() => board.Lines.Count > 20);
        node.Stop();
        await running;

        Assert.All(board.Lines, (line, n) => Assert.Equal(n, Numbers(line)[0]));
    }

    [Fact]
    public void Its_RMSSD_is_that_of_the_last_minute_and_is_withheld_at_first()
    {
        List<long[]> beats = [];
        var emulator = new NodeEmulator(Heard.Heart, _clock, NodeMode.Beats, 250)
        {
            Tamper = (_, bytes) =>
            {
                beats.AddRange(
                    Encoding.ASCII.GetString(bytes).Split('\n').Where(line => line is [_, 'B', ..]).Select(Numbers));
                return bytes;
            },
        };
        Heard.From("serial:port", Heard.Options(_clock, emulator, 120));

        Assert.All(beats.Where(beat => beat[2] < 30_000_000), beat => Assert.Equal(9, beat.Length));
        Assert.All(beats.Where(beat => beat[2] > 36_000_000), beat => Assert.Equal(10, beat.Length));
        long[] intervals =
            [.. beats.Where(beat => beat[2] - beat[4] >= beats[^1][2] - 60_000_000).Select(beat => beat[4])];
        double rmssd = Math.Sqrt(intervals.Zip(intervals.Skip(1), (a, b) => Math.Pow(b - a, 2)).Average());
        Assert.Equal(rmssd, beats[^1][9], 1.0);
    }

    [Theory]
    [InlineData(NodeMode.Raw)]
    [InlineData(NodeMode.Beats)]
    public void Lead_off_and_missed_samples_reach_the_host_in_their_place(NodeMode mode)
    {
        var emulator = new NodeEmulator(Heard.Heart, _clock, mode, 250)
        {
            IsOffBody = n => n is >= 2500 and < 5000,
            IsBusy = n => n is >= 7500 and < 7600,
        };
        Heard heard = Heard.From("serial:port", Heard.Options(_clock, emulator, 40));

        Assert.Collection(
            heard.States.Where(change => change.State is SignalState.LeadOff or SignalState.Gap),
            change => Assert.Equal((10, SignalState.LeadOff), change),
            change => Assert.Equal((30, SignalState.Gap), change));
        Assert.Empty(heard.Notices);
    }

    [Theory]
    [InlineData(NodeMode.Raw)]
    [InlineData(NodeMode.Beats)]
    public void After_a_restart_the_beats_are_back_in_their_place(NodeMode mode)
    {
        Heard whole = Read(new NodeEmulator(Heard.Heart, _clock, mode, 250));
        Heard heard = Read(new NodeEmulator(Heard.Heart, _clock, mode, 250) { Restarts = n => n == 5000 });

        Assert.Collection(heard.Notices, n => Assert.Contains("restarted", n), n => Assert.Contains("is back", n));
        Assert.All(
            whole.Beats.Where(beat => beat.TimeUs is > 30_000_000 and < 55_000_000),
            beat => Assert.Contains(heard.Beats, other => Math.Abs(other.TimeUs - beat.TimeUs) < 60_000));
    }

    [Fact]
    public void No_difference_of_intervals_spans_a_lost_beat()
    {
        int lines = 0;
        Heard whole = Read(new NodeEmulator(Heard.Heart, _clock, NodeMode.Beats, 250));
        Heard heard = Read(new NodeEmulator(Heard.Heart, _clock, NodeMode.Beats, 250)
        {
            Tamper = (_, bytes) => bytes[1] == 'B' && ++lines % 20 == 0 ? bytes[1..] : bytes,
        });

        Assert.InRange(whole.Beats.Count - heard.Beats.Count, 2, 4);
        Assert.All(heard.Beats.Zip(heard.Beats.Skip(1)), pair => Assert.Equal(
            pair.Second.TimeUs - pair.First.TimeUs < 1_200_000 ? pair.Second.TimeUs - pair.First.TimeUs : 0,
            pair.Second.IntervalUs));
    }

    [Fact]
    public void Options_that_contradict_the_node_are_refused()
    {
        SourceOptions options = Heard.Options(_clock, new NodeEmulator(Heard.Heart, _clock, NodeMode.Raw, 250), 1);

        Assert.Contains("ecg at 250 Hz", Assert.Throws<UsageException>(
            () => Sources.Open("serial:port", options with { RateHz = 500 })).Message);
    }

    [Fact]
    public void The_numbers_on_the_wire_keep_their_meaning()
    {
        Assert.Equal(
            "good noisy flat clipped lead_off gap irregular_rhythm|normal ectopic doubtful|"
            + " premature shape pause missed_beat extra_beat noise|ecg ppg",
            string.Join(
                '|',
                string.Join(' ', Enumerable.Range(0, 7).Select(n => ((SignalState)n).Name())),
                string.Join(' ', Enumerable.Range(0, 3).Select(n => ((BeatLabel)n).Name())),
                string.Join(' ', Enumerable.Range(0, 7).Select(n => ((BeatReason)n).Name())),
                string.Join(' ', Enumerable.Range(0, 2).Select(n => ((SignalKind)n).Name()))));
    }

    private static long[] Numbers(string line) => [.. line.Split('*')[0].Split(',').Skip(1).Select(long.Parse)];

    private Heard Read(NodeEmulator emulator) => Heard.From("serial:port", Heard.Options(_clock, emulator, 60));

    private sealed class Board : IBoard
    {
        public long Now { get; set; }

        public int Step { get; init; }

        public ConcurrentQueue<string> Lines { get; } = [];

        public long Microseconds => Now += Step;

        public int AdcBits => 12;

        public bool IsLeadOff { get; set; }

        public int ReadAdc() => (int)(Now / 1000 % 4096);

        public void Send(byte[] bytes, int count) => Lines.Enqueue(Encoding.ASCII.GetString(bytes, 0, count));
    }
}
