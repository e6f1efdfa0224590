using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Settings;

namespace HrvEdge.Viewer.Results;

/// <summary>One setting as typed or chosen.</summary>
internal sealed partial class SettingField(Setting setting, string label, Action changed) : ObservableObject
{
    public Setting Setting => setting;

    public string Label => label;

    public string Tip => $"{setting.Key}: {setting.Takes}";

    [ObservableProperty]
    public partial string? Value { get; set; }

    /// <summary>Whether the chosen methods take any notice of it.</summary>
    [ObservableProperty]
    public partial bool IsInUse { get; set; } = true;

    /// <summary>A list that is being taken down chooses null.</summary>
    public string? Choice
    {
        get => Value;
        set => Value = value ?? Value;
    }

    partial void OnValueChanged(string? value)
    {
        OnPropertyChanged(nameof(Choice));
        changed();
    }
}

/// <summary>Every setting of the analysis. While one is wrong, the last sound ones stay in force.</summary>
internal sealed partial class SettingsForm : ObservableObject
{
    private static readonly Dictionary<string, string> Labels = new()
    {
        ["correct"] = "Correction",
        ["detrend"] = "Detrending",
        ["detrend_order"] = "Polynomial order",
        ["detrend_lambda"] = "Smoothness λ",
        ["spectrum"] = "Method",
        ["resample"] = "Resampling",
        ["resample_hz"] = "Resample at (Hz)",
        ["segment_s"] = "Segment (s)",
        ["overlap_pct"] = "Overlap (%)",
        ["points_per_hz"] = "Points per Hz",
        ["ar_order"] = "Burg order",
        ["ulf_hz"] = "ULF up to (Hz)",
        ["vlf_hz"] = "VLF up to (Hz)",
        ["lf_hz"] = "LF up to (Hz)",
        ["hf_hz"] = "HF up to (Hz)",
        ["poincare_lag"] = "Lag (beats)",
        ["poincare_axis"] = "Long axis",
        ["block_intervals"] = "Block (intervals)",
        ["dfa_shortest"] = "Smallest box",
        ["dfa_middle"] = "Last box of α1",
        ["dfa_longest"] = "Largest box",
        ["entropy_dimension"] = "Dimension m",
        ["entropy_tolerance"] = "Tolerance (SD)",
        ["rqa_dimension"] = "Dimension m",
        ["rqa_tolerance"] = "Threshold",
    };

    private bool _isFilling;

    public SettingsForm(AnalysisSettings settings)
    {
        Fields = [.. SettingTable.All.Select(setting => new SettingField(setting, LabelOf(setting.Key), Read))];
        Current = settings;
        Fill(settings);
    }

    public static IReadOnlyList<string> PresetNames { get; } = [.. Presets.All.Select(preset => preset.Preset)];

    public IReadOnlyList<SettingField> Fields { get; }

    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(Preset), nameof(IsChanged))]
    public partial AnalysisSettings Current { get; private set; }

    [ObservableProperty]
    public partial string? Problem { get; private set; }

    public bool IsChanged => Current != AnalysisSettings.FromPreset(Preset);

    public string Preset
    {
        get => Current.Preset;
        set => Fill(value is null || value == Preset ? Current : AnalysisSettings.FromPreset(value));
    }

    private static string LabelOf(string key) =>
        Labels.GetValueOrDefault(key, char.ToUpperInvariant(key[0]) + key[1..].Replace('_', ' '));

    [RelayCommand]
    private void Reset() => Fill(AnalysisSettings.FromPreset(Preset));

    private void Fill(AnalysisSettings settings)
    {
        _isFilling = true;
        foreach (SettingField field in Fields)
        {
            field.Value = field.Setting.Show(settings);
        }

        (_isFilling, Current, Problem) = (false, settings, null);
    }

    partial void OnCurrentChanged(AnalysisSettings value)
    {
        foreach (SettingField field in Fields)
        {
            field.IsInUse = field.Setting.Key switch
            {
                "detrend_order" => value.Detrend == Detrend.Polynomial,
                "detrend_lambda" => value.Detrend == Detrend.SmoothnessPriors,
                _ => true,
            };
        }
    }

    private void Read()
    {
        if (_isFilling)
        {
            return;
        }

        try
        {
            Current = Fields
                .Aggregate(Current, (settings, field) => field.Setting.Change(settings, field.Value ?? ""))
                .Checked();
            Problem = null;
        }
        catch (UsageException fault)
        {
            Problem = fault.Message;
        }
    }
}
