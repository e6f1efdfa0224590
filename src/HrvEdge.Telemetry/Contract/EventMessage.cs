using HrvEdge.Analysis.Signals;
using HrvEdge.Core;

namespace HrvEdge.Telemetry.Contract;

internal sealed record EventMessage : DurableMessage
{
    public const string Start = "start";
    public const string Stop = "stop";
    public const string Signal = "signal";
    public const string Notice = "notice";
    public const string Marker = "marker";
    public const string ClockStep = "clock_step";
    public const string ClockSync = "clock_synced";
    public const string Pruned = "pruned";
    public const string DiskFault = "disk_fault";
    public const string DiskOk = "disk_ok";
    public const string MessagesLost = "messages_lost";

    public required string Type { get; init; }

    public required double TimeS { get; init; }

    /// <summary>What happened, in plain words.</summary>
    public required string Text { get; init; }

    public string? Channel { get; init; }

    /// <summary>The channel's state from this time on.</summary>
    public string? State { get; init; }

    public double? StepS { get; init; }

    public long? Count { get; init; }

    public static EventMessage ForState(string channel, long timeUs, SignalState state) => new()
    {
        Type = state is SignalState.Gap or SignalState.LeadOff ? state.Name() : Signal,
        TimeS = timeUs / 1e6,
        Text = $"On {channel}, {Words.Explain(state.Name())}.",
        Channel = channel,
        State = state.Name(),
    };

    public override bool IsPlausible() => base.IsPlausible() && IsTime(TimeS);
}
