using System.Text.Json.Nodes;
using HrvEdge.Cli.Tests.Live;
using HrvEdge.Testing.Mqtt;
using static HrvEdge.Cli.Tests.Live.ScriptedRun;

namespace HrvEdge.Cli.Tests.Recordings;

public sealed class ClockStepTests
{
    [Fact]
    public async Task A_boot_in_the_past_leaves_the_intervals_alone_and_the_true_times_can_be_worked_out()
    {
        var (clock, years) = (new StillClock(), TimeSpan.FromDays(22_000));
        using var run = new ScriptedRun { Time = clock, IsClockSynchronised = false };
        (MosquittoSub subscriber, _) = await run.RunAsync(sink =>
        {
            long index = 0;
            void Play(TimeSpan step)
            {
                clock.Now += step;

                // The session looks at the clock about once a second.
                Wait.Until(() =>
                {
                    sink.OnGap(0, index, 0, default);
                    return clock.LastRead == clock.Now;
                }).Wait();
                sink.OnSamples(0, index, HalfMinute);
                index += HalfMinute.Length;
            }

            Play(TimeSpan.Zero);
            run.IsClockSynchronised = true;
            Play(years);
            Play(TimeSpan.FromHours(-1));
        });

        JsonNode[] beats = subscriber.On("ecg/beat");
        Assert.Equal(
            [("clock_step", years.TotalSeconds), ("clock_synced", null), ("clock_step", -3600)],
            subscriber.On("event").Select(e => ($"{e["type"]}", (double?)e["step_s"]))
                .Where(e => e.Item1.StartsWith('c')));
        Assert.Equal(
            [(0, false), (years.TotalSeconds, true), (years.TotalSeconds - 3600, true)],
            beats.Select(beat => (
                Math.Round(((DateTime)beat["utc"]! - DateTime.UnixEpoch).TotalSeconds - (double)beat["time_s"]!),
                (bool)beat["clock_synced"]!)).Distinct());
        Assert.All(beats.Zip(beats.Skip(1)), pair => Assert.Equal(
            (double)pair.Second["time_s"]! - (double)pair.First["time_s"]!,
            (double)pair.Second["rr_ms"]! / 1000,
            1e-5));

        JsonNode listed = Assert.Single(RecordingsCommandTests.List(run.Options.Store.Folder!));
        Assert.Equal((DateTime.UnixEpoch + years, true), ((DateTime)listed["utc"]!, (bool)listed["clock_synced"]!));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_connection_survives_steps_of_the_process_s_own_clock(bool isEmbedded)
    {
        string? library = Directory.Exists("/usr/lib") ? Directory.GetDirectories("/usr/lib")
            .Select(folder => $"{folder}/faketime/libfaketimeMT.so.1").FirstOrDefault(File.Exists) : null;
        Prerequisite.Require(library is not null, "Needs the package libfaketime.");
        using var broker = new Mosquitto();
        await broker.StartAsync();
        string offset = broker.Folder.Write("offset", "-3000d");
        using var run = ChildProcess.OfProduct(
            "hrvedge",
            isEmbedded ? ["run", "--listen", "0"] : ["run", "--broker", broker.Url],
            ("LD_PRELOAD", library), ("FAKETIME_TIMESTAMP_FILE", offset), ("FAKETIME_CACHE_DURATION", "1"),
            ("FAKETIME_DONT_FAKE_MONOTONIC", "1"), ("FAKETIME_FORCE_MONOTONIC_FIX", "0"));
        await Wait.Until(() => run.Error.Any(line => line.Contains("Publishing")));

        foreach ((string next, string step) in new[] { ("+0", "by 259"), ("-1h", "by -3") })
        {
            File.Move(broker.Folder.Write("next", next), offset, overwrite: true);
            await Wait.Until(() => run.Error.Any(line => line.Contains($"clock was moved {step}")));
        }

        run.Signal("TERM");
        Assert.Equal(0, await run.ExitCodeAsync());
        Assert.Single(run.Error, line => line.Contains("Publishing"));
        Assert.EndsWith("every message was delivered.", run.Error.Last());
    }

    /// <summary>Its monotonic time stands still, so that every change of its wall time is a step.</summary>
    private sealed class StillClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public DateTimeOffset LastRead { get; private set; }

        public override long GetTimestamp() => 0;

        public override DateTimeOffset GetUtcNow() => LastRead = Now;
    }
}
