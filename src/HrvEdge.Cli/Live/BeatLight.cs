using HrvEdge.Core;
using HrvEdge.Devices.Gpio;

namespace HrvEdge.Cli.Live;

/// <summary>Shows a channel's beats on the LED, which is told how far the channel has come since each.</summary>
internal sealed class BeatLight(Panel panel, Func<double> channelSeconds) : IBeatSink
{
    public void OnBeat(Beat beat)
    {
        if (beat.Label != BeatLabel.Doubtful)
        {
            panel.Flash(channelSeconds() - (beat.TimeUs / 1e6));
        }
    }

    public void OnState(long timeUs, SignalState state)
    {
    }

    public void OnSettled(long timeUs)
    {
    }
}
