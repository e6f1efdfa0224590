using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Metrics;
using HrvEdge.Analysis.Signals;

namespace HrvEdge.Telemetry.Contract;

internal sealed record HrvMessage : DurableMessage
{
    public required double StartS { get; init; }

    public required double EndS { get; init; }

    public required IReadOnlyDictionary<string, double?> Metrics { get; init; }

    public required IReadOnlyDictionary<string, string> Withheld { get; init; }

    public required WindowQuality Quality { get; init; }

    public JsonElement? Settings { get; init; }

    /// <summary>Whether this is a copy that went ahead of a long back-fill. It comes again in its turn.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Early { get; init; }

    public static HrvMessage From(HrvResult result) => new()
    {
        StartS = result.Start.TotalSeconds,
        EndS = result.End.TotalSeconds,
        Metrics = result.Metrics,
        Withheld = result.Withheld,
        Quality = new WindowQuality(
            result.Quality.State.Name(),
            Wording.Round(result.Quality.CoveragePercent, 4),
            result.Quality.Beats,
            result.Quality.EctopicBeats,
            result.Quality.DoubtfulBeats,
            result.Quality.StatePercent.ToDictionary(
                share => share.Key.Name(), share => Wording.Round(share.Value, 4))),
        Settings = result.Settings is { } settings ? JsonOf(settings) : null,
    };

    public override bool IsPlausible() =>
        base.IsPlausible() && IsTime(StartS) && IsTime(EndS)
        && Metrics.Values.All(value => double.IsFinite(value ?? 0))
        && Withheld.Values.All(reason => reason is not null);

    private static JsonElement JsonOf(AnalysisSettings settings)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteSettings(settings);
            json.WriteEndObject();
        }

        return JsonElement.Parse(buffer.WrittenSpan).GetProperty("settings");
    }
}

internal sealed record WindowQuality(
    string State,
    double CoveragePct,
    int Beats,
    int EctopicBeats,
    int DoubtfulBeats,
    IReadOnlyDictionary<string, double> StatePct);
