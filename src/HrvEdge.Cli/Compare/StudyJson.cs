using System.Buffers;
using System.Text;
using System.Text.Json;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Agreement;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Formats;
using HrvEdge.Reports;

namespace HrvEdge.Cli.Compare;

/// <summary>What <c>compare --json</c> writes.</summary>
internal static class StudyJson
{
    public static void Write(Study study, TextWriter output)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteSettings(study.Settings);
            json.WriteString("across", study.Units);
            json.WriteNumberOrNull("window_s", study.Window?.TotalSeconds);
            json.WriteStartObject("metrics");
            foreach (MetricAgreement agreement in study.Metrics())
            {
                json.WriteAgreement(agreement.Metric.Key, agreement.Values);
            }

            json.WriteEndObject();
            json.WriteStartArray("recordings");
            foreach (StudiedRecording recording in study.Recordings)
            {
                json.WriteRecording(recording, study);
            }

            json.WriteEndArray();
            json.WriteStartArray("left_out");
            foreach (string name in study.LeftOut)
            {
                json.WriteStringValue(name);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        output.WriteLine(Encoding.UTF8.GetString(bytes.WrittenSpan));
    }

    private static void WriteRecording(this Utf8JsonWriter json, StudiedRecording recording, Study study)
    {
        json.WriteStartObject();
        json.WriteStartObject("beats");
        json.WriteNumber("paired", recording.Beats.Count);
        json.WriteNumber("only_reference", recording.OnlyReference);
        json.WriteNumber("only_other", recording.OnlyOther);
        json.WriteEndObject();
        json.WriteStartObject("delay");
        json.WriteBoolean("is_pulse_arrival", study.DelayIsPulseArrival);
        double[] quartiles = recording.Beats.DelayQuartilesMs ?? [double.NaN, double.NaN, double.NaN];
        json.WriteRounded(("q1_ms", quartiles[0]), ("median_ms", quartiles[1]), ("q3_ms", quartiles[2]));
        json.WriteString("withheld", recording.Beats.DelayWithheld);
        json.WriteEndObject();
        json.WriteAgreement("intervals_ms", recording.Beats.Intervals);
        json.WriteSide("reference", recording.Reference, study.Detectors.Reference, recording.Whole.Reference);
        json.WriteSide("other", recording.Other, study.Detectors.Other, recording.Whole.Other);
        json.WriteEndObject();
    }

    private static void WriteSide(
        this Utf8JsonWriter json, string key, InputSummary input, string? detector, HrvResult result)
    {
        json.WriteStartObject(key);
        json.WriteString("file", input.Name);
        json.WriteString("signal", input.Signal);
        json.WriteString("channel", input.Channel);
        json.WriteNumberOrNull("rate_hz", input.RateHz);
        json.WriteString("detector", input.RateHz is null ? null : detector?.ToLowerInvariant() ?? Detectors.Default);
        json.WriteNumber("start_s", result.Start.TotalSeconds);
        json.WriteNumber("end_s", result.End.TotalSeconds);
        json.WriteResult(result);
        json.WriteEndObject();
    }

    private static void WriteAgreement(this Utf8JsonWriter json, string key, PairedValues values)
    {
        json.WriteStartObject(key);
        json.WriteNumber("n", values.Count);
        json.WriteRounded(
            ("reference_mean", values.ReferenceMean),
            ("other_mean", values.OtherMean),
            ("bias", values.Bias),
            ("difference_sd", values.DifferenceSd),
            ("lower_limit", values.LowerLimit),
            ("upper_limit", values.UpperLimit),
            ("slope", values.Slope),
            ("intercept", values.Intercept),
            ("r", values.R),
            ("r2", values.RSquared),
            ("lr_deviation_pct", values.LikelihoodDeviationPercent));
        json.WriteString("withheld", values.Withheld);
        json.WriteEndObject();
    }

    private static void WriteRounded(this Utf8JsonWriter json, params ReadOnlySpan<(string Key, double Value)> numbers)
    {
        foreach ((string key, double value) in numbers)
        {
            json.WriteNumberOrNull(
                key, double.IsFinite(value) ? Wording.Round(value, SpanAnalysis.SignificantDigits) : null);
        }
    }
}
