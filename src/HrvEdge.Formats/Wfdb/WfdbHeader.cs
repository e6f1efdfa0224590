using System.Globalization;
using System.Text;

namespace HrvEdge.Formats.Wfdb;

/// <summary>A WFDB header file, as in PhysioNet's header(5): either signals or segments.</summary>
/// <param name="Folder">Where the files that it names are.</param>
/// <param name="FrameHz">Null where the header leaves it out.</param>
/// <param name="Frames">0 where the header leaves it out.</param>
/// <param name="StartTime">Null unless both time and date are given.</param>
/// <param name="Signals">None in a record of segments.</param>
/// <param name="Segments">The records that follow each other to make this one.</param>
internal sealed record WfdbHeader(
    string Folder, double? FrameHz, long Frames, DateTime? StartTime, WfdbSignal[] Signals, WfdbSegment[] Segments)
{
    /// <summary>The name of a file or segment that does not exist, and stands for a gap.</summary>
    public const string Absent = "~";

    private const long MostFrames = 1L << 38;

    /// <summary>Null unless the file is a header. One that is called a header but is damaged is a fault.</summary>
    public static WfdbHeader? TryRead(FileBytes bytes)
    {
        bool isCalledHeader = bytes.Path.EndsWith(".hea", StringComparison.OrdinalIgnoreCase);
        if (!isCalledHeader && !LooksLikeHeader(bytes.Head))
        {
            return null;
        }

        if (bytes.Length > Limits.HeaderBytes)
        {
            throw bytes.Fault($"A WFDB header may have at most {Limits.HeaderBytes >> 20} MB.");
        }

        string[][] lines = Lines(bytes.Read(0, Limits.HeaderBytes));
        string[] line = [];
        try
        {
            line = lines.FirstOrDefault() ?? [];
            bool hasSegments = line is [string name, ..] && name.Contains('/');
            int count =
                line.Length < 2 ? throw new FormatException() : Whole(hasSegments ? line[0].Split('/')[1] : line[1]);
            if (count > Limits.Channels && !hasSegments)
            {
                throw bytes.Fault($"It has {count} signals, and the limit is {Limits.Channels}.");
            }

            if (count >= lines.Length)
            {
                throw bytes.Fault(
                    $"The header promises {count} more lines but has {lines.Length - 1}; it is cut short.");
            }

            double? hertz = line.Length > 2 && Real(line[2].Split('/')[0]) is > 0 and double stated ? stated : null;
            long frames = line.Length > 3 ? FrameCount(line[3]) : 0;
            return new WfdbHeader(
                Path.GetDirectoryName(bytes.Path) ?? "",
                hertz,
                frames,
                line.Length > 5 ? Start(line[4], line[5]) : null,
                hasSegments ? [] : [.. lines[1..(count + 1)].Select(words => WfdbSignal.Parse(line = words))],
                hasSegments ? [.. lines[1..(count + 1)].Select(words => Segment(line = words))] : []);
        }
        catch (Exception fault) when (fault is FormatException or OverflowException)
        {
            throw bytes.Fault($"'{Printable.Of(string.Join(' ', line))}' is no valid line of a WFDB header.");
        }
    }

    public static WfdbHeader Read(string path)
    {
        using FileBytes bytes = FileBytes.Open(path);
        return TryRead(bytes) ?? throw bytes.Fault("It is no WFDB header.");
    }

    public static int Whole(string text) => int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

    public static double Real(string text) =>
        double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture) is var number && double.IsFinite(number)
            ? number
            : throw new FormatException();

    /// <summary>A header may name only files in its own folder or below, so it cannot make us read any other.</summary>
    public static string FileName(string text) =>
        Path.IsPathRooted(text) || text.Split('/', '\\').Contains("..") || text.Any(char.IsControl)
            ? throw new FormatException()
            : text;

    private static bool LooksLikeHeader(ReadOnlySpan<byte> head) =>
        Lines(head) is [[_, string count, ..], [string file, string format, ..], ..]
        && count.All(char.IsAsciiDigit) && char.IsAsciiDigit(format[0])
        && Path.GetExtension(file).ToUpperInvariant() is ".DAT" or ".MAT";

    private static string[][] Lines(ReadOnlySpan<byte> text) =>
    [
        .. Encoding.UTF8.GetString(text).TrimStart('\uFEFF').Split('\r', '\n')
            .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words is [[not '#', ..], ..]),
    ];

    private static WfdbSegment Segment(string[] words) =>
        words.Length >= 2 ? new WfdbSegment(FileName(words[0]), FrameCount(words[1])) : throw new FormatException();

    private static long FrameCount(string text) =>
        long.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture) is <= MostFrames and long frames
            ? frames
            : throw new FormatException();

    private static DateTime? Start(string time, string date) =>
        DateTime.TryParseExact(
            $"{date} {time}",
            "d/M/yyyy H:m:s.FFFFFFF",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime start)
            ? start
            : null;
}

internal sealed record WfdbSegment(string Record, long Frames);
