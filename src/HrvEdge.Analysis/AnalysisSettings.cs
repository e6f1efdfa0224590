using HrvEdge.Analysis.Settings;

namespace HrvEdge.Analysis;

/// <summary>Everything that decides the numbers, given the beats. Start from a preset, and change it by key.</summary>
public sealed record AnalysisSettings
{
    private AnalysisSettings()
    {
    }

    public static AnalysisSettings Default { get; } = new();

    /// <summary>The name of the preset that these settings started from.</summary>
    public string Preset { get; internal init; } = "default";

    internal Correction Correction { get; init; } = Correction.Exclude;

    internal Detrend Detrend { get; init; } = Detrend.None;

    internal int DetrendOrder { get; init; } = 2;

    internal double DetrendLambda { get; init; } = 500;

    internal SpectrumMethod Spectrum { get; init; } = SpectrumMethod.Welch;

    internal SpectrumSignal SpectrumOf { get; init; } = SpectrumSignal.Period;

    internal Resampling Resampling { get; init; } = Resampling.Cubic;

    internal double ResampleHz { get; init; } = 4;

    internal Taper Taper { get; init; } = Taper.Hann;

    internal double SegmentSeconds { get; init; } = 300;

    internal double OverlapPercent { get; init; } = 50;

    internal int PointsPerHz { get; init; } = 512;

    internal int ArOrder { get; init; } = 16;

    internal Integration Integration { get; init; } = Integration.Trapezoid;

    internal double UlfHz { get; init; } = 0.003;

    internal double VlfHz { get; init; } = 0.04;

    internal double LfHz { get; init; } = 0.15;

    internal double HfHz { get; init; } = 0.4;

    internal int PoincareLag { get; init; } = 1;

    internal PoincareAxis PoincareAxis { get; init; } = PoincareAxis.Identity;

    internal int BlockIntervals { get; init; } = 1000;

    internal Remainder Remainder { get; init; } = Remainder.Use;

    internal int DfaShortest { get; init; } = 4;

    internal int DfaMiddle { get; init; } = 16;

    internal int DfaLongest { get; init; } = 64;

    internal int EntropyDimension { get; init; } = 2;

    internal double EntropyTolerance { get; init; } = 0.2;

    internal int RqaDimension { get; init; } = 10;

    internal double RqaTolerance { get; init; } = 1;

    internal Conventions Conventions { get; init; } = Conventions.Standard;

    internal bool EveryIntervalCounts => Correction == Correction.None;

    /// <exception cref="UsageException">There is no such preset.</exception>
    public static AnalysisSettings FromPreset(string name) => Presets.Find(name);

    /// <summary>A copy with one setting changed, such as <c>With("spectrum", "lomb")</c>.</summary>
    /// <exception cref="UsageException">There is no such key, or it cannot have this value.</exception>
    public AnalysisSettings With(string key, string value) => SettingTable.Find(key).Change(this, value);

    /// <summary>Every setting, as the key and value that <see cref="With"/> takes.</summary>
    public IEnumerable<KeyValuePair<string, string>> ToPairs() =>
        SettingTable.All.Select(setting => KeyValuePair.Create(setting.Key, setting.Show(this)));

    /// <summary>Checks what no single setting can, since they may be changed in any order.</summary>
    internal AnalysisSettings Checked()
    {
        string? fault =
            !(UlfHz < VlfHz && VlfHz < LfHz && LfHz < HfHz) ? "ulf_hz, vlf_hz, lf_hz and hf_hz must rise in that order"
            : HfHz > ResampleHz / (Resampling == Resampling.Berger ? 4 : 2)
                ? "resample_hz must be at least twice hf_hz, and four times for Berger's method"
            : DfaMiddle < DfaShortest + 2 || DfaLongest < DfaMiddle + 3
                ? "dfa_shortest, dfa_middle and dfa_longest must leave three box sizes or more to each exponent"
            : BlockIntervals < 4 * DfaLongest ? "block_intervals must be at least four times dfa_longest"
            : null;
        return fault is null ? this : throw new UsageException($"The settings conflict: {fault}.");
    }
}
