using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;

namespace HrvEdge.Telemetry.Contract;

internal sealed record HrvMessage : DurableMessage
{
    public required double StartS { get; init; }

    public required double EndS { get; init; }

    public required IReadOnlyDictionary<string, double?> Metrics { get; init; }

    public required IReadOnlyDictionary<string, string> Withheld { get; init; }

    public required WindowQuality Quality { get; init; }

    public static HrvMessage From(HrvResult result) => new()
    {
        StartS = result.Start.TotalSeconds,
        EndS = result.End.TotalSeconds,
        Metrics = result.Metrics,
        Withheld = result.Withheld,
        Quality = new WindowQuality(
            result.Quality.State.Name(),
            result.Quality.CoveragePercent,
            result.Quality.Beats,
            result.Quality.EctopicBeats,
            result.Quality.DoubtfulBeats),
    };

    public override bool IsPlausible() =>
        base.IsPlausible() && IsTime(StartS) && IsTime(EndS)
        && Metrics.Values.All(value => double.IsFinite(value ?? 0)) && Withheld.Values.All(reason => reason is not null);
}

internal sealed record WindowQuality(string State, double CoveragePct, int Beats, int EctopicBeats, int DoubtfulBeats);
