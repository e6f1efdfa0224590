using System.Globalization;
using System.Text;

namespace HrvEdge.Formats.Edf;

/// <summary>The header of an EDF, EDF+ or BDF file (Kemp et al. 1992; Kemp and Olivan 2003).</summary>
internal sealed record EdfHeader
{
    /// <summary>
    /// Names the writer in files where the lowest count marks a missing sample, which EDF has no way to say.
    /// </summary>
    public const string OwnEquipment = "HrvEdge";

    private const int BlockBytes = 256;
    private const int DateYearsFrom = 1985;
    private const string StartFormat = "dd.MM.yyHH.mm.ss";

    public required EdfSignal[] Signals { get; init; }

    /// <summary>-1 while the file is being written.</summary>
    public required long Records { get; init; }

    public required double RecordSeconds { get; init; }

    public DateTime? StartTime { get; init; }

    public int SampleBytes { get; init; } = 2;

    /// <summary>Empty, or such as EDF+C, or EDF+D where there may be time between records.</summary>
    public string Variant { get; init; } = "EDF+C";

    public bool IsOwn { get; init; }

    public string Format => Variant is [_, 'D', 'F', '+', _] ? Variant[..4] : SampleBytes == 3 ? "BDF" : "EDF";

    public int Bytes => BlockBytes * (Signals.Length + 1);

    public int RecordBytes => OffsetOf(Signals.Length);

    public static EdfHeader? TryRead(FileBytes bytes)
    {
        bool isBdf = bytes.Head is [0xFF, ..] && bytes.Head[1..].StartsWith("BIOSEMI"u8);
        bool isEdf = bytes.Head.StartsWith("0       "u8) && bytes.Head.IndexOfAny("\r\n"u8) is < 0 or > 184;
        if (!isBdf && !isEdf)
        {
            return null;
        }

        string text = Encoding.Latin1.GetString(bytes.Read(0, BlockBytes));
        int count = (int)Number(252, 4, "number of signals", 1, Limits.Channels);
        text = Encoding.Latin1.GetString(bytes.Read(0, BlockBytes * (count + 1)));
        var header = new EdfHeader
        {
            Signals =
            [
                .. Enumerable.Range(0, count)
                    .Select(i => new EdfSignal(
                        Field(At(0, 16, i), 16),
                        Field(At(96, 8, i), 8),
                        (Lenient(At(104, 8, i)), Lenient(At(112, 8, i))),
                        (Lenient(At(120, 8, i)), Lenient(At(128, 8, i))),
                        (int)Number(At(216, 8, i), 8, "number of samples in a record", 0, Limits.FrameSamples))),
            ],
            Records = (long)Number(236, 8, "number of records", -1, 1e8),
            RecordSeconds = Number(244, 8, "duration of a record", 0, Limits.Seconds),
            StartTime = Field(88, 80).StartsWith("Startdate X", StringComparison.Ordinal)
                ? null
                : Start(Field(168, 16)),
            SampleBytes = isBdf ? 3 : 2,
            Variant = Field(192, 5),
            IsOwn = Field(88, 80).EndsWith(" " + OwnEquipment, StringComparison.Ordinal),
        };
        return header.Signals.Sum(signal => (long)signal.Samples) is > 0 and <= Limits.FrameSamples
            ? header
            : throw bytes.Fault($"An EDF record must have from 1 to {Limits.FrameSamples:N0} samples.");

        int At(int before, int width, int signal) => BlockBytes + (before * count) + (width * signal);

        string Field(int at, int width) => at + width <= text.Length
            ? Printable.Of(text.AsSpan(at, width))
            : throw bytes.Fault("It is cut short within its EDF header, so it holds no samples.");

        double Lenient(int at, int width = 8) =>
            double.TryParse(Field(at, width).Replace(',', '.'), CultureInfo.InvariantCulture, out double value)
                ? value
                : double.NaN;

        double Number(int at, int width, string name, double least, double most) =>
            Lenient(at, width) is var value && value >= least && value <= most
                ? value
                : throw bytes.Fault(
                    $"Its EDF header gives '{Field(at, width)}' as the {name}, which must be from {least} to {most}.");
    }

    /// <summary>Where a signal's samples start within a record, in bytes.</summary>
    public int OffsetOf(int signal) => Signals.Take(signal).Sum(other => other.Samples) * SampleBytes;

    /// <summary>As EDF+, with nothing about the person.</summary>
    public byte[] ToBytes()
    {
        DateTime? known = StartTime is { Year: >= DateYearsFrom and < DateYearsFrom + 100 } ? StartTime : null;
        string date = known?.ToString("dd-MMM-yyyy", CultureInfo.InvariantCulture).ToUpperInvariant() ?? "X";
        var text = new StringBuilder();
        Add(8, "0");
        Add(80, "X X X X");
        Add(80, $"Startdate {date} X X {OwnEquipment}");
        Add(16, (known ?? new DateTime(DateYearsFrom, 1, 1)).ToString(StartFormat, CultureInfo.InvariantCulture));
        Add(8, Short(Bytes));
        Add(44, Variant);
        Add(8, Short(Records));
        Add(8, Short(RecordSeconds));
        Add(4, Short(Signals.Length));
        AddEach(16, signal => signal.Label);
        AddEach(80, _ => "");
        AddEach(8, signal => signal.Unit);
        AddEach(8, signal => Short(signal.Physical.Least));
        AddEach(8, signal => Short(signal.Physical.Most));
        AddEach(8, signal => Short(signal.Digital.Least));
        AddEach(8, signal => Short(signal.Digital.Most));
        AddEach(80, _ => "");
        AddEach(8, signal => Short(signal.Samples));
        AddEach(32, _ => "");
        return Encoding.ASCII.GetBytes(text.ToString());

        void Add(int width, string field) => text.Append(field.PadRight(width), 0, width);

        void AddEach(int width, Func<EdfSignal, string> field) =>
            Array.ForEach(Signals, signal => Add(width, field(signal)));
    }

    /// <summary>A number as closely as eight characters can give it.</summary>
    public static string Short(double value) =>
        Enumerable
            .Range(0, 7)
            .Select(fewer => value.ToString("0." + new string('#', 6 - fewer), CultureInfo.InvariantCulture))
            .FirstOrDefault(text => text.Length <= 8)
        ?? value.ToString("0.#E0", CultureInfo.InvariantCulture);

    private static DateTime? Start(string text) =>
        DateTime.TryParseExact(
            text,
            StartFormat,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime start)
            ? start.AddYears(start.Year < DateYearsFrom ? 100 : 0)
            : null;
}
