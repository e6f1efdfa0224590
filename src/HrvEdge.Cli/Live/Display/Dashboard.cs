using HrvEdge.Analysis.Metrics;
using HrvEdge.Core;
using HrvEdge.Recording;
using HrvEdge.Telemetry.Channels;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;

namespace HrvEdge.Cli.Live.Display;

/// <summary>Lays out the live screen for 80 columns.</summary>
internal static class Dashboard
{
    private const int NameWidth = 10;
    private const int StateWidth = 17;
    private const int CellWidth = 12;
    private const int TextWidth = 68;

    public static IEnumerable<Styled[]> Lines(RunReading reading, StatusBoard board, BrokerLink link, DeviceId device)
    {
        yield return
        [
            new("HrvEdge".PadRight(NameWidth), Style.Strong),
            new($"{Words.Clock(reading.Seconds)}  "),
            board.Source.IsSimulated
                ? new("SIMULATED heart, not a person", Style.Warning)
                : new(RunText.Printable(board.Source.Description)),
        ];
        yield return [];
        yield return Heading("Signal", column => column.Label);
        yield return Heading("", column => $"last {Wording.Duration(column.Seconds)}");
        foreach (ChannelReading channel in reading.Channels)
        {
            yield return
            [
                new(channel.Channel.Name.PadRight(NameWidth), Style.Strong),
                new(
                    RunText.State(channel).PadRight(StateWidth),
                    channel.State == SignalState.Good ? Style.Good : Style.Warning),
                .. RunText.Columns.Select(column => new Styled(
                    column.Cell(channel).PadLeft(CellWidth),
                    column.Of(channel).Value is null ? Style.Faint : Style.Strong)),
            ];
        }

        yield return [];
        foreach (ChannelReading channel in reading.Channels.Where(channel => channel.Arrival is not null))
        {
            string text = $"{channel.Channel.Name} {RunText.Arrival(channel.Arrival!.Value)}";
            yield return Labelled("Arrival", new Styled(text));
        }

        yield return Labelled("Broker", new($"{link.Address}  "), link.State.IsConnected
            ? new("connected", Style.Good)
            : new($"not connected, {board.Outbox.Backlog} messages wait", Style.Warning));
        yield return Labelled("Topics", new Styled(Topic.FilterFor(device)));
        DiskStatus disk = board.Store.Status;
        yield return Labelled("Disk", disk.Problem is null
            ? new Styled($"{StoreOptions.Size(disk.UsedBytes)} recorded, {StoreOptions.Size(disk.FreeBytes)} free")
            : new Styled("cannot be written: nothing is being recorded", Style.Warning));
        foreach (string sampling in RunText.Sampling(board.Source))
        {
            yield return Labelled("Sampling", new Styled(sampling));
        }

        foreach ((int index, string line) in Reasons(reading).SelectMany(Wrap).Index())
        {
            yield return Labelled(index == 0 ? "Withheld" : "", new Styled(line));
        }

        yield return [];
        yield return [new("Ctrl+C stops. hrvedge-viewer shows the waveform.", Style.Faint)];
    }

    private static Styled[] Heading(string state, Func<RunText.Column, string> cell) =>
    [
        new(
            "".PadRight(NameWidth) + state.PadRight(StateWidth)
            + string.Concat(RunText.Columns.Select(column => cell(column).PadLeft(CellWidth))),
            Style.Faint),
    ];

    private static Styled[] Labelled(string label, params Styled[] parts) =>
        [new(label.PadRight(NameWidth), Style.Faint), .. parts];

    // Each reason stands once, with the values that it holds for, and with their channels unless that is all of them.
    private static IEnumerable<string> Reasons(RunReading reading) => reading.Channels
        .SelectMany(channel => RunText.Columns
            .Where(column => column.Of(channel).Reason is not null)
            .GroupBy(column => column.Of(channel).Reason, column => column.Label)
            .Select(labels => (channel.Channel.Name, Text: $"{string.Join(", ", labels)}: {labels.Key}")))
        .GroupBy(reason => reason.Text, reason => reason.Name)
        .Select(names =>
            names.Count() == reading.Channels.Count ? names.Key : $"{string.Join(", ", names)} {names.Key}");

    private static IEnumerable<string> Wrap(string text)
    {
        while (text.Length > TextWidth && text.LastIndexOf(' ', TextWidth) is > 2 and int space)
        {
            yield return text[..space];
            text = " " + text[space..];
        }

        yield return text;
    }
}
