using System.Threading.Channels;
using HrvEdge.Formats;
using HrvEdge.Telemetry.Channels;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Cli.Live.Display;

/// <summary>Keeps the user informed, from a thread of its own, because a terminal or pipe can block.</summary>
internal sealed class Reporter(Terminal terminal, StatusBoard board, Publisher publisher, DeviceId device)
{
    private const int TicksPerLogLine = 5;
    private const int MostWaitingNotes = 256;

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestLastWords = TimeSpan.FromSeconds(5);

    private readonly Channel<string> _notes = Channel.CreateBounded<string>(
        new BoundedChannelOptions(MostWaitingNotes) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly TaskCompletionSource _finished = new();
    private readonly LiveScreen? _screen =
        terminal.OutputIsInteractive && Environment.GetEnvironmentVariable("TERM") != "dumb"
            ? new LiveScreen(terminal.Output)
            : null;

    private Thread? _thread;
    private bool _hasWarnedOfLoss;

    /// <summary>Any thread may call it, and it never waits.</summary>
    public void Note(string message) => _notes.Writer.TryWrite(message);

    public void Start()
    {
        if (_screen is null)
        {
            Note(board.Source.IsSimulated
                ? "SIMULATED heart: these numbers are not from a person. Choose a sensor with --source."
                : $"Reading {board.Source.Description}.");
        }

        publisher.StateChanged += NoteLink;
        _thread = new Thread(Work) { IsBackground = true, Name = "report" };
        _thread.Start();
    }

    public void Finish(double seconds, long beats)
    {
        (long waiting, string? problem) = (board.Outbox.Backlog, board.Store.Status.Problem);
        if (problem is not null)
        {
            Note($"The recording is incomplete. {problem}");
        }

        long undelivered = waiting + board.Outbox.Lost;
        string later = waiting == 0 || problem is not null
            ? ""
            : $" The next run delivers {(waiting < undelivered ? waiting : waiting == 1 ? "it" : "them")}.";
        Note($"Stopped after {Words.Clock(seconds)} with {Printable.Count(beats, "beat")}; "
            + (undelivered == 0
                ? "every message was delivered."
                : $"{undelivered} {(undelivered == 1 ? "message was" : "messages were")} not delivered.{later}"));
        _finished.SetResult();
        _thread?.Join(LongestLastWords);
    }

    private void NoteLink(LinkState link)
    {
        if (link.Problem is not null)
        {
            Note($"{link.Problem} Sampling goes on, and results wait.");
        }
        else if (_screen is null)
        {
            Note($"Publishing {Topic.FilterFor(device)} to {publisher.Address}.");
        }
    }

    private void Work()
    {
        try
        {
            // The first turn comes early, so that something shows at once.
            for (long tick = 0; !_finished.Task.Wait(tick == 0 ? Tick / 5 : Tick); tick++)
            {
                WriteNotes();
                if (_screen is not null || (tick > 0 && tick % TicksPerLogLine == 0))
                {
                    WriteReading();
                }
            }

            if (_screen is null)
            {
                WriteReading();
            }

            _screen?.Erase();
            WriteNotes();
        }
        catch (IOException)
        {
            // The terminal is gone or the log's disk is full. Measuring and publishing go on without it.
        }
    }

    private void WriteNotes()
    {
        if (board.Outbox.Lost > 0 && !_hasWarnedOfLoss)
        {
            _hasWarnedOfLoss = true;
            Note("There is no room for all the results that wait for the broker; the oldest are being dropped.");
        }

        while (_notes.Reader.TryRead(out string? note))
        {
            _screen?.Erase();
            terminal.Note(RunText.Printable(note));
        }
    }

    private void WriteReading()
    {
        RunReading reading = board.Reading;
        if (_screen is not null)
        {
            _screen.Draw(Dashboard.Lines(reading, board, publisher, device));
            return;
        }

        foreach (ChannelReading channel in reading.Channels)
        {
            terminal.Output.WriteLine(RunText.LogLine(reading.Seconds, channel, board.Source.IsSimulated));
        }

        foreach (string sampling in RunText.Sampling(board.Source))
        {
            terminal.Output.WriteLine($"{Words.Clock(reading.Seconds)} sampling: {sampling}");
        }

        terminal.Output.Flush();
    }
}
