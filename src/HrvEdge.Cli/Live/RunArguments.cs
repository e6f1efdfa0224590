using System.CommandLine;
using System.Globalization;
using HrvEdge.Analysis;
using HrvEdge.Analysis.Signals;
using HrvEdge.Cli.Analysis;
using HrvEdge.Cli.Configuration;
using HrvEdge.Devices;
using HrvEdge.Devices.Gpio;
using HrvEdge.Telemetry.Contract;

namespace HrvEdge.Cli.Live;

/// <summary>The options of <c>hrvedge run</c>.</summary>
internal sealed class RunArguments(Command command, IReadOnlyDictionary<string, string>? environment = null)
{
    private readonly Option<string[]> _source = Added(command, new Option<string[]>("--source")
    {
        HelpName = "SOURCE",
        Description = $"One of {Sources.Usage}. Repeat it for several at once. Default: {RunOptions.DefaultSource}.",
    });

    private readonly Option<string> _channels =
        Text(command, "--channels", "LIST", "The inputs to read and what each measures, such as 1=ecg,2=ppg.");

    private readonly Option<string> _rate = Text(command, "--rate", "HZ", "Samples per second.");

    private readonly Option<string> _detector =
        Text(command, "--detector", "NAME", "The beat detector; or one for ECG and one for PPG, with a comma between.");

    private readonly Option<string> _duration =
        Text(command, "--duration", "TIME", "Stop after this much signal, such as 90, 5m or 24h.");

    private readonly Option<string> _speed =
        Text(command, "--speed", "N|max", "Run a replay or simulation this many times faster than life.");

    private readonly Option<string> _led =
        Text(command, "--led", "PIN", "Flash an LED on this GPIO pin with each beat; with none it stays lit.");

    private readonly Option<string> _button =
        Text(command, "--button", "PIN", "Set a marker when a button from this GPIO pin to ground is pressed.");

    private readonly Option<string> _deviceId =
        Text(command, "--device-id", "ID", "The name in topics. Default: the host name, 'simulated' or 'replay'.");

    private readonly Option<bool> _noWave =
        Added(command, new Option<bool>("--no-wave") { Description = "Do not publish the waveform." });

    private readonly SettingsArguments _settings = new(command);

    private readonly StoreArguments _store = new(command);

    private readonly MqttArguments _mqtt = new(command);

    private readonly OptionLayers _layers = new(command, environment ?? OptionLayers.ProcessEnvironment());

    /// <summary>The options from the flags, the environment and the configuration file together.</summary>
    public RunOptions Read(ParseResult flags) => _layers.Read(flags, _mqtt.Rivals, ReadAll);

    private RunOptions ReadAll(ParseResult parsed)
    {
        MqttOptions mqtt = _mqtt.Read(parsed, _layers.Password);
        return new RunOptions
        {
            Source = parsed.GetValue(_source) is [_, ..] sources
                ? string.Join(SourceSpec.Separator, sources)
                : RunOptions.DefaultSource,
            SourceOptions = new SourceOptions
            {
                Channels = parsed.GetValue(_channels),
                RateHz = parsed.GetValue(_rate) is { } rate
                    ? Positive(rate, "--rate takes the samples per second, such as 250")
                    : null,
                Speed = parsed.GetValue(_speed) is { } speed ? Speed(speed) : 1,
                Duration = parsed.GetValue(_duration) is { } duration ? Duration(duration) : null,
            },
            Detectors = parsed.GetValue(_detector)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Settings = _settings.Read(parsed)(null),
            SettingsFor = _settings.Read(parsed),
            Store = _store.Read(parsed),
            Mqtt = mqtt,
            Warnings = [.. _layers.Strays, .. mqtt.Warnings],
            Device = parsed.GetValue(_deviceId) is { } id ? DeviceId.Parse(id) : null,
            Led = Pin(parsed.GetValue(_led), "--led"),
            Button = Pin(parsed.GetValue(_button), "--button"),
            Wave = !parsed.GetValue(_noWave),
        };
    }

    internal static Option<string> Text(Command command, string name, string value, string description) =>
        Added(command, new Option<string>(name) { HelpName = value, Description = description });

    internal static Option<T> Added<T>(Command command, Option<T> option)
    {
        command.Add(option);
        return option;
    }

    private static double Positive(string text, string rule) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && number > 0 && double.IsFinite(number)
            ? number
            : throw new UsageException($"{rule}, not '{text}'.");

    private static int? Pin(string? text, string option) => text is null ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int pin) && pin <= Pins.Highest ? pin
        : throw new UsageException($"{option} takes {Pins.Rule}, not '{text}'.");

    private static double Speed(string text) => text.Equals("max", StringComparison.OrdinalIgnoreCase)
        ? double.PositiveInfinity
        : Positive(text, "--speed takes a number above 0, or max");

    private static TimeSpan Duration(string text) => Durations.Parse(text, "--duration") is { Ticks: > 0 } duration
        ? duration
        : throw new UsageException("--duration must be above 0; leave it out to run until stopped.");
}
