using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using HrvEdge.Analysis.Scoring;
using HrvEdge.Core;

namespace HrvEdge.Formats.Wfdb;

/// <summary>One label of a WFDB annotation file, with the codes of PhysioNet's ecgcodes.h.</summary>
internal readonly record struct Annotation(double Seconds, int Code, string? Text = null, int Subtype = 0)
{
    public const int Normal = 1;
    public const int Ventricular = 5;
    public const int Supraventricular = 9;
    public const int Unclassified = 13;
    public const int Noise = 14;
    public const int Comment = 22;
    public const int RhythmChange = 28;
    public const int FlutterStart = 32;
    public const int FlutterEnd = 33;

    /// <summary>The subtype of <see cref="Noise"/> from which on no signal can be read.</summary>
    public const int Unreadable = -1;

    /// <summary>Whether beats may have gone unlabelled here.</summary>
    public bool BreaksSeries => Code is FlutterStart or FlutterEnd || (Code, Subtype) is (Noise, Unreadable);

    /// <summary>Null unless this marks a beat. Bundle branch block leaves a beat's timing normal.</summary>
    public BeatLabel? Label => Code switch
    {
        Normal or 2 or 3 or 25 => BeatLabel.Normal,
        (>= 4 and <= 12) or 34 or 35 or 38 or 41 => BeatLabel.Ectopic,
        Unclassified or 30 => BeatLabel.Doubtful,
        _ => null,
    };
}

/// <summary>A WFDB annotation file in the MIT format of PhysioNet's annot(5).</summary>
/// <param name="All">In the order of the file.</param>
/// <param name="IsCutShort">Whether the closing word is missing.</param>
internal sealed record WfdbAnnotations(IReadOnlyList<Annotation> All, bool IsCutShort)
{
    public const int Skip = 59;
    public const int Sub = 61;
    public const int Aux = 63;
    public const int ValueBits = 10;
    public const string Resolution = "## time resolution: ";

    private const int LastCode = 49;

    /// <summary>Reads a file such as <c>100.atr</c>, taking the rate from the header beside it if need be.</summary>
    public static WfdbAnnotations Read(string path, double? rateHz = null)
    {
        using FileBytes bytes = FileBytes.Open(path);
        return TryRead(bytes, rateHz) ?? throw bytes.Fault("It is no WFDB annotation file.");
    }

    /// <summary>Null unless the content is annotations.</summary>
    public static WfdbAnnotations? TryRead(FileBytes bytes, double? rateHz)
    {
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
                tick += (BinaryPrimitives.ReadInt16LittleEndian(rest) << 16) | BinaryPrimitives.ReadUInt16LittleEndian(rest[2..]);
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

        string header = Path.ChangeExtension(bytes.Path, ".hea");
        if (isClosed ? data.AsSpan(at).ContainsAnyExcept((byte)0) : !File.Exists(header))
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

            start = label.Code == Annotation.FlutterStart ? label.Seconds : label.Code == Annotation.FlutterEnd ? null : start;
        }

        if (start is double last)
        {
            unscored.Add((last, double.PositiveInfinity));
        }

        return new ReferenceBeats([.. All.Where(label => label.Label is not null).Select(label => label.Seconds).Order()], unscored);
    }

    private static double? StatedRate(List<Annotation> all) =>
        all.TakeWhile(label => label.Seconds == 0)
            .FirstOrDefault(label => label.Text?.StartsWith(Resolution, StringComparison.Ordinal) == true).Text is { } text
        && double.TryParse(text.AsSpan(Resolution.Length), CultureInfo.InvariantCulture, out double hertz) && hertz > 0
            ? hertz
            : null;
}
