using HrvEdge.Analysis;
using HrvEdge.Cli.Live;
using HrvEdge.Devices;
using HrvEdge.Devices.Gpio;
using HrvEdge.Devices.Links;
using HrvEdge.Devices.Sampling;
using HrvEdge.Recording;
using HrvEdge.Telemetry.Contract;
using HrvEdge.Telemetry.Links;

namespace HrvEdge.Cli.Doctor;

/// <summary>Tries all that a run with these options would need, and records and changes nothing.</summary>
internal sealed class Examination(RunOptions options, Machine machine, Action<string> note)
{
    private const string ServiceMark = "/run/systemd/units/invocation:hrvedge.service";

    private readonly Part[] _parts = Array.ConvertAll(Sources.Split(options.Source), text =>
        new Part(SourceSpec.Parse(text, options.SourceOptions), Sources.WiringOf(text, options.SourceOptions)));

    private bool HasSensor => !_parts.All(part => part.Is("simulate", "replay"));

    /// <summary>Tells each result as soon as it is known.</summary>
    public void Run(Action<Check> tell, CancellationToken cancellation)
    {
        Pins.RefuseShared(options.Pins);
        DeviceId device = options.Device ?? LiveRun.DefaultDevice(_parts.Any(part => part.Is("simulate")), HasSensor);
        string folder = options.Store.FolderFor(device);
        Check[] ways = [.. Ways().OfType<Check>().Distinct()];
        Array.ForEach(
            [
                .. SystemChecks.Board(machine),
                .. options.Warnings.Select(warning => Check.Warn("settings", warning)),
                SystemChecks.Clock(machine),
                SystemChecks.Disk(machine, folder, options.Store),
            ],
            tell);
        bool isRunning = machine.Has(ServiceMark) || (machine.MayUse(folder) && DataFolder.IsInUse(folder));
        tell(options.Mqtt.Broker is { } broker ? Broker(broker, device, cancellation) : Embedded(isRunning));
        Array.ForEach(ways, tell);
        if (ways.Any(check => check.Verdict == Verdict.Fail))
        {
            tell(Check.Note("sensor", "Not tried; mend the failure above first."));
        }
        else if (HasSensor && isRunning)
        {
            tell(Check.Warn(
                "sensor", "Not tried while a run is under way; stop that, as with 'sudo systemctl stop hrvedge'."));
        }
        else
        {
            Array.ForEach(SensorChecks.Listen(options, HasSensor, note, cancellation), tell);
        }
    }

    private static Check Broker(BrokerAddress broker, DeviceId device, CancellationToken cancellation) =>
        BrokerProbe.TryAsync(broker, device, cancellation).GetAwaiter().GetResult() switch
        {
            null => Check.Ok("broker", $"{broker} takes a message under {Topic.FilterFor(device)}."),
            string withCure when withCure.Contains(';') => Check.Fail("broker", withCure),
            string bare => Check.Fail("broker", $"{bare.TrimEnd('.')}; check that it runs, --broker, and the network."),
        };

    private Check Embedded(bool isRunning)
    {
        try
        {
            // A run that is under way holds the port itself.
            if (!isRunning)
            {
                machine.TryPort((EmbeddedBroker)options.Mqtt.CreateBroker());
            }

            return Check.Note("broker", "None is named, so a run starts its own.");
        }
        catch (HrvEdgeException fault)
        {
            return Check.Warn("broker", fault.Message);
        }
    }

    private IEnumerable<Check?> Ways()
    {
        if (options.Source == RunOptions.DefaultSource)
        {
            return BusChecks.Survey(machine);
        }

        bool hasElectrodes = _parts.Any(part => part.Is("serial") || (part.Wiring is not null && !part.Is("max30102")));
        return
        [
            hasElectrodes ? SystemChecks.Isolation(machine) : null,
            .. _parts.Select(WayTo),
            options.Pins.Any() ? BusChecks.Gpio(machine) : null,
        ];
    }

    private Check? WayTo(Part part) =>
        part.Wiring is not null ? BusChecks.Bus(machine, part.Wiring.DevicePath)
        : Sources.TakesPort(part.Spec.Name) && part.Address != ""
            ? BusChecks.Link(machine, LinkAddress.OfDevice(part.Address))
        : null;

    private sealed record Part(SourceSpec Spec, Wiring? Wiring)
    {
        public string Address => LinkAddress.Split(Spec.Name, Spec.Argument).Address;

        public bool Is(params string[] names) => names.Contains(Spec.Name, StringComparer.OrdinalIgnoreCase);
    }
}
