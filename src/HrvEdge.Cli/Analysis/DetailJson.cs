using System.Text.Json;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Nonlinear;

namespace HrvEdge.Cli.Analysis;

/// <summary>The results that are tables and not single numbers. Each is null when its metric is withheld.</summary>
internal static class DetailJson
{
    public static void WriteDetail(this Utf8JsonWriter json, SpanAnalysis span, HrvResult result)
    {
        json.WriteStartObject("detail");
        Table("multiscale_entropy", "sampen", () => Entropy.Of(span).Multiscale, (entropy, index) =>
        {
            Number("scale", index + 1);
            Number("sampen", entropy);
        });
        Table("poincare_slices", "sd1_ms", () => Poincare.Of(span).Slices(), (slice, _) =>
        {
            Number("percentile", slice.Percentile);
            Number("at_ms", slice.AtMs);
            Number("count", slice.Count);
            Number("mean_ms", slice.MeanMs);
            Number("sd_ms", slice.SdMs);
            Number("min_ms", slice.MinMs);
            Number("max_ms", slice.MaxMs);
        });
        Table("sequential_trend", "trend_up_up_pct", () => SequentialTrend.Of(span).Regions, (region, _) =>
        {
            Number("first", region.First);
            Number("second", region.Second);
            Number("count", region.Count);
            Number("pct", region.Percent);
        });
        json.WriteEndObject();

        void Number(string key, double value) =>
            json.WriteNumberOrNull(
                key, double.IsFinite(value) ? Wording.Round(value, SpanAnalysis.SignificantDigits) : null);

        void Table<T>(string name, string metric, Func<IEnumerable<T>> rows, Action<T, int> writeRow)
        {
            if (result.Metrics[metric] is null)
            {
                json.WriteNull(name);
                return;
            }

            json.WriteStartArray(name);
            foreach ((int index, T row) in rows().Index())
            {
                json.WriteStartObject();
                writeRow(row, index);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }
    }
}
