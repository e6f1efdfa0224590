using System.Buffers;
using System.Text;
using System.Text.Json;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Intervals;
using HrvEdge.Analysis.Settings;
using HrvEdge.Formats;

namespace HrvEdge.Cli.Analysis;

/// <summary>What <c>analyze --json</c> writes.</summary>
internal static class AnalysisJson
{
    public static void Write(FileAnalysis file, TextWriter output, bool indented)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { Indented = indented, NewLine = "\n" }))
        {
            json.WriteStartObject();
            WriteInput(json, file.Path, file.Input);
            json.WriteSettings(file.Span.Settings);
            json.WriteResult(file.Result);
            json.WriteDetail(file.Span, file.Result);
            WriteChanges(json, file.Span.Corrected.Changes);
            json.WriteEndObject();
        }

        output.WriteLine(Encoding.UTF8.GetString(bytes.WrittenSpan));
    }

    private static void WriteInput(Utf8JsonWriter json, string path, InputSummary input)
    {
        json.WriteStartObject("input");
        json.WriteString("file", path);
        json.WriteString("format", input.Format);
        json.WriteString("signal", input.Signal);
        json.WriteString("channel", input.Channel);
        json.WriteNumberOrNull("rate_hz", input.RateHz);
        json.WriteNumber("count", input.Count);
        json.WriteNumber("start_s", input.Start.TotalSeconds);
        json.WriteNumber("end_s", input.End.TotalSeconds);
        json.WriteStartArray("notes");
        foreach (string note in input.Notes)
        {
            json.WriteStringValue(note);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteChanges(Utf8JsonWriter json, IReadOnlyList<IntervalChange> changes)
    {
        json.WriteStartArray("corrections");
        foreach (IntervalChange change in changes)
        {
            json.WriteStartObject();
            json.WriteNumber("time_s", Math.Round(change.TimeS, 6));
            json.WriteString("action", Setting.NameOf(change.Action));
            json.WriteNumberOrNull("measured_ms", change.MeasuredMs);
            json.WriteNumberOrNull("used_ms", change.UsedMs);
            json.WriteString("reason", change.Reason);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
