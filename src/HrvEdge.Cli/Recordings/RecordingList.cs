using System.Text.Json.Nodes;
using HrvEdge.Analysis;
using HrvEdge.Formats;
using HrvEdge.Recording;
using HrvEdge.Recording.Reading;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Cli.Recordings;

/// <summary>The recordings of each folder in the order of their making, as a table or as JSON.</summary>
internal static class RecordingList
{
    private static readonly string[] Heading =
        ["File", "Started (UTC)", "Length", "Size", "State", "Undelivered", "Channels", "Source"];

    public static int Write(Shelf shelf, bool asJson, Terminal terminal)
    {
        string[] paths = shelf.Paths;
        List<RecordingSummary> found = [];
        foreach (string path in paths)
        {
            try
            {
                found.Add(RecordingSummary.Of(Path.GetFullPath(path)));
            }
            catch (HrvEdgeException fault)
            {
                terminal.Note(fault.Message);
            }
        }

        foreach (IGrouping<string, RecordingSummary> folder in found.GroupBy(one => Path.GetDirectoryName(one.Path)!))
        {
            RecordingSummary[] ordered = [.. folder.OrderBy(recording => recording.Header.Number)];
            foreach (string line in asJson ? ordered.Select(Json) : Table(folder.Key, ordered))
            {
                terminal.Output.WriteLine(line);
            }
        }

        if (paths is [])
        {
            terminal.Note(shelf.NoneNote);
        }

        return found.Count == paths.Length ? CommandLine.Success : CommandLine.Failure;
    }

    private static string StateOf(RecordingSummary recording) =>
        recording.Header.IsStopped ? "stopped" : Shelf.IsBeingWritten(recording) ? "recording" : "interrupted";

    private static IEnumerable<string> Table(string folder, RecordingSummary[] recordings)
    {
        string[][] rows = [Heading, .. recordings.Select(Row)];
        yield return $"{folder}: {StoreOptions.Size(recordings.Sum(recording => recording.Bytes))}, and "
            + $"{StoreOptions.Size(DataFolder.FreeBytes(folder))} free";
        int[] widths = [.. Heading.Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            yield return string.Concat(row.Select((cell, column) => $"  {cell.PadRight(widths[column])}")).TrimEnd();
        }

        if (Array.Exists(recordings, recording => recording.Header.ClockSynced == false))
        {
            yield return "  ? marks a time by a clock that no time server had set.";
        }
    }

    private static string[] Row(RecordingSummary recording) =>
    [
        Printable.Of(Path.GetFileName(recording.Path)),
        $"{recording.Header.StartUtc:yyyy-MM-dd HH:mm:ss}{(recording.Header.ClockSynced == false ? "?" : "")}",
        Words.Clock(recording.Seconds),
        StoreOptions.Size(recording.Bytes),
        StateOf(recording),
        $"{recording.Undelivered}",
        Printable.Of(string.Join(',', recording.Header.Channels.Select(channel => channel.Name))),
        Printable.Of(recording.Header.Source),
    ];

    private static string Json(RecordingSummary recording) => new JsonObject
    {
        ["recording"] = recording.Header.Id,
        ["path"] = recording.Path,
        ["device"] = recording.Header.Device,
        ["source"] = recording.Header.Source,
        ["simulated"] = recording.Header.IsSimulated,
        ["channels"] = new JsonArray([.. recording.Header.Channels.Select(channel => (JsonNode)channel.Name)]),
        ["utc"] = recording.Header.StartUtc,
        ["clock_synced"] = recording.Header.ClockSynced,
        ["time_s"] = recording.Seconds,
        ["bytes"] = recording.Bytes,
        ["state"] = StateOf(recording),
        ["backlog"] = recording.Undelivered,
    }.ToJsonString();
}
