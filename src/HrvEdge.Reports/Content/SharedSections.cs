using HrvEdge.Analysis;
using HrvEdge.Reports.Model;

namespace HrvEdge.Reports.Content;

/// <summary>The parts that every report has.</summary>
internal static class SharedSections
{
    public static Paragraph PulseNote { get; } = new(
        "Results from a PPG are pulse rate variability. The time that a pulse takes to arrive varies from beat to "
        + "beat, so they differ from the heart rate variability of an ECG.");

    public static Block[] Settings(AnalysisSettings settings) =>
    [
        new Heading("Settings"),
        new Paragraph($"Preset {settings.Preset}: "
            + string.Join(", ", settings.ToPairs().Select(pair => $"{pair.Key}={pair.Value}"))),
    ];

    public static IEnumerable<Notice> WithheldNotices(IEnumerable<(string Label, string? Reason)> items) =>
        Sentences(items).Select(sentence => new Notice(sentence));

    /// <summary>The rows that end a table.</summary>
    public static IEnumerable<Row> WithheldRows((string Label, string? Reason)[] items) =>
        Sentences(AsOne("All", items)).Select(sentence => new Row([], sentence));

    /// <summary>Items that all have the same reason go by one name.</summary>
    public static (string Label, string? Reason)[] AsOne(string name, (string Label, string? Reason)[] items) =>
        items.All(item => item.Reason == items[0].Reason) ? [(name, items[0].Reason)] : items;

    /// <summary>One for each reason, naming all that is withheld for it.</summary>
    private static IEnumerable<string> Sentences(IEnumerable<(string Label, string? Reason)> items) => items
        .Where(item => item.Reason is not null)
        .GroupBy(item => item.Reason, item => item.Label)
        .Select(labels => $"{string.Join(", ", labels)} withheld: {labels.Key}.");
}
