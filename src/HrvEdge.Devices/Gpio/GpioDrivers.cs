using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.InteropServices;
using HrvEdge.Analysis;

namespace HrvEdge.Devices.Gpio;

/// <summary>A version of libgpiod, and its driver.</summary>
internal sealed record GpioLibrary(string Name, Func<IList<GpioChipInfo>> Chips, Func<int, GpioDriver> Open);

/// <summary>
/// Opens the GPIO header with the libgpiod that is installed. The library's own choice goes by the board's model, and
/// crashes on some Pi 5 that have only libgpiod 2.
/// </summary>
internal static class GpioDrivers
{
    private const int HeaderChipLines = 54;

    // Bookworm has version 1, and Trixie version 2, whose driver is marked as experimental.
#pragma warning disable SDGPIO0001
    private static readonly (string File, GpioLibrary Library)[] Known =
    [
        ("libgpiod.so.2", new("libgpiod 1", LibGpiodDriver.GetAvailableChips, chip => new LibGpiodDriver(chip))),
        ("libgpiod.so.3", new("libgpiod 2", LibGpiodV2Driver.GetAvailableChips, chip => new LibGpiodV2Driver(chip))),
    ];
#pragma warning restore SDGPIO0001

    /// <exception cref="HrvEdgeException">It names what is missing, and the cure.</exception>
    public static GpioController Open(out string description)
    {
        string[] devices = OperatingSystem.IsLinux() ? Directory.GetFiles("/dev", "gpiochip*") : [];
        if (devices.Length == 0)
        {
            throw new HrvEdgeException(
                "This machine has no GPIO (/dev/gpiochip*); leave the pin settings out, or in a container pass the "
                + "device in.");
        }

        if (!devices.Any(DeviceFiles.MayUse))
        {
            throw DeviceFiles.Forbidden(devices.Min()!, "gpio");
        }

        GpioLibrary[] installed = [.. Known.Where(k => NativeLibrary.TryLoad(k.File, out _)).Select(k => k.Library)];
        return Open(installed, out description);
    }

    /// <summary>Takes the first of the installed libraries that works.</summary>
    public static GpioController Open(IReadOnlyList<GpioLibrary> installed, out string description)
    {
        List<string> faults = [];
        foreach (GpioLibrary library in installed)
        {
            try
            {
                GpioChipInfo chip = HeaderAmong(library.Chips()) ?? throw new IOException("It finds no GPIO chip.");
                description = $"{library.Name} on /dev/gpiochip{chip.Id} ({chip.Label}, {chip.NumLines} lines)";
                return new GpioController(library.Open(chip.Id));
            }
            catch (Exception e) when (Pins.IsFault(e))
            {
                faults.Add($"{library.Name}: {e.GetBaseException().Message.TrimEnd('.')}");
            }
        }

        throw new HrvEdgeException(faults.Count == 0
            ? "GPIO needs libgpiod; install it with 'sudo apt install libgpiod2' on Bookworm, or libgpiod3 on Trixie."
            : $"GPIO does not open ({string.Join("; ", faults)}); check with 'gpiodetect' that the chips are listed.");
    }

    // A Pi 5 has several chips, and the header's number differs between kernels.
    private static GpioChipInfo? HeaderAmong(IList<GpioChipInfo> chips) => chips
        .OrderByDescending(chip => chip.Label.StartsWith("pinctrl-", StringComparison.Ordinal))
        .ThenByDescending(chip => chip.NumLines == HeaderChipLines)
        .ThenBy(chip => chip.Id)
        .FirstOrDefault();
}
