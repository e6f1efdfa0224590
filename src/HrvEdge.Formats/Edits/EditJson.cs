using System.Text.Json.Serialization;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Formats.Edits;

// The layout of an edit file, as docs/edits.md describes it. Released files must stay readable.

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    WriteIndented = true,
    NewLine = "\n")]
[JsonSerializable(typeof(StoredEdits))]
[JsonSerializable(typeof(StoredVersion))]
internal sealed partial class EditJson : JsonSerializerContext;

internal sealed record StoredVersion(int V);

internal sealed record StoredEdits(int V, StoredChannel[] Channels);

internal sealed record StoredChannel(
    string Signal,
    int? Channel = null,
    double[]? LandmarksS = null,
    StoredBeat[]? Beats = null,
    StoredRange[]? Excluded = null)
{
    public static long Microseconds(double seconds) => seconds is >= 0 and <= Limits.Seconds
        ? (long)Math.Round(seconds * 1e6)
        : throw new FormatException($"{seconds} is not a time in a recording");

    public StoredChannel Holding(BeatEdits edits) => this with
    {
        Beats = [.. edits.Beats.Select(StoredBeat.Of)],
        Excluded = [.. edits.Excluded.Select(range => new StoredRange(range.FromUs / 1e6, range.ToUs / 1e6))],
    };

    public BeatEdits ToEdits()
    {
        Array.ForEach(LandmarksS ?? [], seconds => Microseconds(seconds));
        IEnumerable<BeatEdit> beats = (Beats ?? [])
            .Select(beat => beat?.ToEdit() ?? throw new FormatException("a beat is null"))
            .DistinctBy(edit => (edit.TimeUs, edit.Action));
        return new BeatEdits([.. beats.OrderBy(edit => edit.TimeUs)], []).Exclude((Excluded ?? []).Select(range =>
            range?.FromS < range?.ToS
                ? new TimeRange(Microseconds(range!.FromS), Microseconds(range.ToS))
                : throw new FormatException("an excluded span must end after it starts")));
    }
}

internal sealed record StoredRange(double FromS, double ToS);

internal sealed record StoredBeat(double TimeS, string Action, string? Label = null)
{
    // In the order of EditAction.
    private static readonly string[] Actions = ["add", "delete", "label"];

    public static StoredBeat Of(BeatEdit edit) =>
        new(edit.TimeUs / 1e6, Actions[(int)edit.Action], edit.Action == EditAction.Delete ? null : edit.Label.Name());

    public BeatEdit ToEdit() => new(
        StoredChannel.Microseconds(TimeS),
        Array.IndexOf(Actions, Action) is >= 0 and int action
            ? (EditAction)action
            : throw new FormatException($"there is no action '{Printable.Of(Action)}'"),
        Enum.GetValues<BeatLabel>().Where(label => label.Name() == (Label ?? "normal")).ToArray() is [var known]
            ? known
            : throw new FormatException($"there is no label '{Printable.Of(Label)}'"));
}
