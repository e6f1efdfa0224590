using HrvEdge.Formats;
using HrvEdge.Recording;

namespace HrvEdge.Cli.Doctor;

/// <summary>The checks of the computer itself.</summary>
internal static class SystemChecks
{
    // Less than this beyond the floor will not last a field study.
    private const long AmpleBytes = 1_000_000_000;

    public static IEnumerable<Check> Board(Machine machine)
    {
        string? system = machine.Read("/etc/os-release").Split('\n').Select(line => line.Split('=', 2))
            .FirstOrDefault(setting => setting is ["PRETTY_NAME", _])?[1].Trim('"');
        string model = machine.Read("/proc/device-tree/model") is [_, ..] named ? named : "Not a Raspberry Pi";
        yield return Check.Note(
            "system", $"{Printable.Of(model)}{(system is null ? "" : $", {Printable.Of(system)}")}.");

        if (machine.List("/sys/class/hwmon", "*").Any(monitor =>
            machine.Read($"{monitor}/name") == "rpi_volt" && machine.Read($"{monitor}/in0_lcrit_alarm") == "1"))
        {
            yield return Check.Warn(
                "power", "The supply is too low, which resets sensors; charge the battery, or use a thicker cable.");
        }
    }

    /// <summary>Finds the cables that the kernel can see. It cannot see a charger.</summary>
    public static Check Isolation(Machine machine)
    {
        string[] cables =
        [
            .. machine.List("/sys/class/net", "e*").Where(port => machine.Read($"{port}/carrier") == "1")
                .Take(1).Select(_ => "a network cable"),
            .. machine.List("/sys/class/drm", "*HDMI*").Where(port => machine.Read($"{port}/status") == "connected")
                .Take(1).Select(_ => "a monitor"),
        ];
        return cables is []
            ? Check.Note("safety", "A wired sensor is not isolated: run on a battery that is not being charged.")
            : Check.Warn(
                "safety",
                $"A wired sensor is not isolated, and this machine has {string.Join(" and ", cables)}; unplug "
                + "everything that leads to the mains before electrodes go on.");
    }

    public static Check Clock(Machine machine)
    {
        string now = $"{machine.Time.GetUtcNow():yyyy-MM-dd HH:mm:ss} UTC";
        return machine.IsClockSynchronised() switch
        {
            true => Check.Ok("clock", $"{now}, set by a time server."),
            null => Check.Note("clock", $"{now}; this system does not say whether a time server has set it."),
            false => Check.Warn(
                "clock",
                $"{now}, not set by a time server, so dates may be wrong, though intervals are not; run "
                + "'sudo timedatectl set-ntp true', or with no network fit a real-time clock."),
        };
    }

    public static Check Disk(Machine machine, string folder, StoreOptions store)
    {
        string nearest = folder;
        while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is { } parent)
        {
            nearest = parent;
        }

        // A line of the table reads: device, place, type, options. The last mount on a place hides the others.
        string[]? mount = machine.Read("/proc/mounts").Split('\n').Select(line => line.Split(' ')).Reverse()
            .Where(fields => fields.Length > 3
                && $"{folder}/".StartsWith(
                    $"{fields[1].Replace(@"\040", " ").TrimEnd('/')}/", StringComparison.Ordinal))
            .MaxBy(fields => fields[1].Length);
        if (mount is not null && mount[3].Split(',').Contains("ro"))
        {
            return Check.Fail(
                "disk",
                $"{mount[1]} is read-only, as a failing card becomes; see 'dmesg', or give another --data-dir.");
        }

        if (!Directory.Exists(nearest) || !machine.MayUse(nearest))
        {
            return Check.Fail(
                "disk", $"{nearest} is not a folder that this user may write to; give another --data-dir.");
        }

        long free = store.FreeBytes(nearest);
        string room = $"{StoreOptions.Size(free)} free for {folder}";
        return free <= store.MinFreeBytes
                ? Check.Fail("disk", $"{room}, which is not above --min-free; make room, or give another --data-dir.")
            : mount is [_, _, "tmpfs" or "ramfs" or "overlay", ..]
                ? Check.Warn(
                    "disk", $"{room}, but on {mount[2]}, which a restart may wipe; give a --data-dir on a disk.")
            : free - store.MinFreeBytes < Math.Min(AmpleBytes, store.MaxBytes)
                ? Check.Warn("disk", $"Only {room}; make room, or a long run will drop its oldest samples.")
            : Check.Ok("disk", $"{room}.");
    }
}
