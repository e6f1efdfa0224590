using HrvEdge.Analysis;
using Microsoft.Win32.SafeHandles;

namespace HrvEdge.Formats;

/// <summary>An open file that several readers can go through at once, each at its own place.</summary>
internal sealed class FileBytes : IDisposable
{
    public const string StandardInput = "-";

    private const int HeadBytes = 4096;

    private readonly FileStream _stream;
    private readonly SafeFileHandle _handle;
    private byte[]? _head;

    private FileBytes(string path, FileStream stream)
    {
        Path = path;
        _stream = stream;
        _handle = stream.SafeFileHandle;
        Length = stream.Length;
    }

    public string Path { get; }

    /// <summary>What messages call the file.</summary>
    public string Name => Path == StandardInput ? "standard input" : Printable.Of(System.IO.Path.GetFileName(Path));

    /// <summary>The length when it was opened: a file that is still being written reads the same each time.</summary>
    public long Length { get; }

    /// <summary>The first few thousand bytes, by which formats are recognised.</summary>
    public ReadOnlySpan<byte> Head => _head ??= Read(0, HeadBytes);

    public static FileBytes Open(string path)
    {
        if (path == StandardInput)
        {
            return new FileBytes(path, Spool(Console.OpenStandardInput()));
        }

        if (!File.Exists(path))
        {
            throw new HrvEdgeException(Directory.Exists(path)
                ? $"'{path}' is a folder; name a file in it."
                : $"There is no file '{path}'; check the name and the folder.");
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
        return new FileBytes(path, stream.CanSeek ? stream : Spool(stream));
    }

    /// <summary>Fills the buffer, unless the file ends first, and returns the number of bytes read.</summary>
    public int Read(long offset, Span<byte> buffer)
    {
        buffer = buffer[..(int)Math.Clamp(Length - offset, 0, buffer.Length)];
        int filled = 0;
        while (filled < buffer.Length
            && RandomAccess.Read(_handle, buffer[filled..], offset + filled) is > 0 and int read)
        {
            filled += read;
        }

        return filled;
    }

    public byte[] Read(long offset, int most)
    {
        byte[] bytes = new byte[Math.Clamp(Length - offset, 0, most)];
        Array.Resize(ref bytes, Read(offset, bytes));
        return bytes;
    }

    /// <summary>
    /// For a library that wants a stream. There is only the one, and it stays this object's to close.
    /// </summary>
    public Stream AsStream() => new BufferedStream(_stream) { Position = 0 };

    /// <summary>The file cannot be read.</summary>
    public HrvEdgeException Fault(string sentence) => new($"{Name}: {sentence}");

    /// <summary>The file can be read once an option settles something.</summary>
    public UsageException Question(string sentence) => new($"{Name}: {sentence}");

    public void Dispose() => _stream.Dispose();

    // Text is read twice, which a pipe does not allow.
    private static FileStream Spool(Stream pipe)
    {
        using (pipe)
        {
            var copy = new FileStream(
                System.IO.Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 0);

            // Unlinked at once, so that even a killed process leaves no health data behind.
            File.Delete(copy.Name);
            pipe.CopyTo(copy);
            return copy;
        }
    }
}
