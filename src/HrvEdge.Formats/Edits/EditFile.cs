using System.Text.Json;
using HrvEdge.Analysis;
using HrvEdge.Core;
using HrvEdge.Formats.Beats;
using HrvEdge.Formats.Writing;

namespace HrvEdge.Formats.Edits;

/// <summary>
/// One channel's part of the file of edits beside a recording. Edits are stored with the times of a few beats, their
/// landmarks, and apply only where those are found again: not to a file that was replaced, or is read at another rate.
/// </summary>
/// <param name="Path">Of the edits.</param>
/// <param name="Signal">ecg, ppg or rr.</param>
/// <param name="Channel">Its number in the recording; null for intervals.</param>
internal sealed record EditFile(string Path, string Signal, int? Channel)
{
    public const string Suffix = ".edits.json";

    private const int Version = 1;
    private const int MostBytes = 64 << 20;

    // One beat in four of any other heart lies within reach by chance, but hardly ever three in four of so many.
    private const int Landmarks = 24;
    private const double LeastFound = 0.75;

    public string Name => Printable.Of(System.IO.Path.GetFileName(Path));

    /// <summary>Whether it has edits for the channel, which may or may not fit its beats.</summary>
    public bool HasEdits => Read().Any(IsOwn);

    /// <summary>The edits that fit these beats, or null.</summary>
    public BeatEdits? Load(BeatTrack found) => Read().FirstOrDefault(stored => Fits(stored, found))?.ToEdits();

    /// <summary>Replaces the edits that fit these beats, and keeps all others. An empty file is removed.</summary>
    public void Save(BeatEdits edits, BeatTrack found)
    {
        List<StoredChannel> channels = [.. Read()];
        if (channels.FindIndex(stored => Fits(stored, found)) is >= 0 and int old)
        {
            channels.RemoveAt(old);
        }

        if (edits.Count > 0)
        {
            channels.Insert(0, new StoredChannel(Signal, Channel, LandmarksOf(found)).Holding(edits));
        }

        if (channels.Count == 0)
        {
            File.Delete(Path);
            return;
        }

        using var files = new OutputFiles([Path], overwrite: true);
        JsonSerializer.Serialize(files[0], new StoredEdits(Version, [.. channels]), EditJson.Default.StoredEdits);
        files[0].WriteByte((byte)'\n');
        files.Commit();
    }

    /// <summary>Clear beats, which any detector finds, from all over the recording.</summary>
    private static double[] LandmarksOf(BeatTrack found)
    {
        Beat[] clear = Array.FindAll(found.Beats, beat => beat.IsNormalToNormal);
        clear = clear.Length < Landmarks ? found.Beats : clear;
        int count = Math.Min(Landmarks, clear.Length);
        return [.. Enumerable.Range(0, count).Select(i => clear[(long)i * clear.Length / count].TimeUs / 1e6)];
    }

    private bool IsOwn(StoredChannel stored) => stored.Signal == Signal && stored.Channel == Channel;

    private bool Fits(StoredChannel stored, BeatTrack found)
    {
        // A recorder that is short of space drops its oldest samples, and their landmarks with them.
        long[] all = Array.ConvertAll(stored.LandmarksS ?? [], StoredChannel.Microseconds);
        long[] left = Array.FindAll(all, timeUs => timeUs >= found.EndUs || !found.HasGap(timeUs, timeUs + 1));
        return IsOwn(stored) && (left.Length > 0 || all.Length == 0)
            && left.Count(timeUs => found.Nearest(timeUs, BeatEdits.ReachUs) >= 0) >= LeastFound * left.Length;
    }

    private StoredChannel[] Read()
    {
        if (!File.Exists(Path))
        {
            return [];
        }

        try
        {
            byte[] bytes = new FileInfo(Path).Length <= MostBytes
                ? File.ReadAllBytes(Path)
                : throw new FormatException($"it is larger than {MostBytes >> 20} MB");
            ReadOnlySpan<byte> json = bytes.AsSpan(bytes.AsSpan().StartsWith("\uFEFF"u8) ? 3 : 0);
            if (JsonSerializer.Deserialize(json, EditJson.Default.StoredVersion)?.V is not Version and var version)
            {
                throw new FormatException($"this program reads version {Version}, not {version ?? 0}");
            }

            StoredChannel[] channels = JsonSerializer.Deserialize(json, EditJson.Default.StoredEdits)!.Channels;
            Array.ForEach(channels, stored => _ = stored?.ToEdits() ?? throw new FormatException("a channel is null"));
            return channels;
        }
        catch (Exception fault) when (fault is JsonException or FormatException)
        {
            string cause = fault is JsonException json ? $"line {json.LineNumber + 1} is wrong" : fault.Message;
            throw new HrvEdgeException(
                $"{Name}: These beat edits cannot be read, since {cause}; mend or remove the file, or give "
                + "--ignore-edits.",
                fault);
        }
    }
}
