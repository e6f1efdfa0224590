using System.Buffers;
using System.Collections.Concurrent;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;
using MQTTnet;

namespace HrvEdge.Telemetry.Publishing;

/// <summary>
/// What remote commands do; a marker gives false if it was not set. The calls come from a background thread, and must
/// not wait.
/// </summary>
internal sealed record RemoteControl(Func<string, bool> Mark, Action Start, Action Stop);

/// <summary>Answers the requests and commands that reach a device, within limits.</summary>
internal sealed class RequestDesk(DeviceId device, IOutbox outbox, RateLimit pace, Func<string> recording)
{
    public const int MostBytes = 2048;
    public const int MostPerSecond = 5;
    public const int Burst = 20;

    private const int MostIdLength = 64;

    private readonly string _requestTopic = new Topic(device, TopicKind.Request).ToString();
    private readonly string _commandTopic = new Topic(device, TopicKind.Command).ToString();
    private readonly Inbox _requests = new();
    private readonly Inbox _commands = new();
    private Resending? _resending;

    /// <summary>Null while commands are not allowed.</summary>
    public RemoteControl? Control { get; set; }

    public string[] Topics => [_requestTopic, _commandTopic];

    /// <summary>False if the message is dropped. A retained one is: it would be obeyed at every connection.</summary>
    public bool Take(MqttApplicationMessage packet) =>
        packet is { Retain: false, Payload.Length: > 0 and <= MostBytes }
        && (packet.Topic == _commandTopic ? _commands : _requests).TryAdd(packet.Payload);

    /// <summary>Does a little work. The result is how soon to call again, or null if there is none left.</summary>
    public async Task<TimeSpan?> AnswerAsync(Connection connection)
    {
        if (_commands.Next() is { } command)
        {
            RemoteCommand? asked = Payloads.Read(command, Payloads.Default.RemoteCommand);
            await ReplyAsync(connection, IdOf(command), Obey(asked));
            return TimeSpan.Zero;
        }

        if (_resending is not null)
        {
            return await ResendAsync(connection, _resending);
        }

        if (_requests.Next() is not { } payload)
        {
            return null;
        }

        RangeRequest? request = Payloads.Read(payload, Payloads.Default.RangeRequest);
        if (request is null || !Topic.IsName(request.Recording)
            || Topic.Parse(device, request.Topic) is not { IsDurable: true } topic)
        {
            await ReplyAsync(
                connection, IdOf(payload), "Give a recording, a durable topic such as ecg/beat, from_seq and to_seq.");
        }
        else if (request.FromSeq < 1 || request.ToSeq < request.FromSeq
            || request.ToSeq - request.FromSeq >= RangeRequest.MostMessages)
        {
            await ReplyAsync(
                connection, request.Id, $"Ask for 1 to {RangeRequest.MostMessages} messages, counting seq from 1.");
        }
        else
        {
            IReadOnlyList<byte[]> held = outbox.Range(request.Recording, $"{topic}", request.FromSeq, request.ToSeq);
            _resending = new Resending(request.Id, $"{topic}{Topic.Resent}", new Queue<byte[]>(held), held.Count);
        }

        return TimeSpan.Zero;
    }

    // Whoever sent something incomplete must still be able to tell which reply is theirs.
    private static string? IdOf(ReadOnlySequence<byte> payload) => Payloads.Read(payload, Payloads.Default.Asking)?.Id;

    private string? Obey(RemoteCommand? command)
    {
        if (Control is not { } control)
        {
            return "Remote commands are off; start the device with --remote-commands.";
        }

        switch (command)
        {
            case { Command: RemoteCommand.Marker, Text.Length: > RemoteCommand.MostTextLength }:
                return $"A marker's text has at most {RemoteCommand.MostTextLength} characters.";
            case { Command: RemoteCommand.Marker }:
                return control.Mark(string.IsNullOrWhiteSpace(command.Text) ? "Marker." : command.Text)
                    ? null
                    : "No marker was set, since nothing is being recorded; send start first.";
            case { Command: RemoteCommand.Start or RemoteCommand.Stop }:
                (command.Command == RemoteCommand.Start ? control.Start : control.Stop)();
                return null;
            default:
                return "Send a JSON object whose command is marker, start or stop.";
        }
    }

    private async Task<TimeSpan?> ResendAsync(Connection connection, Resending range)
    {
        // If the connection breaks, the range is dropped: the subscriber knows what it still lacks.
        _resending = null;
        var batch = new List<Task<string?>>();
        while (batch.Count < connection.Window && range.Payloads.Count > 0 && pace.TryTake())
        {
            batch.Add(connection.PublishAsync(range.Topic, range.Payloads.Dequeue()));
        }

        if ((await Task.WhenAll(batch)).FirstOrDefault(reason => reason is not null) is { } refusal)
        {
            await ReplyAsync(connection, range.Id, $"The broker refuses {range.Topic} ({refusal}).");
        }
        else if (range.Payloads.Count == 0)
        {
            await ReplyAsync(connection, range.Id, null, range.Count);
        }
        else
        {
            _resending = range;
        }

        return _resending is not null && batch.Count < connection.Window ? pace.Pause : TimeSpan.Zero;
    }

    private Task<string?> ReplyAsync(Connection connection, string? id, string? error, int? count = null) =>
        connection.PublishAsync(
            new Topic(device, TopicKind.Reply).ToString(),
            Payloads.Write(new ReplyMessage
            {
                Recording = recording(),
                Id = id?.Length <= MostIdLength ? id : null,
                Ok = error is null,
                Count = count,
                Error = error,
            }));

    private sealed record Resending(string? Id, string Topic, Queue<byte[]> Payloads, int Count);

    /// <summary>Each topic has its own, so that a flood of requests cannot crowd out a command.</summary>
    private sealed class Inbox
    {
        private readonly RateLimit _limit = new(MostPerSecond, Burst);
        private readonly ConcurrentQueue<byte[]> _waiting = new();

        public bool TryAdd(ReadOnlySequence<byte> payload)
        {
            if (_waiting.Count >= Burst || !_limit.TryTake())
            {
                return false;
            }

            _waiting.Enqueue(payload.ToArray());
            return true;
        }

        public ReadOnlySequence<byte>? Next() => _waiting.TryDequeue(out byte[]? payload) ? new(payload) : null;
    }
}
