using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Core;
using HrvEdge.Devices.Gpio;

namespace HrvEdge.Devices.Sampling;

/// <summary>Marks a channel's samples while its sensor is off the body, and until it has settled.</summary>
internal sealed class LeadOffWatch(ChipPlan plan, Pins pins)
{
    // It also bridges a comparator that chatters with the mains while an electrode hangs loose.
    private const double SettleSeconds = 0.5;

    // No multiple of the mains' period, so that chatter is seen.
    private const double LookSeconds = 0.011;

    private readonly double _hertz = plan.Channels[0].Hertz;
    private readonly int _pinChannel = Array.FindIndex(plan.Channels, channel => channel.Kind == SignalKind.Ecg);
    private readonly long[] _offUntil = new long[plan.Channels.Length];
    private double _nextLook;

    /// <summary>Reads the settings <c>lo-plus</c> and <c>lo-minus</c>.</summary>
    public static (string Name, int Number)[] PinsOf(SourceSettings settings, ChannelInfo[] channels)
    {
        string[] names = ["lo-plus", "lo-minus"];
        (string, int)[] given =
            [.. names.Select(name => (name, settings.Pin(name) ?? -1)).Where(pin => pin.Item2 >= 0)];
        return given.Length == 0 || channels.Any(channel => channel.Kind == SignalKind.Ecg)
            ? given
            : throw new UsageException("The lead-off pins belong to an ECG channel; add one, or leave them out.");
    }

    /// <summary>Marks codes that have just been read if a pin is high.</summary>
    public void Look(Span<int> codes, double seconds)
    {
        if (seconds >= _nextLook)
        {
            _nextLook = seconds + LookSeconds;
            foreach ((_, int pin) in plan.LeadOffPins)
            {
                codes[_pinChannel] = pins.IsHigh(pin) ? SampleRows.LeadOff : codes[_pinChannel];
            }
        }
    }

    /// <summary>Marks the codes that follow marked ones.</summary>
    public void Settle(Span<int> codes, long index)
    {
        for (int channel = 0; channel < codes.Length; channel++)
        {
            if (codes[channel] == SampleRows.LeadOff)
            {
                _offUntil[channel] = index + (long)(SettleSeconds * _hertz);
            }
            else if (index < _offUntil[channel])
            {
                codes[channel] = SampleRows.LeadOff;
            }
        }
    }
}
