using System.Globalization;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Formats.Writing;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Viewer.Shell;

namespace HrvEdge.Viewer.Live;

/// <summary>Copies of what a channel has received, to be saved in the layouts that the command line writes.</summary>
internal static class LiveExports
{
    public static IEnumerable<SaveChoice> Of(ChannelHistory channel, int windowSeconds)
    {
        ChannelStatus status = channel.Status;
        SaveChoice Choice(string what, string name, Action<TextWriter, Job> write) => new(
            $"{status.Name.ToUpperInvariant()} {what} as CSV",
            $"{status.Name}-{name}",
            SaveChoice.Text(write),
            SaveChoice.Csv);

        if (channel.Track(0, channel.NewestBeatSeconds) is { Beats.Length: > 0 } track)
        {
            yield return Choice("beats", "beats", (output, _) => track.Replay(new BeatCsv(output)));
        }

        if (channel.Windows.GetValueOrDefault(windowSeconds)?.Between(0, double.MaxValue) is [_, ..] windows)
        {
            yield return Choice($"windows of {Wording.Duration(windowSeconds)}", "windows", (output, _) =>
            {
                var csv = new ResultCsv(output, namesFiles: false);
                Array.ForEach(windows, window => csv.Write(window));
            });
        }

        if (channel.Wave.Since(0) is [_, ..] blocks)
        {
            yield return Choice("waveform", "waveform", (output, job) => WriteWave(blocks, status, output, job));
        }
    }

    private static void WriteWave(List<WaveMessage> blocks, ChannelStatus status, TextWriter output, Job job)
    {
        string unit = status.MvPerCount is null ? "counts" : "mv";
        output.WriteLine($"time_s,{(status.Signal == "ppg" ? "ppg" : "ecg")}_{unit}");
        foreach ((int done, WaveMessage block) in blocks.Index())
        {
            for (int i = 0; i < block.Samples.Length; i++)
            {
                double value = ((double)block.Samples.Span[i] - (status.Baseline ?? 0)) * (status.MvPerCount ?? 1);
                double seconds = block.StartS + (i / block.RateHz);
                output.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{seconds:F6},{value:0.#########}"));
            }

            job.Report((double)done / blocks.Count);
        }
    }
}
