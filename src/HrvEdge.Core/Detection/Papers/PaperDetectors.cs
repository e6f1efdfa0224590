namespace HrvEdge.Core.Detection.Papers;

/// <summary>The published detectors. A switch follows the name after a colon.</summary>
internal static class PaperDetectors
{
    public static readonly NamedDetector[] All =
    [
        new("pan-tompkins", SignalKind.Ecg, (rate, found) => new PanTompkins(rate, found)),
        new("ecglab", SignalKind.Ecg, (rate, found) => new EcgLab(rate, found)),
        KathirvelWith("", Heuristics.All),
        KathirvelWith(":plain", Heuristics.None),
        KathirvelWith(":no-detrend", Heuristics.All & ~Heuristics.Detrend),
        KathirvelWith(":no-truncate", Heuristics.All & ~Heuristics.Truncate),
        KathirvelWith(":no-filtered-peak", Heuristics.All & ~Heuristics.FilteredPeak),
        KathirvelWith(":only-detrend", Heuristics.Detrend),
        KathirvelWith(":only-truncate", Heuristics.Truncate),
        KathirvelWith(":only-filtered-peak", Heuristics.FilteredPeak),
        new("so-chan", SignalKind.Ecg, (rate, found) => new SoChan(rate, found)),
        new("ssf", SignalKind.Ppg, (rate, found) => new SlopeSum(rate, found, searchesBack: true)),
        new("ssf:no-back-search", SignalKind.Ppg, (rate, found) => new SlopeSum(rate, found, searchesBack: false)),
        new("sdptg", SignalKind.Ppg, (rate, found) => new SecondDerivative(rate, found)),
        new("neighbour", SignalKind.Ppg, (rate, found) => new NeighbourSearch(rate, found)),
    ];

    private static NamedDetector KathirvelWith(string suffix, Heuristics heuristics) =>
        new("kathirvel" + suffix, SignalKind.Ecg, (rate, found) => new Kathirvel(rate, found, heuristics));
}
