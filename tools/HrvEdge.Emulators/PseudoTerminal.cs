using System.Runtime.InteropServices;
using System.Text;
using HrvEdge.Analysis;
using HrvEdge.Devices.Links;
using Microsoft.Win32.SafeHandles;

namespace HrvEdge.Emulators;

/// <summary>A Linux pseudo-terminal with an emulated device behind it, served on a thread of its own.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    // O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000;
    private const int BacklogBytes = 1024;
    private const int OtherEndClosed = 5;

    private readonly SafeFileHandle _master;
    private readonly Thread _thread;
    private readonly FileSystemInfo? _link;
    private volatile bool _isClosing;

    /// <param name="device">The emulator.</param>
    /// <param name="link">Where to keep a symbolic link to the port, if anywhere.</param>
    public PseudoTerminal(IByteLink device, string? link = null)
    {
        int descriptor = OperatingSystem.IsLinux() ? posix_openpt(OpenFlags) : -1;
        byte[] name = new byte[256], modes = new byte[256];
        _master = new SafeFileHandle(descriptor, ownsHandle: true);
        if (descriptor < 0 || unlockpt(descriptor) != 0 || ptsname_r(descriptor, name, name.Length) != 0
            || tcgetattr(descriptor, modes) != 0)
        {
            _master.Dispose();
            throw new HrvEdgeException("No pseudo-terminal could be opened; the emulator needs Linux with /dev/pts.");
        }

        cfmakeraw(modes);
        _ = tcsetattr(descriptor, 0, modes);
        Port = Encoding.UTF8.GetString(name, 0, Array.IndexOf(name, (byte)0));

        // Once the other end has been closed, reading tells whether a host has it open.
        new SafeFileHandle(open(name, OpenFlags), ownsHandle: true).Dispose();
        _link = link is null ? null : CreateLink(link, Port);
        _thread = new Thread(() => Serve(descriptor, device)) { IsBackground = true };
        _thread.Start();
    }

    /// <summary>The serial port that a host opens, such as <c>/dev/pts/3</c>.</summary>
    public string Port { get; }

    /// <summary>Unplugs the device.</summary>
    public void Dispose()
    {
        _isClosing = true;
        _thread.Join();
        _master.Dispose();
        _link?.Delete();
    }

    private static FileSystemInfo CreateLink(string path, string port)
    {
        // Only the link of an emulator that was killed may be replaced.
        if (new FileInfo(path).LinkTarget is { } target && target.StartsWith("/dev/pts/", StringComparison.Ordinal)
            && (target == port || !File.Exists(target)))
        {
            File.Delete(path);
        }

        return Path.Exists(path)
            ? throw new HrvEdgeException($"{path} exists already; remove it, or give --link another path.")
            : File.CreateSymbolicLink(path, port);
    }

    // Reads and writes fail while the terminal is full or empty: both mean "try later".
    private void Serve(int descriptor, IByteLink device)
    {
        byte[] commands = new byte[256], answer = new byte[4096];
        Span<byte> unsent = [];
        while (!_isClosing)
        {
            int count = (int)read(descriptor, commands, commands.Length);
            if (count < 0 && Marshal.GetLastPInvokeError() == OtherEndClosed)
            {
                unsent = [];
                device.Dispose();
                Thread.Sleep(10);
                continue;
            }

            device.Write(commands.AsSpan(0, Math.Max(0, count)));
            unsent = unsent.IsEmpty ? answer.AsSpan(0, device.Read(answer)) : unsent;
            int sent = unsent.IsEmpty ? 0 : (int)Math.Max(0, write(descriptor, ref unsent[0], unsent.Length));
            Thread.Sleep(unsent.Length < BacklogBytes ? 10 : 1);
            unsent = unsent[sent..];
        }
    }

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int unlockpt(int descriptor);

    [DllImport("libc")]
    private static extern int ptsname_r(int descriptor, byte[] name, nint length);

    [DllImport("libc")]
    private static extern int tcgetattr(int descriptor, byte[] modes);

    [DllImport("libc")]
    private static extern void cfmakeraw(byte[] modes);

    [DllImport("libc")]
    private static extern int tcsetattr(int descriptor, int when, byte[] modes);

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern nint read(int descriptor, byte[] bytes, nint count);

    [DllImport("libc")]
    private static extern nint write(int descriptor, ref byte bytes, nint count);
}
