using System.CommandLine;
using HrvEdge.Analysis;
using HrvEdge.Formats;

namespace HrvEdge.Cli.Analysis;

/// <summary>The options that every command which computes HRV shares.</summary>
internal sealed class SettingsArguments
{
    private readonly Option<string> _preset = new("--preset")
    {
        HelpName = "NAME",
        Description = "The settings to start from: default, kubios, medeiros, chang, ecglab or miranda.",
    };

    private readonly Option<string> _correct = new("--correct")
    {
        HelpName = "METHOD",
        Description = "What to do with abnormal intervals: exclude, none, replace, spline or lipponen-tarvainen.",
    };

    private readonly Option<string> _detrend = new("--detrend")
    {
        HelpName = "METHOD",
        Description = "How to remove slow trends: none, linear, polynomial or smoothness-priors.",
    };

    private readonly Option<string[]> _set = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "Change any setting that 'hrvedge analyze' lists, such as spectrum=lomb. May be repeated.",
    };

    public SettingsArguments(Command command)
    {
        foreach (Option option in (Option[])[_preset, _correct, _detrend, _set])
        {
            command.Options.Add(option);
        }
    }

    /// <summary>
    /// Gives the settings for an input, which are a recording's own unless the options say otherwise.
    /// </summary>
    public Func<RecordedRun?, AnalysisSettings> Read(ParseResult parsed)
    {
        AnalysisSettings usual = Read(parsed, AnalysisSettings.Default);
        return run => run is null ? usual : Read(parsed, run.Settings);
    }

    private AnalysisSettings Read(ParseResult parsed, AnalysisSettings settings)
    {
        settings = parsed.GetValue(_preset) is { } preset ? AnalysisSettings.FromPreset(preset) : settings;
        settings = parsed.GetValue(_correct) is { } correct ? settings.With("correct", correct) : settings;
        settings = parsed.GetValue(_detrend) is { } detrend ? settings.With("detrend", detrend) : settings;
        foreach (string change in (parsed.GetValue(_set) ?? []).SelectMany(text => text.Split(',')))
        {
            settings = change.Split('=', 2) is [string key, string value]
                ? settings.With(key, value)
                : throw new UsageException($"--set takes KEY=VALUE, such as spectrum=lomb, not '{change}'.");
        }

        return settings.Checked();
    }
}
