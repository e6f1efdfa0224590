using HrvEdge.Cli.Doctor;
using HrvEdge.Cli.Live;
using HrvEdge.Devices;
using HrvEdge.Emulators;

namespace HrvEdge.Cli.Tests.Doctor;

/// <summary>A folder that looks like the root of a healthy Pi, and the doctor's findings on it.</summary>
internal sealed class FakePi : IDisposable
{
    private readonly TempFolder _root = new();

    public FakePi()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The checks are of Linux's files.");
        Machine = new Machine
        {
            Root = _root.Root,
            MayUse = _ => true,
            TryGpio = () => "libgpiod 2",
            TryPort = _ => { },
            IsClockSynchronised = () => true,
        };
        Change(
            "/proc/device-tree/model=Raspberry Pi 5 Model B\0|/etc/os-release=PRETTY_NAME=\"Debian 13\"|/dev/i2c-1=|"
            + "/dev/spidev0.0=|/dev/ttyACM0=|/dev/ttyS0=|/dev/serial0>ttyS0|/sys/class/bluetooth/hci0/rfkill0/soft=0|"
            + "/sys/class/net/eth0/carrier=0|/sys/class/net/wlan0/carrier=1|/proc/cmdline=console=tty1|"
            + "/proc/mounts=/dev/mmcblk0p2 / ext4 rw,errors=remount-ro 0 0\ntmpfs /run tmpfs rw 0 0");
    }

    public static Playback Heart { get; } =
        Playback.Load("simulate:noise=0.02", new SourceOptions { RateHz = 500, Duration = TimeSpan.FromSeconds(45) });

    public Machine Machine { get; set; }

    public string DataFolder => _root.PathOf("data");

    public long FreeBytes { get; set; } = 20_000_000_000;

    /// <summary>
    /// Each of the changes, with | between them, is PATH=TEXT, PATH&gt;TARGET for a link, or PATH to remove it.
    /// </summary>
    public void Change(string changes)
    {
        foreach (string change in changes.Split('|', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = change.Split(['=', '>'], 2);
            string path = _root.Root + parts[0];
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            if (parts is [_, string text])
            {
                Action write = change[parts[0].Length] == '>'
                    ? () => File.CreateSymbolicLink(path, text)
                    : () => File.WriteAllText(path, text);
                write();
            }
            else
            {
                Action remove = Directory.Exists(path) ? () => Directory.Delete(path, true) : () => File.Delete(path);
                remove();
            }
        }
    }

    /// <summary>With no <paramref name="sensor"/>, whatever is opened is absent: never a real device.</summary>
    public CliRun Examine(RunOptions options, SourceOptions? sensor = null)
    {
        using var output = new StringWriter { NewLine = "\n" };
        var absent = new SourceOptions
        {
            OpenI2c = _ => throw new IOException("Absent."),
            OpenSpi = _ => throw new IOException("Absent."),
            OpenLink = _ => throw new IOException("Absent."),
            OpenGpio = () => throw new IOException("Absent."),
        };
        SourceOptions asked = options.SourceOptions;
        options = options with
        {
            Store = options.Store with { Folder = DataFolder, FreeBytes = _ => FreeBytes },
            SourceOptions =
                (sensor ?? absent) with { Channels = asked.Channels, RateHz = asked.RateHz, Duration = asked.Duration },
        };
        int exitCode = DoctorCommand.Examine(options, Machine, new Terminal(output, TextWriter.Null));
        TestContext.Current.TestOutputHelper?.WriteLine(output.ToString());
        return new CliRun(exitCode, output.ToString(), "");
    }

    public CliRun Examine(string source, SourceOptions? sensor = null) =>
        Examine(new RunOptions { Source = source }, sensor);

    public void Dispose() => _root.Dispose();
}
