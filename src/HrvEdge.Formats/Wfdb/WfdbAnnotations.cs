using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using HrvEdge.Analysis.Scoring;

namespace HrvEdge.Formats.Wfdb;

/// <summary>A WFDB annotation file in the MIT format of PhysioNet's annot(5).</summary>
/// <param name="All">In the order of the file.</param>
/// <param name="IsCutShort">Whether the closing word is missing.</param>
internal sealed record WfdbAnnotations(IReadOnlyList<Annotation> All, bool IsCutShort)
{
    public const int Skip = 59;
    public const int Sub = 61;
    public const int Aux = 63;
    public const int ValueBits = 10;

    private const int LastCode = 49;
    private const string Resolution = "## time resolution: ";

    /// <summary>Reads a file such as <c>100.atr</c>, taking the rate from the header beside it if need be.</summary>
    public static WfdbAnnotations Read(string path, double? rateHz = null)
    {
        using FileBytes bytes = FileBytes.Open(path);
        return TryRead(bytes, rateHz) ?? throw bytes.Fault("It is no WFDB annotation file.");
    }

    public static bool EndsAsAnnotations(FileBytes bytes) => bytes.Read(Math.Max(0, bytes.Length - 2), 2) is [0, 0];

    /// <summary>Null unless the content is annotations.</summary>
    public static WfdbAnnotations? TryRead(FileBytes bytes, double? rateHz)
    {
        string header = Path.ChangeExtension(bytes.Path, ".hea");
        if (bytes.Length > 4 * Limits.Beats || !(EndsAsAnnotations(bytes) || File.Exists(header)))
        {
            return null;
        }

        byte[] data = bytes.Read(0, 4 * Limits.Beats);
        List<Annotation> all = [];
        long tick = 0;
        int at = 0;
        bool isClosed = false;
        while (at + 2 <= data.Length && !isClosed)
        {
            int word = BinaryPrimitives.ReadUInt16LittleEndian(data.AsSpan(at));
            (int code, int value) = (word >> ValueBits, word & ((1 << ValueBits) - 1));
            ReadOnlySpan<byte> rest = data.AsSpan(at += 2);
            isClosed = word == 0;
            if (code == Skip && (at += 4) <= data.Length)
            {
                tick +=
                    (BinaryPrimitives.ReadInt16LittleEndian(rest) << 16)
                    | BinaryPrimitives.ReadUInt16LittleEndian(rest[2..]);
            }
            else if (code == Aux && (at += value + (value % 2)) <= data.Length && all.Count > 0)
            {
                all[^1] = all[^1] with { Text = Printable.Of(Encoding.Latin1.GetString(rest[..value])) };
            }
            else if (code == Sub && all.Count > 0)
            {
                all[^1] = all[^1] with { Subtype = (sbyte)value };
            }
            else if (code is > LastCode and < Skip)
            {
                return null;
            }
            else if (code < Skip && !isClosed)
            {
                all.Add(new Annotation(tick += value, code));
            }
        }

        if (isClosed && data.AsSpan(at).ContainsAnyExcept((byte)0))
        {
            return null;
        }

        double hertz = rateHz ?? StatedRate(all) ?? (File.Exists(header) ? WfdbHeader.Read(header).FrameHz : null)
            ?? throw bytes.Question("These WFDB annotations need the record's .hea file beside them, or else --rate.");
        return new WfdbAnnotations(all.ConvertAll(label => label with { Seconds = label.Seconds / hertz }), !isClosed);
    }

    /// <summary>The beats, and the spans between <c>[</c> and <c>]</c> in which none were labelled.</summary>
    public ReferenceBeats ToReference()
    {
        List<(double, double)> unscored = [];
        double? start = null;
        foreach (Annotation label in All)
        {
            if (label.Code == Annotation.FlutterEnd && start is double from)
            {
                unscored.Add((from, label.Seconds));
            }

            start =
                label.Code == Annotation.FlutterStart ? label.Seconds
                : label.Code == Annotation.FlutterEnd ? null
                : start;
        }

        if (start is double last)
        {
            unscored.Add((last, double.PositiveInfinity));
        }

        return new ReferenceBeats(
            [.. All.Where(label => label.Label is not null).Select(label => label.Seconds).Order()],
            unscored);
    }

    private static double? StatedRate(List<Annotation> all) =>
        all.TakeWhile(label => label.Seconds == 0)
            .FirstOrDefault(label => label.Text?.StartsWith(Resolution, StringComparison.Ordinal) == true)
            .Text
            is { } text
        && double.TryParse(text.AsSpan(Resolution.Length), CultureInfo.InvariantCulture, out double hertz)
        && hertz > 0
            ? hertz
            : null;
}
