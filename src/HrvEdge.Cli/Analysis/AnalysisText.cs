using HrvEdge.Analysis;
using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Quality;
using HrvEdge.Analysis.Settings;
using HrvEdge.Analysis.Signals;
using HrvEdge.Formats;
using static HrvEdge.Analysis.Metrics.Wording;

namespace HrvEdge.Cli.Analysis;

/// <summary>The summary that <c>analyze</c> writes for people.</summary>
internal static class AnalysisText
{
    private const int Width = 100;

    public static void Write(FileAnalysis file, TextWriter output)
    {
        WriteSource(file.Input, output);
        WriteQuality(file.Result.Quality, file.Span.Corrected.Changes, output);
        foreach (IGrouping<string, Metric> group in MetricTable.All.GroupBy(metric => metric.Group))
        {
            output.WriteLine($"\n{group.Key}");
            WriteMetrics(group, file.Result, output);
        }

        output.WriteLine($"\nSettings (preset {file.Span.Settings.Preset})");
        WriteWrapped(file.Span.Settings.ToPairs().Select(pair => $"{pair.Key}={pair.Value}"), output);
    }

    private static void WriteSource(InputSummary input, TextWriter output)
    {
        string content = input.RateHz is double rate
            ? $"{input.Signal.ToUpperInvariant()} channel {input.Channel} at {Short(rate)} Hz"
            : $"{input.Count} intervals";
        string from = input.Start > TimeSpan.Zero ? $" from {Duration(input.Start.TotalSeconds)}" : "";
        string length = Duration((input.End - input.Start).TotalSeconds);
        output.WriteLine($"{input.Name}: {input.Format}, {content}, {length}{from}");
        if (input.Signal == "ppg")
        {
            output.WriteLine(
                "These figures are pulse rate variability, which differs from that of the heartbeat itself.");
        }
    }

    private static void WriteQuality(SpanQuality quality, IReadOnlyList<IntervalChange> changes, TextWriter output)
    {
        IEnumerable<string> states = quality.StatePercent
            .OrderByDescending(share => share.Value)
            .Select(share => $"{share.Key.Name().Replace('_', ' ')} {Short(Math.Round(share.Value, 1))} %");
        IEnumerable<string> counts = changes
            .CountBy(change => change.Action)
            .Select(count => $"{count.Value} {Setting.NameOf(count.Key)}");
        output.WriteLine($"Signal: {string.Join(", ", states.DefaultIfEmpty("none"))}");
        output.WriteLine(
            $"Beats: {quality.Beats}, of which {quality.EctopicBeats} ectopic and {quality.DoubtfulBeats} doubtful; "
            + $"usable intervals cover {Short(Math.Round(quality.CoveragePercent, 1))} % of the time");
        string corrections = changes.Count == 0 ? "none" : $"{string.Join(", ", counts)} (--json lists each)";
        output.WriteLine($"Corrections: {corrections}");
    }

    private static void WriteMetrics(IEnumerable<Metric> metrics, HrvResult result, TextWriter output)
    {
        foreach (Metric metric in metrics)
        {
            if (result.Metrics[metric.Key] is double value)
            {
                output.WriteLine($"  {metric.Label,-28}{Short(value),10} {metric.Unit}".TrimEnd());
            }
        }

        foreach (IGrouping<string, string> labels in metrics
            .Where(metric => result.Withheld.ContainsKey(metric.Key))
            .GroupBy(metric => result.Withheld[metric.Key], metric => metric.Label))
        {
            string which = labels.Count() == metrics.Count() ? "All" : string.Join(", ", labels);
            WriteWrapped($"{which} withheld: {labels.Key}.".Split(' '), output);
        }
    }

    private static void WriteWrapped(IEnumerable<string> words, TextWriter output)
    {
        string line = " ";
        foreach (string word in words)
        {
            if (line.Length + word.Length >= Width)
            {
                output.WriteLine(line);
                line = " ";
            }

            line += " " + word;
        }

        output.WriteLine(line);
    }
}
