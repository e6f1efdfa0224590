using System.Device.I2c;
using System.Device.Spi;
using System.Runtime.InteropServices;
using System.Text;
using HrvEdge.Analysis;

namespace HrvEdge.Devices;

/// <summary>Opens the kernel's buses, or says what stands in the way.</summary>
internal static class DeviceFiles
{
    private const int ReadAndWrite = 6;

    public static string PathOf(SpiConnectionSettings bus) => $"/dev/spidev{bus.BusId}.{bus.ChipSelectLine}";

    public static string PathOf(I2cConnectionSettings bus) => $"/dev/i2c-{bus.BusId}";

    public static SpiDevice OpenSpi(SpiConnectionSettings bus)
    {
        Require(PathOf(bus), "spi");
        return SpiDevice.Create(bus);
    }

    public static I2cDevice OpenI2c(I2cConnectionSettings bus)
    {
        Require(PathOf(bus), "i2c");
        return I2cDevice.Create(bus);
    }

    public static bool MayUse(string path) => Access(Encoding.UTF8.GetBytes(path + '\0'), ReadAndWrite) == 0;

    public static HrvEdgeException Forbidden(string path, string group) => new(
        $"This user may not use {path}; join its group with 'sudo adduser $USER {group}', and log in again.");

    private static void Require(string path, string bus)
    {
        if (!File.Exists(path))
        {
            throw new HrvEdgeException(
                $"There is no {path}; on a Raspberry Pi switch {bus.ToUpperInvariant()} on with "
                + $"'sudo raspi-config nonint do_{bus} 0'.");
        }

        if (!MayUse(path))
        {
            throw Forbidden(path, bus);
        }
    }

    [DllImport("libc", EntryPoint = "access")]
    private static extern int Access(byte[] path, int mode);
}
