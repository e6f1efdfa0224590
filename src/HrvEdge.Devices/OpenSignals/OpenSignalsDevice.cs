using HrvEdge.Analysis.Signals;
using HrvEdge.Devices.Links;

namespace HrvEdge.Devices.OpenSignals;

/// <summary>
/// <c>opensignals:HOST:PORT[,device=N]</c>: PLUX's desktop program as a server, the way to a current biosignalsplux
/// hub. Devices, channels and the rate are set up there.
/// </summary>
internal sealed class OpenSignalsDevice(string server, int number, SourceOptions options) : IFramedDevice
{
    private const int UsualPort = 5555;

    // It connects to the hub over Bluetooth only when told to start.
    private const double StartSeconds = 20;
    private const double StopSeconds = 1;

    private OpenSignalsHub? _hub;
    private ValueScale?[] _scales = [];

    public string Name => "OpenSignals server";

    public IReadOnlyList<(ChannelInfo Info, int Place)> Channels { get; private set; } = [];

    public int SequencePeriod { get; private set; }

    public static Source Open(string argument, SourceOptions options)
    {
        (string server, SourceSettings settings) = LinkAddress.Split("opensignals", argument);
        int number = (int)settings.Number("device", usual: 0, least: 1, most: 16);
        settings.RefuseOthers();
        return new FramedSource(
            new OpenSignalsDevice(server, number, options), LinkAddress.OfServer(server, UsualPort), options);
    }

    public void Greet(Connection connection)
    {
        OpenSignalsSurvey survey = AskToStart(connection);
        if (Wanted(survey) is null && survey.Refusal is not null)
        {
            // An acquisition may have outlived the last connection. Commands have no end mark, hence the pause.
            Stop(connection);
            connection.Pause(StopSeconds);
            connection.Keep(0);
            survey = AskToStart(connection);
        }

        OpenSignalsHub hub = Wanted(survey) ?? throw new LinkException(
            $"OpenSignals on {server} {(survey.Refusal is { } why ? $"refuses to start ({why})" : "sends no rows")}"
            + $"{(number > 1 ? $" for device {number}" : "")}; enable the device there, and check that it is on.");
        if (_hub is null)
        {
            Adopt(hub);
        }
        else if (hub.Width != _hub.Width || (hub.Hertz is { } hertz && hertz != Channels[0].Info.Hertz))
        {
            throw new LinkException($"OpenSignals on {server} has other settings now; start again to read with them.");
        }
    }

    public IFrameReader Start(Connection connection, FrameTimeline timeline, ISampleSink sink) =>
        new OpenSignalsReader(_hub!, _scales, timeline);

    public void Stop(Connection connection) => connection.Write("stop"u8);

    private OpenSignalsSurvey AskToStart(Connection connection)
    {
        var survey = new OpenSignalsSurvey();
        connection.Write("start"u8);
        connection.Await(StartSeconds, () =>
        {
            survey.Hear(connection.Unread);
            return Wanted(survey) is not null || survey.Refusal is not null;
        });
        return survey;
    }

    // The one that was read before, or that the user chose, or else the first with a cardiac sensor.
    private OpenSignalsHub? Wanted(OpenSignalsSurvey survey)
    {
        OpenSignalsHub[] hubs = [.. survey.Hubs.Values];
        OpenSignalsHub? hub = _hub is not null ? survey.Hubs.GetValueOrDefault(_hub.Id)
            : number > 0 ? hubs.ElementAtOrDefault(number - 1)
            : hubs.FirstOrDefault(one => one.IsHeard && one.Cardiac.Length > 0)
                ?? hubs.FirstOrDefault(one => one.IsHeard);
        return hub is { IsHeard: true } ? hub : null;
    }

    private void Adopt(OpenSignalsHub hub)
    {
        (ChannelInfo Info, int Column, ValueScale Scale)[] chosen = hub.Choose(options);
        Channels = [.. chosen.Select(channel => (channel.Info, channel.Column))];
        (_hub, _scales) = (hub, new ValueScale?[hub.Width]);
        Array.ForEach(chosen, channel => _scales[channel.Column] = channel.Scale);
        SequencePeriod = !hub.IsNumbered ? 1
            : hub.Model.StartsWith("bitalino", StringComparison.OrdinalIgnoreCase) ? OpenSignalsReader.BitalinoPeriod
            : FrameTimeline.NeverRepeats;
    }
}
