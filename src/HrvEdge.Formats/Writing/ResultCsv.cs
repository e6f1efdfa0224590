using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Settings;
using HrvEdge.Analysis.Signals;

namespace HrvEdge.Formats.Writing;

/// <summary>Results as CSV, a row each: the span, a column to a metric, quality, reasons and settings.</summary>
internal sealed class ResultCsv(TextWriter output, bool namesFiles)
{
    private (AnalysisSettings? Settings, string Text) _described = (null, "");
    private bool _hasHeader;

    public void WriteHeader()
    {
        if (!_hasHeader)
        {
            string keys = string.Join(',', MetricTable.All.Select(metric => metric.Key));
            output.WriteLine(
                $"{(namesFiles ? "file," : "")}start_s,end_s,{keys},"
                + "quality,coverage_pct,beats,ectopic_beats,doubtful_beats,reasons,settings");
            _hasHeader = true;
        }
    }

    public void Write(HrvResult result, string file = "")
    {
        WriteHeader();
        output.Write(namesFiles ? Text(file) + "," : "");
        WriteNumbers([result.Start.TotalSeconds, result.End.TotalSeconds, .. result.Metrics.Values]);
        output.Write(result.Quality.State.Name() + ",");
        WriteNumbers([
            Wording.Round(result.Quality.CoveragePercent, 4),
            result.Quality.Beats,
            result.Quality.EctopicBeats,
            result.Quality.DoubtfulBeats]);
        IEnumerable<string> reasons = result.Withheld
            .GroupBy(entry => entry.Value, entry => entry.Key)
            .Select(keys => $"{string.Join(' ', keys)}: {keys.Key}");
        if (result.Settings is { } settings && !ReferenceEquals(settings, _described.Settings))
        {
            _described = (settings, Presets.Describe(settings));
        }

        output.WriteLine($"{Text(string.Join("; ", reasons))},{_described.Text}");
    }

    /// <summary>Quoted, and kept from being taken for a formula by a spreadsheet.</summary>
    private static string Text(string text) =>
        text.Length == 0 ? "" : $"\"{("=+-@\t\r".Contains(text[0]) ? "'" : "")}{text.Replace("\"", "\"\"")}\"";

    private void WriteNumbers(ReadOnlySpan<double?> numbers)
    {
        foreach (double? number in numbers)
        {
            output.Write(number?.ToString(CultureInfo.InvariantCulture));
            output.Write(',');
        }
    }
}
