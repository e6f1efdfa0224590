using System.CommandLine;
using System.Globalization;
using System.Net;
using HrvEdge.Analysis;
using HrvEdge.Telemetry.Links;
using HrvEdge.Telemetry.Publishing;
using MQTTnet.Formatter;
using static HrvEdge.Cli.Live.RunArguments;

namespace HrvEdge.Cli.Live;

/// <summary>The options that concern the broker. A password is never one, since other users can see them.</summary>
internal sealed class MqttArguments(Command command)
{
    private const string ExposureWarning = "Without TLS, others on the network can read the data and any password.";

    private readonly Option<string> _broker =
        Text(command, "--broker", "URL", "Publish to mqtt[s]://host:port, not to the embedded broker.");

    private readonly Option<string> _listen = Text(
        command,
        "--listen",
        "[ADDRESS:]PORT",
        "Where the embedded broker listens. Default: 1883 on loopback. 0.0.0.0:1883 needs a password.");

    private readonly Option<string> _user = Text(command, "--user", "NAME", "The user name for the broker.");

    private readonly Option<string> _passwordFile = Text(
        command, "--password-file", "FILE", "A file that holds the broker's password; or set HRVEDGE_PASSWORD.");

    private readonly Option<string> _caFile =
        Text(command, "--ca-file", "FILE", "A private authority's certificate (PEM), to check the other end with.");

    private readonly Option<string> _certFile = Text(
        command, "--cert-file", "FILE", "This device's certificate (PEM), as a client or as the embedded broker.");

    private readonly Option<string> _keyFile = Text(command, "--key-file", "FILE", "That certificate's key (PEM).");

    private readonly Option<string> _version =
        Text(command, "--mqtt-version", "5|3.1.1", "Speak only this version. Default: 5, or else 3.1.1.");

    private readonly Option<string> _backfillRate = Text(
        command,
        "--backfill-rate",
        "N|max",
        $"Messages a second when catching up after an outage. Default: {PublishingOptions.DefaultBackfillRate}.");

    private readonly Option<bool> _homeAssistant = Added(
        command, new Option<bool>("--home-assistant") { Description = "Announce the sensors to Home Assistant." });

    private readonly Option<bool> _remoteCommands = Added(
        command,
        new Option<bool>("--remote-commands") { Description = "Obey marker, start and stop from the broker." });

    public (Option, Option) Rivals => (_broker, _listen);

    public MqttOptions Read(ParseResult parsed, string? password)
    {
        if (parsed.GetValue(_broker) is not null && parsed.GetValue(_listen) is not null)
        {
            throw new UsageException(
                "--listen is for the embedded broker, which --broker replaces; give only one of them.");
        }

        var login = new BrokerLogin
        {
            User = parsed.GetValue(_user),
            Password = parsed.GetValue(_passwordFile) is { } file ? BrokerLogin.ReadPassword(file) : password,
            CaFile = parsed.GetValue(_caFile),
            CertFile = parsed.GetValue(_certFile),
            KeyFile = parsed.GetValue(_keyFile),
        };
        login.Check();
        MqttProtocolVersion? version = Version(parsed.GetValue(_version));
        BrokerAddress? broker = parsed.GetValue(_broker) is { } url
            ? BrokerAddress.Parse(url) with { Login = login, Version = version }
            : null;
        (IPAddress? address, int port) =
            parsed.GetValue(_listen) is { } listen ? EndPoint(listen) : (null, BrokerAddress.PlainPort);
        if (broker is null)
        {
            EmbeddedBroker.Check(address, login);
        }
        else if (login.NeedsTls && !broker.UsesTls)
        {
            throw new UsageException("Certificates are for TLS, so --broker must start with mqtts://.");
        }

        bool isExposed = broker is null
            ? address is not null && !IPAddress.IsLoopback(address) && !login.NeedsTls
            : !broker.IsLoopback && !broker.UsesTls;
        return new MqttOptions
        {
            Broker = broker,
            ListenAddress = address,
            ListenPort = port,
            Login = login,
            RemoteCommands = parsed.GetValue(_remoteCommands),
            Publishing = new PublishingOptions
            {
                BackfillRate = BackfillRate(parsed.GetValue(_backfillRate)),
                HomeAssistant = parsed.GetValue(_homeAssistant),
            },
            Warnings =
            [
                .. isExposed ? [ExposureWarning] : (string[])[],
                .. new[] { parsed.GetValue(_passwordFile), login.KeyFile ?? login.CertFile }.Where(IsPublic)
                    .Select(path => $"Every user of this machine can read '{path}'; 'chmod o-r' keeps it secret."),
            ],
        };
    }

    private static bool IsPublic(string? path) =>
        path is not null && !OperatingSystem.IsWindows() && File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherRead);

    private static MqttProtocolVersion? Version(string? text) => text switch
    {
        null => null,
        "5" => MqttProtocolVersion.V500,
        "3.1.1" => MqttProtocolVersion.V311,
        _ => throw new UsageException($"--mqtt-version takes 5 or 3.1.1, not '{text}'."),
    };

    private static double BackfillRate(string? text) => text switch
    {
        null => PublishingOptions.DefaultBackfillRate,
        "max" => double.PositiveInfinity,

        // Any slower, and a device with many channels might never catch up.
        _ when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int rate) && rate >= 50 => rate,
        _ => throw new UsageException($"--backfill-rate takes a whole number from 50, or max, not '{text}'."),
    };

    private static (IPAddress?, int) EndPoint(string text)
    {
        if (ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port))
        {
            return (null, port);
        }

        // The parser would also take a bare number, or 10.1, for an address.
        return (text.StartsWith('[') || text.Count('.') == 3) && IPEndPoint.TryParse(text, out IPEndPoint? end)
            ? (end.Address, text.LastIndexOf(':') > text.LastIndexOf(']') ? end.Port : BrokerAddress.PlainPort)
            : throw new UsageException(
                $"--listen takes a port number from 0 to 65535, or an address such as 0.0.0.0:1883, not '{text}'.");
    }
}
