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

    [Fact]
    public async Task Samples_from_before_the_recording_began_get_the_time_at_which_they_were_taken()
    {
        using var run = new ScriptedRun { Time = new StillClock(), IsClockSynchronised = true, LeadSeconds = 3 };
        (MosquittoSub subscriber, _) = await run.RunAsync(sink => sink.OnSamples(0, 0, HalfMinute));

        DateTime start = DateTime.UnixEpoch.AddSeconds(-3);
        Assert.All([.. subscriber.On("event"), .. subscriber.On("ecg/beat")], message => Assert.Equal(
            (double)message["time_s"]!, ((DateTime)message["utc"]! - start).TotalSeconds, 0.002));
        Assert.Equal(start, (DateTime)Assert.Single(RecordingsCommandTests.List(run.Options.Store.Folder!))["utc"]!);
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
