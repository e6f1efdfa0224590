using System.Globalization;
using System.Text.Json;

namespace HrvEdge.Analysis.Settings;

/// <summary>One setting as users see it: a key, and a value that is a number or one of a few names.</summary>
/// <param name="Key">Its name on the command line and in results.</param>
/// <param name="Takes">The values that it can have, in words.</param>
/// <param name="IsNumber">Whether JSON shows it without quotes.</param>
/// <param name="Show">Its value as text.</param>
/// <param name="TryChange">The changed settings, or null if the text is not a possible value.</param>
internal sealed record Setting(
    string Key,
    string Takes,
    bool IsNumber,
    Func<AnalysisSettings, string> Show,
    Func<AnalysisSettings, string, AnalysisSettings?> TryChange)
{
    /// <summary>The names that it can have; none for a number.</summary>
    public IReadOnlyList<string> Choices { get; private init; } = [];

    public AnalysisSettings Change(AnalysisSettings settings, string text) =>
        TryChange(settings, text.Trim()) ?? throw new UsageException($"The setting {Key} takes {Takes}, not '{text}'.");

    public static Setting Choice<T>(
        string key, Func<AnalysisSettings, T> get, Func<AnalysisSettings, T, AnalysisSettings> set)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        string[] names = Array.ConvertAll(values, NameOf);
        return new(
            key,
            $"{string.Join(", ", names[..^1])} or {names[^1]}",
            IsNumber: false,
            settings => NameOf(get(settings)),
            (settings, text) =>
                Array.IndexOf(names, text.ToLowerInvariant()) is int at and >= 0 ? set(settings, values[at]) : null)
        {
            Choices = names,
        };
    }

    public static Setting Number(
        string key,
        double least,
        double most,
        Func<AnalysisSettings, double> get,
        Func<AnalysisSettings, double, AnalysisSettings> set) =>
        new(
            key,
            $"a number from {Text(least)} to {Text(most)}",
            IsNumber: true,
            settings => Text(get(settings)),
            (settings, text) =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && value >= least && value <= most ? set(settings, value) : null);

    public static Setting Whole(
        string key,
        int least,
        int most,
        Func<AnalysisSettings, int> get,
        Func<AnalysisSettings, int, AnalysisSettings> set) =>
        new(
            key,
            $"a whole number from {least} to {most}",
            IsNumber: true,
            settings => Text(get(settings)),
            (settings, text) =>
                int.TryParse(text, CultureInfo.InvariantCulture, out int value)
                && value >= least && value <= most ? set(settings, value) : null);

    public static string NameOf<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(Enum.GetName(choice)!);

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
}
