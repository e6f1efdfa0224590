namespace HrvEdge.Analysis.Settings;

/// <summary>Named settings. What a source does not state stays as in the default.</summary>
internal static class Presets
{
    public static IReadOnlyList<AnalysisSettings> All { get; } =
    [
        AnalysisSettings.Default,
        AnalysisSettings.Default with
        {
            Preset = "kubios",
            Correction = Correction.None,
            PointsPerHz = 300,
            UlfHz = 0,
            Remainder = Remainder.Drop,
            Conventions = Conventions.Kubios,
        },
        AnalysisSettings.Default with { Preset = "medeiros", Integration = Integration.Simpson },
        AnalysisSettings.Default with
        {
            Preset = "chang",
            Spectrum = SpectrumMethod.Burg,
            ArOrder = 20,
            Resampling = Resampling.Berger,
            SpectrumOf = SpectrumSignal.Rate,
        },
        AnalysisSettings.Default with
        {
            Preset = "ecglab",
            Spectrum = SpectrumMethod.Fft,
            UlfHz = 0,
            PoincareAxis = PoincareAxis.Regression,
        },
        AnalysisSettings.Default with { Preset = "miranda", Spectrum = SpectrumMethod.Lomb },
    ];

    /// <summary>The preset and each departure from it, such as "preset=kubios spectrum=lomb".</summary>
    public static string Describe(AnalysisSettings settings) => string.Join(' ', [
        $"preset={settings.Preset}",
        .. settings.ToPairs().Except(Find(settings.Preset).ToPairs()).Select(pair => $"{pair.Key}={pair.Value}")]);

    public static AnalysisSettings Find(string name) =>
        All.FirstOrDefault(preset => preset.Preset.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException(
            $"There is no preset '{name}'; use one of {string.Join(", ", All.Select(preset => preset.Preset))}.");
}
