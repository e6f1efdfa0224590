using static HrvEdge.Analysis.Settings.Setting;

namespace HrvEdge.Analysis.Settings;

/// <summary>The one list of settings, for the command line, configuration and every result.</summary>
internal static class SettingTable
{
    public static IReadOnlyList<Setting> All { get; } =
    [
        Choice("correct", s => s.Correction, (s, v) => s with { Correction = v }),
        Choice("detrend", s => s.Detrend, (s, v) => s with { Detrend = v }),
        Whole("detrend_order", 1, 10, s => s.DetrendOrder, (s, v) => s with { DetrendOrder = v }),
        Number("detrend_lambda", 1, 100_000, s => s.DetrendLambda, (s, v) => s with { DetrendLambda = v }),
        Choice("spectrum", s => s.Spectrum, (s, v) => s with { Spectrum = v }),
        Choice("spectrum_of", s => s.SpectrumOf, (s, v) => s with { SpectrumOf = v }),
        Choice("resample", s => s.Resampling, (s, v) => s with { Resampling = v }),
        Number("resample_hz", 1, 20, s => s.ResampleHz, (s, v) => s with { ResampleHz = v }),
        Choice("taper", s => s.Taper, (s, v) => s with { Taper = v }),
        Number("segment_s", 30, 3600, s => s.SegmentSeconds, (s, v) => s with { SegmentSeconds = v }),
        Number("overlap_pct", 0, 90, s => s.OverlapPercent, (s, v) => s with { OverlapPercent = v }),
        Whole("points_per_hz", 64, 8192, s => s.PointsPerHz, (s, v) => s with { PointsPerHz = v }),
        Whole("ar_order", 2, 100, s => s.ArOrder, (s, v) => s with { ArOrder = v }),
        Choice("integration", s => s.Integration, (s, v) => s with { Integration = v }),
        Number("ulf_hz", 0, 0.01, s => s.UlfHz, (s, v) => s with { UlfHz = v }),
        Number("vlf_hz", 0.005, 1, s => s.VlfHz, (s, v) => s with { VlfHz = v }),
        Number("lf_hz", 0.02, 2, s => s.LfHz, (s, v) => s with { LfHz = v }),
        Number("hf_hz", 0.05, 5, s => s.HfHz, (s, v) => s with { HfHz = v }),
        Whole("poincare_lag", 1, 20, s => s.PoincareLag, (s, v) => s with { PoincareLag = v }),
        Choice("poincare_axis", s => s.PoincareAxis, (s, v) => s with { PoincareAxis = v }),
        Whole("block_intervals", 100, 20_000, s => s.BlockIntervals, (s, v) => s with { BlockIntervals = v }),
        Choice("remainder", s => s.Remainder, (s, v) => s with { Remainder = v }),
        Whole("dfa_shortest", 3, 100, s => s.DfaShortest, (s, v) => s with { DfaShortest = v }),
        Whole("dfa_middle", 5, 500, s => s.DfaMiddle, (s, v) => s with { DfaMiddle = v }),
        Whole("dfa_longest", 8, 1000, s => s.DfaLongest, (s, v) => s with { DfaLongest = v }),
        Whole("entropy_dimension", 1, 5, s => s.EntropyDimension, (s, v) => s with { EntropyDimension = v }),
        Number("entropy_tolerance", 0.01, 2, s => s.EntropyTolerance, (s, v) => s with { EntropyTolerance = v }),
        Whole("rqa_dimension", 1, 20, s => s.RqaDimension, (s, v) => s with { RqaDimension = v }),
        Number("rqa_tolerance", 0.01, 5, s => s.RqaTolerance, (s, v) => s with { RqaTolerance = v }),
        Choice("conventions", s => s.Conventions, (s, v) => s with { Conventions = v }),
    ];

    public static Setting Find(string key) =>
        All.FirstOrDefault(setting => setting.Key.Equals(key.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException(
            $"There is no setting '{key}'; use one of {string.Join(", ", All.Select(setting => setting.Key))}.");
}
