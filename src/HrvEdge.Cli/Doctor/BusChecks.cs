using System.Text.RegularExpressions;
using HrvEdge.Analysis;
using HrvEdge.Devices;
using HrvEdge.Devices.Links;

namespace HrvEdge.Cli.Doctor;

/// <summary>Whether the ways to a sensor are there, and open to this user. No sensor is touched.</summary>
internal static partial class BusChecks
{
    /// <summary>What there is, for a user who has named no sensor yet.</summary>
    public static IEnumerable<Check> Survey(Machine machine)
    {
        Check[] checks =
        [
            Bus(machine, "/dev/spidev0.0"), Bus(machine, "/dev/i2c-1"), Gpio(machine), Bluetooth(machine),
            Check.Note(
                "serial", Ports(machine) is [_, ..] ports ? $"{string.Join(", ", ports)}." : "No port is plugged in."),
        ];
        return checks.Select(check => check with { Verdict = check.Verdict == Verdict.Ok ? Verdict.Ok : Verdict.Note });
    }

    public static Check Bus(Machine machine, string path)
    {
        string bus = path.Contains("i2c") ? "i2c" : "spi";
        if (machine.Has(path))
        {
            return Usable(machine, bus, path, group: bus);
        }

        // The kernel lists a bus here even when it offers no file for it.
        string name = Path.GetFileName(path).Replace("spidev", "spi");
        bool isKnown = machine.Has($"/sys/bus/{bus}/devices/{name}");
        bool isAskedFor = name is "i2c-1" or "spi0.0" or "spi0.1" && SwitchedOn()
            .Matches($"{machine.Read("/boot/firmware/config.txt")}\n").Any(line => line.Groups["bus"].Value == bus);
        return Check.Fail(bus, $"There is no {path}; " + (bus, isKnown, isAskedFor) switch
        {
            ("i2c", true, _) => "load its driver with 'sudo modprobe i2c-dev', and add i2c-dev to /etc/modules.",
            (_, true, _) => "another driver has the chip, so remove its dtoverlay from /boot/firmware/config.txt.",
            (_, _, true) => "it is switched on in config.txt, so restart the Pi.",
            _ when machine.List("/dev", bus == "spi" ? "spidev*" : "i2c-1") is [_, ..] others =>
                $"check the source's settings, since there is {string.Join(" and ", others)}.",
            _ => $"on a Raspberry Pi switch {bus.ToUpperInvariant()} on with 'sudo raspi-config nonint do_{bus} 0'.",
        });
    }

    public static Check Gpio(Machine machine)
    {
        try
        {
            return Check.Ok("gpio", $"{machine.TryGpio()}.");
        }
        catch (HrvEdgeException e)
        {
            return Check.Fail("gpio", e.Message);
        }
    }

    /// <summary>Null where only opening the link can tell.</summary>
    public static Check? Link(Machine machine, LinkAddress address) => address switch
    {
        _ when OperatingSystem.IsWindows() => null,
        LinkAddress.Bluetooth => Bluetooth(machine),
        LinkAddress.Port => Port(machine, address.Name),
        _ => null,
    };

    private static Check Port(Machine machine, string path)
    {
        if (!machine.Has(path))
        {
            return Check.Fail("serial", $"There is no {path}; " + (
                path.Contains("rfcomm") ? "give the device's Bluetooth address in its place."
                : path is "/dev/serial0" or "/dev/ttyAMA0" or "/dev/ttyS0"
                    ? "switch the UART on with 'sudo raspi-config nonint do_serial_hw 0', and restart."
                : Ports(machine) is [_, ..] ports ? $"try {string.Join(" or ", ports)}."
                : "plug the board in, with a cable that carries data."));
        }

        bool isConsole = machine.Read("/proc/cmdline").Split(' ').Any(setting =>
            setting.Split('=', ',') is ["console", string console, ..]
            && machine.TargetName($"/dev/{console}") == machine.TargetName(path));
        return isConsole
            ? Check.Fail(
                "serial",
                $"{path} is the system's console; run 'sudo raspi-config nonint do_serial_cons 1', and restart.")
            : Usable(machine, "serial", path, group: "dialout");
    }

    private static Check Bluetooth(Machine machine) =>
        machine.List("/sys/class/bluetooth", "hci*") is not [string adapter, ..]
            ? Check.Fail(
                "bluetooth", "There is no adapter; plug one in, or remove dtoverlay=disable-bt from config.txt.")
        : machine.List(adapter, "rfkill*").Any(radio => machine.Read($"{radio}/soft") == "1")
            ? Check.Fail("bluetooth", "The radio is blocked; run 'sudo rfkill unblock bluetooth'.")
        : Check.Ok("bluetooth", $"The adapter {Path.GetFileName(adapter)} is there.");

    private static Check Usable(Machine machine, string subject, string path, string group) => machine.MayUse(path)
        ? Check.Ok(subject, $"{path} is there, and this user may use it.")
        : Check.Fail(subject, DeviceFiles.Forbidden(path, group).Message);

    private static string[] Ports(Machine machine) => machine.List("/dev/serial/by-id", "*") is [_, ..] lasting
        ? lasting
        : [.. machine.List("/dev", "ttyUSB*"), .. machine.List("/dev", "ttyACM*")];

    [GeneratedRegex(@"^dtparam=(.*,)?(?<bus>spi|i2c)(_arm)?(=on)?[,\s]", RegexOptions.Multiline)]
    private static partial Regex SwitchedOn();
}
