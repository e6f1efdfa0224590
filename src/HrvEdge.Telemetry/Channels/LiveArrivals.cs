using HrvEdge.Analysis.Agreement;
using HrvEdge.Core;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Publishing;

namespace HrvEdge.Telemetry.Channels;

/// <summary>The pulse arrival time of each PPG channel, counted from the first ECG channel, if there is one.</summary>
internal sealed class LiveArrivals
{
    private readonly ChannelPlan? _reference;
    private readonly List<(ChannelPlan Ppg, PulseArrival Windows)> _pairs = [];
    private readonly Dictionary<string, Reading> _newest = [];

    public LiveArrivals(ChannelPlan[] plans, RecordingFeed feed)
    {
        _reference = Array.Find(plans, plan => plan.Info.Kind == SignalKind.Ecg);
        foreach (ChannelPlan plan in plans.Where(plan => plan.Info.Kind == SignalKind.Ppg && _reference is not null))
        {
            _newest[plan.Name] = Reading.Withheld($"needs {PulseArrival.WindowSeconds} s of both signals");
            _pairs.Add((plan, new PulseArrival(window =>
            {
                var message = PatMessage.From(window, _reference!.Name);
                _newest[plan.Name] = new Reading(message.PatMs, message.Withheld);
                feed.AddArrival(plan.Name, message);
            })));
        }
    }

    /// <summary>What must be given a channel's beats.</summary>
    public IEnumerable<IBeatSink> SinksOf(ChannelPlan plan) => _pairs
        .Where(pair => plan == _reference || plan == pair.Ppg)
        .Select(pair => plan == _reference ? pair.Windows.Ecg : pair.Windows.Ppg);

    public ChannelReading AddTo(ChannelReading reading) =>
        _newest.TryGetValue(reading.Channel.Name, out Reading arrival) ? reading with { Arrival = arrival } : reading;
}
