using System.Text.Json;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Quality;
using HrvEdge.Analysis.Settings;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Analysis;

/// <summary>The members that results have in JSON. Each method writes into an object that is already open.</summary>
internal static class ResultJson
{
    public static void WriteSettings(this Utf8JsonWriter json, AnalysisSettings settings)
    {
        json.WriteStartObject("settings");
        json.WriteString("preset", settings.Preset);
        foreach (Setting setting in SettingTable.All)
        {
            json.WritePropertyName(setting.Key);
            json.WriteRawValue(setting.IsNumber ? setting.Show(settings) : $"\"{setting.Show(settings)}\"");
        }

        json.WriteEndObject();
    }

    /// <summary>Writes <c>quality</c>, <c>metrics</c> and <c>withheld</c>.</summary>
    public static void WriteResult(this Utf8JsonWriter json, HrvResult result)
    {
        WriteQuality(json, result.Quality);
        json.WriteStartObject("metrics");
        foreach ((string key, double? value) in result.Metrics)
        {
            json.WriteNumberOrNull(key, value);
        }

        json.WriteEndObject();
        json.WriteStartObject("withheld");
        foreach ((string key, string reason) in result.Withheld)
        {
            json.WriteString(key, reason);
        }

        json.WriteEndObject();
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string key, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            json.WriteNumber(key, number);
        }
        else
        {
            json.WriteNull(key);
        }
    }

    private static void WriteQuality(Utf8JsonWriter json, SpanQuality quality)
    {
        json.WriteStartObject("quality");
        json.WriteString("state", quality.State.Name());
        json.WriteNumber("coverage_pct", Wording.Round(quality.CoveragePercent, 4));
        json.WriteNumber("beats", quality.Beats);
        json.WriteNumber("ectopic_beats", quality.EctopicBeats);
        json.WriteNumber("doubtful_beats", quality.DoubtfulBeats);
        json.WriteStartObject("state_pct");
        foreach ((SignalState state, double percent) in quality.StatePercent)
        {
            json.WriteNumber(state.Name(), Wording.Round(percent, 4));
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }
}
