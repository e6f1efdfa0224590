using HrvEdge.Formats.Text;
using HrvEdge.Formats.Wfdb;

namespace HrvEdge.Formats;

/// <summary>An open file: either a <see cref="Waveforms.WaveformFile"/> or a <see cref="Beats.BeatFile"/>.</summary>
internal abstract class InputFile(FileBytes bytes, string format) : IDisposable
{
    // Each gives null unless the content is its own. Text takes whatever is left, so it comes last.
    private static readonly Func<FileBytes, InputOptions, InputFile?>[] Formats =
    [
        WfdbFiles.TryOpen,
        TextFiles.Open,
    ];

    private readonly List<string> _notes = [];

    public FileBytes Bytes { get; } = bytes;

    /// <summary>The format's name, for people.</summary>
    public string Format { get; } = format;

    /// <summary>The local time of the first sample or beat, where the file states it.</summary>
    public DateTime? StartTime { get; init; }

    /// <summary>What was assumed or left out so far, a sentence each.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Opens a file of any known format, or standard input for <c>-</c>.</summary>
    public static InputFile Open(string path, InputOptions options)
    {
        FileBytes bytes = FileBytes.Open(WfdbFiles.HeaderOfRecordName(path) ?? path);
        try
        {
            return bytes.Length == 0
                ? throw bytes.Fault("It is empty.")
                : Formats.Select(open => open(bytes, options)).First(file => file is not null)!;
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    public void Note(string sentence)
    {
        if (!_notes.Contains(sentence))
        {
            _notes.Add(sentence);
        }
    }

    public virtual void Dispose() => Bytes.Dispose();
}
